/* Montgomery arithmetic on GMP's limbs, with R = 2^(64 digit_width) and each digit below n.
 *
 * It is the portable engine's, and the other engines use it to set up and to finish. It calls only
 * those of GMP's functions whose time and addresses depend on sizes alone. */
#ifndef OCTO_ARITH_DIGITS_H
#define OCTO_ARITH_DIGITS_H

#include "arith/engine.h"

void digits_mul(const struct modulus *modulus, limb *out, const limb *a, const limb *b);
void digits_sqr(const struct modulus *modulus, limb *out, const limb *a);

/* The digits of x/R, for any x of up to modulus_width() limbs. */
void digits_split(const struct modulus *modulus, limb *out, const limb *x, size_t width);

/* The number in [0, n^digits) that the digits stand for, as they are, with no division by R. Here
 * each has one limb more than n, is below 3n, and is overwritten. Mod n, there is no high digit. */
void digits_join(const struct modulus *modulus, limb *out, limb *low, limb *high);

/* The digits of 2^exponent, for a public exponent with 2^exponent >= R. */
void digits_power_of_two(const struct modulus *modulus, limb *out, size_t exponent);

#endif
