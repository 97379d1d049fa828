/* A lender's cache of the costly part of each commitment, which depends on the balance alone. An
 * inquiry fills it for its own group, and octo-book prepare for all; an import does not, and so
 * stays fast. */
#ifndef OCTO_STORE_PREPARED_H
#define OCTO_STORE_PREPARED_H

#include "crypto/curve.h"
#include "store/book.h"

extern const char prepared_schema[];

/* Sets points[i] to what commitments_prepare() gives for entries[i], computing and storing those
 * that the cache lacks. The entries are in serial order. */
void prepared_points(struct db *db, const struct book_entry *entries, size_t count,
                     struct point *points);

#endif
