/* A lender's table of half-made commitments. */
#include "store/prepared.h"

#include "base/secret.h"
#include "store/amounts.h"

const struct db_table prepared_tables[] = {
    {"prepared", "(live INTEGER DEFAULT 0, serial INTEGER, point BLOB NOT NULL" AMOUNT_DEFINITIONS
                 ", PRIMARY KEY (live, serial)) WITHOUT ROWID"},
    {0},
};

static bool unchanged(struct rows *cached, const struct figure_values *debt)
{
    WIPED(struct figure_values, stored);
    stored = rows_debt(cached);
    uint64_t same = mask_bytes_equal(&stored, debt, sizeof stored);
    DECLASSIFY(&same, sizeof same, "the time taken shows how many balances have changed");
    return same;
}

size_t prepared_find(struct db *db, bool live, const struct prepared_entry *entries, size_t count,
                     struct point *points, size_t *lacking)
{
    ROWS(rows, db,
         "SELECT * FROM prepared WHERE live = ? AND serial BETWEEN ? AND ? ORDER BY serial",
         VALUES(INT_VALUE(live), INT_VALUE(entries[0].serial),
                INT_VALUE(entries[count - 1].serial)));
    size_t lacks = 0;
    bool more = rows_next(&rows);
    for (size_t i = 0; i < count; i++) {
        while (more && rows_int(&rows, "serial") < entries[i].serial)
            more = rows_next(&rows);
        if (more && rows_int(&rows, "serial") == entries[i].serial &&
            unchanged(&rows, &entries[i].debt))
            rows_object(&rows, "point", &points[i], sizeof *points);
        else
            lacking[lacks++] = i;
    }
    return lacks;
}

void prepared_keep(struct db *db, bool live, const struct prepared_entry *entry,
                   const struct point *point)
{
    const struct figure_values *debt = &entry->debt;
    db_run(db,
           "REPLACE INTO prepared (live, serial, point" AMOUNT_COLUMNS ")"
           " VALUES (?, ?, ?" AMOUNT_MARKS ")",
           VALUES(INT_VALUE(live), INT_VALUE(entry->serial), OBJECT_VALUE(*point) AMOUNT_VALUES));
}
