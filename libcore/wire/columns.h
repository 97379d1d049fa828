/* Proofs for several figures in one frame.
 *
 * A proof's struct is nothing but spans, one for each column. A live frame joins the figures'
 * proofs column by column, so that the fields of a proof are described once for both kinds of
 * inquiry. */
#ifndef OCTO_WIRE_COLUMNS_H
#define OCTO_WIRE_COLUMNS_H

#include "base/bytes.h"

/* Adds the columns of `*one` to the ends of those of `*all`, which has the same type. */
#define COLUMNS_APPEND(arena, all, one) columns_append(arena, all, 1 ? (one) : (all), sizeof *(all))
void columns_append(struct arena *arena, void *all, const void *one, size_t size);

/* Sets `*one` to the proof at `index` among `count`. Its verifier checks the sizes. */
#define COLUMNS_PICK(one, all, index, count) \
    columns_pick(one, 1 ? (all) : (one), sizeof *(all), index, count)
void columns_pick(void *one, const void *all, size_t size, size_t index, size_t count);

/* Whether each column splits evenly into `count` parts; for 0, whether all are empty. */
#define COLUMNS_DIVIDE(all, count) columns_divide(all, sizeof *(all), count)
bool columns_divide(const void *all, size_t size, size_t count);

#endif
