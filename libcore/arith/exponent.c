/* Finds the set bits of a public exponent. */
#include "arith/exponent.h"

size_t bit_length_var(const limb *number, size_t width)
{
    while (width > 0 && number[width - 1] == 0)
        width--;
    return width ? width * LIMB_BITS - (size_t)__builtin_clzl(number[width - 1]) : 0;
}

size_t next_set_bit_var(const limb *number, size_t width, size_t position)
{
    for (size_t index = position / LIMB_BITS; index < width; position = ++index * LIMB_BITS) {
        limb rest = number[index] >> position % LIMB_BITS;
        if (rest)
            return position + (size_t)__builtin_ctzl(rest);
    }
    return SIZE_MAX;
}
