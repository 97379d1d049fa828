/* Montgomery's products, and conversions to and from digits, on GMP's limbs. */
#include "arith/digits.h"

#include <string.h>

enum {
    PRODUCT_WIDTH = 2 * MAX_DIGIT_WIDTH
};

/* Subtracts n from the number with limbs x and `*top`, if it fits. Returns 1 if so, else 0. */
static limb reduce_once(const struct modulus *modulus, limb *x, limb *top)
{
    mp_size_t width = (mp_size_t)modulus->digit_width;
    limb rest = *top - mpn_sub_n(x, x, modulus->n, width), negative = rest >> (LIMB_BITS - 1);
    mpn_cnd_add_n(negative, x, x, modulus->n, width);
    *top = rest + negative;
    return negative ^ 1;
}

/* Finds q and out with t + q n = out R, and returns the limb above out. Overwrites t. */
static limb divide_by_r(const struct modulus *modulus, limb *out, limb *q, limb *t)
{
    mp_size_t width = (mp_size_t)modulus->digit_width;
    for (mp_size_t i = 0; i < width; i++) {
        q[i] = t[i] * modulus->inverse;
        t[i] = mpn_addmul_1(t + i, modulus->n, width, q[i]); /* the cleared limb keeps the carry */
    }
    return mpn_add_n(out, t + width, t, width);
}

/* The digits of (low - high n) / R, where `top` is the limb above `high`. The low digit must come
 * out below (1 + subtractions) n, and the high one below 3n. Overwrites both inputs.
 * Mod n, `high` is NULL. */
static void reduce(const struct modulus *modulus, limb *out, limb *low, limb *high, limb top,
                   int subtractions)
{
    size_t width = modulus->digit_width;
    limb q[PRODUCT_WIDTH], excess = 0, low_top = divide_by_r(modulus, out, q, low);
    for (int i = 0; i < subtractions; i++)
        excess += reduce_once(modulus, out, &low_top);
    if (!high)
        return;

    /* Each n taken from the low digit is 1 less in the high digit. That stays positive: a product
     * of reduced digits has an excess only if q > 0. So add q - excess R, in two's complement. */
    limb sign = 0 - ((0 - excess) >> (LIMB_BITS - 1));
    q[width] = 0 - excess;
    for (size_t i = width + 1; i < 2 * width; i++)
        q[i] = sign;
    top += sign + mpn_add_n(high, high, q, (mp_size_t)(2 * width));
    top += divide_by_r(modulus, out + width, q, high);
    reduce_once(modulus, out + width, &top);
    reduce_once(modulus, out + width, &top);
}

/* GMP's schoolbook products use no scratch space; modulus_new_on checks that. */
static void multiply(limb *out, const limb *a, const limb *b, size_t width)
{
    mpn_sec_mul(out, a, (mp_size_t)width, b, (mp_size_t)width, NULL);
}

void digits_mul(const struct modulus *modulus, limb *out, const limb *a, const limb *b)
{
    size_t width = modulus->digit_width;
    limb low[PRODUCT_WIDTH], room[PRODUCT_WIDTH], top = 0,
                                                  *high = modulus->digits == 2 ? room : NULL;
    if (high) {
        multiply(low, a, b + width, width);
        multiply(high, a + width, b, width);
        top = mpn_add_n(high, high, low, (mp_size_t)(2 * width));
    }
    multiply(low, a, b, width);
    reduce(modulus, out, low, high, top, 1);
}

void digits_sqr(const struct modulus *modulus, limb *out, const limb *a)
{
    size_t width = modulus->digit_width;
    limb low[PRODUCT_WIDTH], room[PRODUCT_WIDTH], top = 0,
                                                  *high = modulus->digits == 2 ? room : NULL;
    if (high) {
        multiply(high, a, a + width, width);
        top = mpn_add_n(high, high, high, (mp_size_t)(2 * width));
    }
    mpn_sec_sqr(low, a, (mp_size_t)width, NULL);
    reduce(modulus, out, low, high, top, 1);
}

void digits_split(const struct modulus *modulus, limb *out, const limb *x, size_t width)
{
    limb low[PRODUCT_WIDTH] = {0}, high[PRODUCT_WIDTH] = {0};
    memcpy(low, x, width * LIMB_SIZE);
    /* nR changes no residue, and keeps the high digit positive when x is not reduced. */
    memcpy(high + modulus->digit_width, modulus->n, modulus->digit_width * LIMB_SIZE);
    reduce(modulus, out, low, modulus->digits == 2 ? high : NULL, 0, 2);
}

void digits_join(const struct modulus *modulus, limb *out, limb *low, limb *high)
{
    size_t width = modulus->digit_width;
    limb *leading = modulus->digits == 2 ? high : low;
    reduce_once(modulus, leading, leading + width);
    reduce_once(modulus, leading, leading + width);
    if (modulus->digits == 1) {
        memcpy(out, low, width * LIMB_SIZE);
        return;
    }
    limb product[PRODUCT_WIDTH];
    multiply(product, high, modulus->n, width);
    memset(out, 0, 2 * width * LIMB_SIZE);
    memcpy(out, low, (width + 1) * LIMB_SIZE);
    limb negative = mpn_sub_n(out, out, product, (mp_size_t)(2 * width));
    mpn_cnd_add_n(negative, out, out, modulus->whole, (mp_size_t)(2 * width));
}

static void double_digits(const struct modulus *modulus, limb *x)
{
    mp_size_t width = (mp_size_t)modulus->digit_width;
    limb top = mpn_add_n(x, x, x, width);
    limb excess[MAX_DIGIT_WIDTH] = {reduce_once(modulus, x, &top)};
    if (modulus->digits == 1)
        return;
    limb *high = x + width;
    top = mpn_add_n(high, high, high, width);
    reduce_once(modulus, high, &top);
    mpn_cnd_add_n(mpn_sub_n(high, high, excess, width), high, high, modulus->n, width);
}

/* R/2 is below n, and twice that is 1 in Montgomery form. Squaring and doubling do the rest. */
void digits_power_of_two(const struct modulus *modulus, limb *out, size_t exponent)
{
    size_t width = modulus->digit_width, rest = exponent - width * LIMB_BITS;
    memset(out, 0, modulus->digits * width * LIMB_SIZE);
    out[width - 1] = (limb)1 << (LIMB_BITS - 1);
    double_digits(modulus, out);
    for (int bit = LIMB_BITS - 1; bit >= 0; bit--) {
        if (rest >> bit > 1)
            digits_sqr(modulus, out, out);
        if (rest >> bit & 1)
            double_digits(modulus, out);
    }
}
