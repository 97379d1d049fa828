/* Reading an exponent's bits. */
#ifndef OCTO_ARITH_EXPONENT_H
#define OCTO_ARITH_EXPONENT_H

#include "arith/nums.h"

/* `count` bits, fewer than 64, from a public position. Bits past the number's width are zero. */
static inline limb bits_at(const limb *number, size_t width, size_t position, size_t count)
{
    size_t index = position / LIMB_BITS, shift = position % LIMB_BITS;
    limb bits = index < width ? number[index] >> shift : 0;
    if (shift + count > LIMB_BITS && index + 1 < width)
        bits |= number[index + 1] << (LIMB_BITS - shift);
    return bits & (((limb)1 << count % LIMB_BITS) - 1);
}

size_t bit_length_var(const limb *number, size_t width);

/* The lowest set bit at or above `position`, or SIZE_MAX if there is none. */
size_t next_set_bit_var(const limb *number, size_t width, size_t position);

#endif
