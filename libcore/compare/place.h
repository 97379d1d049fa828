/* Which circuit of which inquiry. Every mask in a comparison is hashed from its place, so that none
 * serves twice. */
#ifndef OCTO_COMPARE_PLACE_H
#define OCTO_COMPARE_PLACE_H

#include "compare/compare.h"

struct place {
    struct digest charter, inquiry;
    uint64_t circuit; /* from 0 */
};

/* A hash's first three fields: the charter, the inquiry, and the circuit in eight bytes. */
#define PLACE_FIELDS(place) \
    SPAN_OF((place)->charter), SPAN_OF((place)->inquiry), UINT_FIELD((place)->circuit)

static inline struct place place_of(const struct proof_scope *scope, size_t circuit)
{
    return (struct place){scope->charter, scope->inquiry, circuit};
}

static inline void xor_into(void *target, const void *mask, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)target)[i] ^= ((const uint8_t *)mask)[i];
}

#endif
