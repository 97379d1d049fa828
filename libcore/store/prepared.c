/* A lender's table of half-made commitments. */
#include "store/prepared.h"

#include "base/secret.h"
#include "crypto/commitment.h"

static const struct {
    const char *select, *replace;
} tables[] = {
    {"SELECT serial, balance, point, 0, 0 FROM prepared WHERE serial BETWEEN ? AND ? ORDER BY "
     "serial",
     "REPLACE INTO prepared SELECT ?1, ?2, ?3 WHERE NOT (?4 OR ?5)"},
    {"SELECT * FROM prepared_items WHERE serial BETWEEN ? AND ? ORDER BY serial",
     "REPLACE INTO prepared_items VALUES (?, ?, ?, ?, ?)"},
};

static bool unchanged(struct rows *cached, struct figure_values debt)
{
    uint64_t same = mask_equal(rows_int(cached, 1), debt.of[FIGURE_SUM]) &
                    mask_equal(rows_int(cached, 3), debt.of[FIGURE_INSTALMENT]) &
                    mask_equal(rows_int(cached, 4), debt.of[FIGURE_ARREARS]);
    DECLASSIFY(&same, sizeof same, "the time taken shows how many balances have changed");
    return same;
}

/* Fills in the points that are cached, lists the places of the others, and returns their number. */
static size_t find_cached(struct db *db, bool live, const struct prepared_entry *entries,
                          size_t count, struct point *points, size_t *lacking)
{
    ROWS(rows, db, tables[live].select,
         VALUES(INT_VALUE(entries[0].serial), INT_VALUE(entries[count - 1].serial)));
    size_t lacks = 0;
    bool more = rows_next(&rows);
    for (size_t i = 0; i < count; i++) {
        while (more && rows_int(&rows, 0) < entries[i].serial)
            more = rows_next(&rows);
        if (more && rows_int(&rows, 0) == entries[i].serial && unchanged(&rows, entries[i].debt))
            rows_object(&rows, 2, &points[i], sizeof *points);
        else
            lacking[lacks++] = i;
    }
    return lacks;
}

void prepared_points(struct db *db, bool live, const struct prepared_entry *entries, size_t count,
                     struct point *points)
{
    ARENA(arena);
    size_t *lacking = arena_new(&arena, count, sizeof *lacking);
    size_t lacks = count ? find_cached(db, live, entries, count, points, lacking) : 0;
    struct figure_values *debts = arena_new(&arena, lacks, sizeof *debts);
    struct point *fresh = arena_new(&arena, lacks, sizeof *fresh);
    for (size_t i = 0; i < lacks; i++)
        debts[i] = entries[lacking[i]].debt;
    commitments_prepare(fresh, live, debts, lacks);

    ROWS(insert, db, tables[live].replace, NULL);
    for (size_t i = 0; i < lacks; i++) {
        points[lacking[i]] = fresh[i];
        rows_restart(&insert, VALUES(INT_VALUE(entries[lacking[i]].serial),
                                     INT_VALUE(debts[i].of[FIGURE_SUM]), OBJECT_VALUE(fresh[i]),
                                     INT_VALUE(debts[i].of[FIGURE_INSTALMENT]),
                                     INT_VALUE(debts[i].of[FIGURE_ARREARS])));
        rows_next(&insert);
    }
}
