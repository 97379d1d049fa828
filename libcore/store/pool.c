/* The exchanger's table of noise. */
#include "store/pool.h"

const char pool_schema[] =
    "CREATE TABLE noise (id INTEGER PRIMARY KEY, certificate BLOB NOT NULL, type INTEGER NOT NULL,"
    " blinding BLOB NOT NULL, response BLOB NOT NULL);"
    "CREATE INDEX noise_by_pool ON noise (certificate, type);";

uint64_t pool_count(struct db *db, const struct pool *pool)
{
    return db_int(db, "SELECT count(*) FROM noise WHERE certificate = ? AND type = ?",
                  VALUES(OBJECT_VALUE(pool->certificate), INT_VALUE(pool->type)));
}

void pool_add(struct db *db, const struct pool *pool, struct noise noise)
{
    ROWS(insert, db, "INSERT INTO noise VALUES (NULL, ?, ?, ?, ?)", NULL);
    for (size_t i = 0; i < noise.count; i++) {
        struct span response = SPAN(noise.responses + i * noise.response_size, noise.response_size);
        rows_restart(&insert, VALUES(OBJECT_VALUE(pool->certificate), INT_VALUE(pool->type),
                                     OBJECT_VALUE(noise.blindings[i]), BLOB_VALUE(response)));
        rows_next(&insert);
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
        rows_object(&rows, 0, &noise.blindings[taken], sizeof *noise.blindings);
        rows_object(&rows, 1, noise.responses + taken * noise.response_size, noise.response_size);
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
