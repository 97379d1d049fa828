/* A lender's cache of the costly part of each commitment, which depends on the amounts alone. An
 * inquiry fills it for its own group, and octo-book prepare for all; an import does not, and so
 * stays fast. */
#ifndef OCTO_STORE_PREPARED_H
#define OCTO_STORE_PREPARED_H

#include "crypto/curve.h"
#include "store/book.h"

extern const char prepared_schema[];

/* The two kinds of inquiry commit to different figures, so each has its own table. */
struct prepared_entry {
    uint64_t serial;
    struct figure_values debt; /* for a statement inquiry, the balance alone */
};

/* Sets points[i] to what commitments_prepare() gives for entries[i], computing and storing those
 * that the cache lacks. The entries are in serial order. */
void prepared_points(struct db *db, bool live, const struct prepared_entry *entries, size_t count,
                     struct point *points);

#endif
