/* Products mod p = 2^255 - 19 in five limbs of 51 bits.
 *
 * It needs add_low_product and add_high_product, which add the low or the high 52 bits of a product
 * of 52-bit numbers. The high part belongs one limb up, and counts double, as a limb has 51 bits.
 *
 * A column sums at most five low parts, below 2^52, and five high parts, doubled, below 2^52 too
 * since field.h keeps limbs near 2^51. That is below 2^56, and folding leaves it below 2^61. */
#ifndef OCTO_CRYPTO_RISTRETTO_RADIX51_H
#define OCTO_CRYPTO_RISTRETTO_RADIX51_H

#include "crypto/ristretto/vector.h"

enum {
    LIMBS = 5,
    CARRY_PASSES = 1 /* that a product needs: carries below 2^10 leave an excess below 2^15 */
};

/* x is below 2^47. */
INLINE vector add_19_times(vector sum, vector x)
{
    return add_low_product(sum, x, in_all_lanes(19));
}

/* 2^255 = 19 */
INLINE void fold(vector *out, const vector *low, const vector *high)
{
    UNROLLED
    for (size_t k = 0; k < LIMBS; k++)
        out[k] = low[k] + 2 * high[k] + times_19(low[k + LIMBS] + 2 * high[k + LIMBS]);
}

INLINE void limbs_mul(vector *out, const vector *a, const vector *b)
{
    vector low[2 * LIMBS] = {0}, high[2 * LIMBS] = {0};
    UNROLLED
    for (size_t i = 0; i < LIMBS; i++) {
        UNROLLED
        for (size_t j = 0; j < LIMBS; j++) {
            low[i + j] = add_low_product(low[i + j], a[i], b[j]);
            high[i + j + 1] = add_high_product(high[i + j + 1], a[i], b[j]);
        }
    }
    fold(out, low, high);
}

INLINE void limbs_square(vector *out, const vector *a)
{
    vector low[2 * LIMBS] = {0}, high[2 * LIMBS] = {0};
    UNROLLED
    for (size_t i = 0; i < LIMBS; i++) {
        UNROLLED
        for (size_t j = 0; j < LIMBS; j++)
            if (i < j) {
                low[i + j] = add_low_product(low[i + j], a[i], a[j]);
                high[i + j + 1] = add_high_product(high[i + j + 1], a[i], a[j]);
            }
    }
    UNROLLED
    for (size_t i = 0; i < LIMBS; i++) {
        low[2 * i] = add_low_product(2 * low[2 * i], a[i], a[i]);
        high[2 * i + 1] = add_high_product(2 * high[2 * i + 1], a[i], a[i]);
        low[2 * i + 1] *= 2;
        high[2 * i] *= 2;
    }
    fold(out, low, high);
}

#endif
