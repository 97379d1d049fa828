/* A lender's cache of the costly part of each commitment, which depends on the amounts alone. An
 * inquiry fills it for its own group, and octo-book prepare for all; an import does not, and so
 * stays fast. The two kinds of inquiry commit to different figures, so each has its own rows. */
#ifndef OCTO_STORE_PREPARED_H
#define OCTO_STORE_PREPARED_H

#include "crypto/curve.h"
#include "store/db.h"

extern const struct db_table prepared_tables[];

struct prepared_entry {
    uint64_t serial;
    struct figure_values debt; /* for a statement inquiry, the balance alone */
};

/* For at least one entry, in serial order: fills in the points that are cached, lists the places of
 * the others in `lacking`, and returns their number. */
size_t prepared_find(struct db *db, bool live, const struct prepared_entry *entries, size_t count,
                     struct point *points, size_t *lacking);

void prepared_keep(struct db *db, bool live, const struct prepared_entry *entry,
                   const struct point *point);

#endif
