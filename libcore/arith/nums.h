/* Vectors of unsigned integers of one fixed width.
 *
 * A number keeps its width whatever its value, unlike an mpz_t, so that a secret's size shows
 * nowhere. Limbs are GMP's, least significant first. */
#ifndef OCTO_ARITH_NUMS_H
#define OCTO_ARITH_NUMS_H

#include <gmp.h>

#include "base/bytes.h"

typedef mp_limb_t limb;

enum {
    LIMB_BITS = GMP_NUMB_BITS,
    LIMB_SIZE = sizeof(limb)
};
_Static_assert(LIMB_BITS == 8 * sizeof(long), "a limb is an unsigned long, of 32 or 64 bits");

/* A view, passed by value. A single number is a vector of one. */
struct nums {
    limb *limbs;
    size_t count;
    size_t width; /* limbs in each number */
};

/* `count` zeros. */
struct nums nums_new(struct arena *arena, size_t count, size_t width);

/* These abort when asked for numbers that are not there. */
limb *nums_at(struct nums nums, size_t index);
struct nums nums_slice(struct nums nums, size_t first, size_t count);

/* Copies each number, cutting or zero-extending it to the width of `out`. */
void nums_copy(struct nums out, struct nums in);

/* `bytes` holds out.count big-endian numbers of equal size, none wider than out.width limbs. */
void nums_load(struct nums out, struct span bytes);

/* Writes the low `size` bytes of each number, big-endian, one after another. */
void nums_store(uint8_t *out, size_t size, struct nums nums);
struct span nums_bytes(struct arena *arena, size_t size, struct nums nums);

#endif
