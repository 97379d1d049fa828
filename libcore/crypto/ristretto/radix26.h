/* Products mod p = 2^255 - 19 in ten limbs, of 26 and 25 bits by turns.
 *
 * It needs product_32, which multiplies the low 32 bits of its operands. An odd limb starts half a
 * bit late, so the product of two counts double. One that passes 2^255 counts 19 times.
 *
 * field.h keeps limbs near 2^26 at most, so 19 times one has 31 bits. A column sums ten terms that
 * are near 19 * 2^52 at most, which is below 2^60. */
#ifndef OCTO_CRYPTO_RISTRETTO_RADIX26_H
#define OCTO_CRYPTO_RISTRETTO_RADIX26_H

#include "crypto/ristretto/vector.h"

enum {
    LIMBS = 10,
    CARRY_PASSES = 2 /* that a product needs: limbs fall below 2^40, then carries below 2^15 */
};

INLINE vector add_19_times(vector sum, vector x)
{
    return sum + times_19(x);
}

/* Adds a_i b_j, times 2^shift, to its column. */
INLINE void add_term(vector *columns, const vector *a, size_t i, const vector *b, size_t j,
                     size_t shift)
{
    vector left = a[i] << (shift + (i & j & 1));
    vector right = i + j < LIMBS ? b[j] : product_32(b[j], in_all_lanes(19));
    vector sum = columns[(i + j) % LIMBS] + product_32(left, right);
#ifdef TARGET
    __asm__("" : "+v"(sum)); /* or the compiler makes all products first, and spills them */
#endif
    columns[(i + j) % LIMBS] = sum;
}

/* In both, `out` starts as zeros. */
INLINE void limbs_mul(vector *out, const vector *a, const vector *b)
{
    UNROLLED
    for (size_t j = 0; j < LIMBS; j++) {
        UNROLLED
        for (size_t i = 0; i < LIMBS; i++)
            add_term(out, a, i, b, j, 0);
    }
}

INLINE void limbs_square(vector *out, const vector *a)
{
    UNROLLED
    for (size_t j = 0; j < LIMBS; j++) {
        UNROLLED
        for (size_t i = 0; i < LIMBS; i++)
            if (i <= j)
                add_term(out, a, i, a, j, i < j);
    }
}

#endif
