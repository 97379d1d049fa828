/* The part of a lender's commitments that is the same in every inquiry. */
#ifndef OCTO_ROLE_LENDER_PREPARE_H
#define OCTO_ROLE_LENDER_PREPARE_H

#include "store/prepared.h"

/* Sets points[i] to what commitments_prepare() gives for entries[i], computing and storing those
 * that the cache lacks. The entries are in serial order. */
void prepared_points(struct db *db, bool live, const struct prepared_entry *entries, size_t count,
                     struct point *points);

#endif
