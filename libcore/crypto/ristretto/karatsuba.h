/* The products of radix26.h, in three quarters as many multiplications, for two lanes.
 *
 * It needs the quad, of four 32-bit numbers, and simd128.c's functions on it. To multiply the first
 * two or the last two takes a browser on x86 three instructions, so those are worth saving.
 *
 * The even limbs E and the odd limbs O of a number are polynomials in y = 2^51, where y^5 = 19, and
 *
 *     (E + 2^26 O)(E' + 2^26 O') = E E' + 2y O O' + 2^26 ((E + O)(E' + O') - E E' - O O').
 *
 * field.h keeps a term of E + O near 3 * 2^25 at most, so 19 times one has 31 bits. A column sums
 * five terms that are near 19 * 9 * 2^50 at most, which is below 2^60. */
#ifndef OCTO_CRYPTO_RISTRETTO_KARATSUBA_H
#define OCTO_CRYPTO_RISTRETTO_KARATSUBA_H

#include <stdbool.h>

#include "crypto/ristretto/vector.h"

enum {
    LIMBS = 10,
    TERMS = LIMBS / 2,
    CARRY_PASSES = 0 /* that a product needs: it comes carried, with an excess below 2^8 */
};

#define FOR_EACH_TERM(i) UNROLLED for (size_t i = 0; (i) < TERMS; (i)++)

INLINE vector add_19_times(vector sum, vector x)
{
    return sum + times_19(x);
}

/* Each quad gets a term of E from both lanes, and then one of O from both. */
INLINE void split_limbs(quad out[TERMS], const vector *a)
{
    FOR_EACH_TERM (i)
        out[i] = narrowed(a[2 * i], a[2 * i + 1]);
}

/* Column k of the product of the polynomials in the quads' low halves, or in their high halves. */
INLINE vector column(const quad a[TERMS], const quad b[TERMS], size_t k, bool high, bool square)
{
    vector once = {0}, twice = {0};
    FOR_EACH_TERM (i) {
        size_t j = (k + TERMS - i) % TERMS;
        quad right = i <= k ? b[j] : 19 * b[j];
        vector term = high ? high_products(a[i], right) : low_products(a[i], right);
        if (!square || i == j)
            once += term;
        else if (i < j)
            twice += term;
    }
    return once + twice + twice;
}

/* Gives limb i its share of x, and returns the rest. */
INLINE vector keep_limb(vector *out, size_t i, vector x)
{
    size_t width = 26 - i % 2;
    out[i] = x & ((UINT64_C(1) << width) - 1);
    return x >> width;
}

INLINE void karatsuba(vector *out, const vector *a, const vector *b, bool square)
{
    quad A[TERMS], B[TERMS];
    vector evens[TERMS], odds[TERMS], rest = {0};
    split_limbs(A, a);
    split_limbs(B, b);
    FOR_EACH_TERM (k) {
        evens[k] = column(A, B, k, false, square);
        odds[k] = column(A, B, k, true, square);
    }
    FOR_EACH_TERM (i) {
        A[i] += halves_swapped(A[i]);
        B[i] += halves_swapped(B[i]);
    }
    FOR_EACH_TERM (k) {
        vector mixed = column(A, B, k, false, square) - evens[k] - odds[k];
        rest = keep_limb(out, 2 * k, rest + evens[k]);
        rest = keep_limb(out, 2 * k + 1, rest + mixed) + 2 * odds[k];
    }

    /* The last column has no term that counts 19 times, so what passes 2^255 is below 2^54. */
    rest = keep_limb(out, 0, add_19_times(out[0], rest));
    out[2] += keep_limb(out, 1, out[1] + rest);
}

INLINE void limbs_mul(vector *out, const vector *a, const vector *b)
{
    karatsuba(out, a, b, false);
}

INLINE void limbs_square(vector *out, const vector *a)
{
    karatsuba(out, a, a, true);
}

#endif
