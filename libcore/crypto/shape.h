/* A group's slots, laid out as an array of one to four dimensions. The first coordinate is the
 * most significant digit of a slot's number. */
#ifndef OCTO_CRYPTO_SHAPE_H
#define OCTO_CRYPTO_SHAPE_H

#include <stddef.h>

#include "base/limits.h"

struct shape {
    size_t dimensions;
    size_t sides[MAX_DIMENSIONS];
};

/* The product of the sides. */
size_t shape_slots(const struct shape *shape);

/* Their sum: the number of ciphertexts in a query. */
size_t shape_query_length(const struct shape *shape);

/* The sum of slots / side: the number of branches in a match proof. */
size_t shape_match_length(const struct shape *shape);

/* 2^(dimensions - 1): the number of ciphertexts in a response. */
size_t shape_response_length(const struct shape *shape);

#endif
