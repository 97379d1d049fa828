/* A lender's table of half-made commitments. */
#include "store/prepared.h"

#include "base/secret.h"
#include "crypto/commitment.h"

const char prepared_schema[] = "CREATE TABLE prepared (serial INTEGER PRIMARY KEY,"
                               " balance INTEGER NOT NULL, point BLOB NOT NULL);";

static bool unchanged(uint64_t cached, uint64_t balance)
{
    uint64_t same = mask_equal(cached, balance);
    DECLASSIFY(&same, sizeof same, "the time taken shows how many balances have changed");
    return same;
}

/* Fills in the points that are cached, lists the places of the others, and returns their number. */
static size_t find_cached(struct db *db, const struct book_entry *entries, size_t count,
                          struct point *points, size_t *lacking)
{
    ROWS(rows, db,
         "SELECT serial, balance, point FROM prepared WHERE serial BETWEEN ? AND ?"
         " ORDER BY serial",
         VALUES(INT_VALUE(entries[0].serial), INT_VALUE(entries[count - 1].serial)));
    size_t lacks = 0;
    bool more = rows_next(&rows);
    for (size_t i = 0; i < count; i++) {
        while (more && rows_int(&rows, 0) < entries[i].serial)
            more = rows_next(&rows);
        if (more && rows_int(&rows, 0) == entries[i].serial &&
            unchanged(rows_int(&rows, 1), entries[i].balance))
            rows_object(&rows, 2, &points[i], sizeof *points);
        else
            lacking[lacks++] = i;
    }
    return lacks;
}

void prepared_points(struct db *db, const struct book_entry *entries, size_t count,
                     struct point *points)
{
    ARENA(arena);
    size_t *lacking = arena_new(&arena, count, sizeof *lacking);
    size_t lacks = count ? find_cached(db, entries, count, points, lacking) : 0;
    uint64_t *balances = arena_new(&arena, lacks, sizeof *balances);
    struct point *fresh = arena_new(&arena, lacks, sizeof *fresh);
    for (size_t i = 0; i < lacks; i++)
        balances[i] = entries[lacking[i]].balance;
    commitments_prepare(fresh, balances, lacks);

    ROWS(insert, db, "REPLACE INTO prepared VALUES (?, ?, ?)", NULL);
    for (size_t i = 0; i < lacks; i++) {
        points[lacking[i]] = fresh[i];
        rows_restart(&insert, VALUES(INT_VALUE(entries[lacking[i]].serial), INT_VALUE(balances[i]),
                                     OBJECT_VALUE(fresh[i])));
        rows_next(&insert);
    }
}
