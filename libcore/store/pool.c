/* The exchanger's table of noise. */
#include "store/pool.h"

const struct db_table pool_tables[] = {
    {"noise",
     "(id INTEGER PRIMARY KEY, certificate BLOB NOT NULL, type INTEGER NOT NULL,"
     " blinding BLOB NOT NULL, response BLOB NOT NULL)",
     "noise_by_pool ON noise (certificate, type)"},
    {0},
};

uint64_t pool_count(struct db *db, const struct pool *pool)
{
    return db_int(db, "SELECT count(*) FROM noise WHERE certificate = ? AND type = ?",
                  VALUES(OBJECT_VALUE(pool->certificate), INT_VALUE(pool->type)));
}

void pool_add(struct db *db, const struct pool *pool, struct noise noise)
{
    for (size_t i = 0; i < noise.count; i++) {
        struct span response = SPAN(noise.responses + i * noise.response_size, noise.response_size);
        db_insert(db, "noise",
                  CELLS({"certificate", OBJECT_VALUE(pool->certificate)},
                        {"type", INT_VALUE(pool->type)},
                        {"blinding", OBJECT_VALUE(noise.blindings[i])},
                        {"response", BLOB_VALUE(response)}));
    }
}

size_t pool_take(struct db *db, const struct pool *pool, struct noise noise)
{
#define OLDEST "FROM noise WHERE certificate = ? AND type = ? ORDER BY id LIMIT ?"
    const struct db_value *values =
        VALUES(OBJECT_VALUE(pool->certificate), INT_VALUE(pool->type), INT_VALUE(noise.count));
    size_t taken = 0;
    ROWS(rows, db, "SELECT blinding, response " OLDEST, values);
    for (; rows_next(&rows); taken++) {
        rows_object(&rows, "blinding", &noise.blindings[taken], sizeof *noise.blindings);
        rows_object(&rows, "response", noise.responses + taken * noise.response_size,
                    noise.response_size);
    }
    db_run(db, "DELETE FROM noise WHERE id IN (SELECT id " OLDEST ")", values);
    return taken;
}

void pool_discard(struct db *db, const struct digest *certificate)
{
    db_run(db, "DELETE FROM noise WHERE certificate = ?", VALUES(OBJECT_VALUE(*certificate)));
}

void pool_discard_all(struct db *db)
{
    db_run(db, "DELETE FROM noise", NULL);
}
