/* Comparing, copying and dividing secrets in constant time. */
#include "base/secret.h"

uint64_t mask_bytes_equal(const void *a, const void *b, size_t size)
{
    const uint8_t *left = a, *right = b;
    uint64_t difference = 0;
    for (size_t i = 0; i < size; i++)
        difference |= (uint64_t)(left[i] ^ right[i]);
    return mask_equal(difference, 0);
}

void mask_copy(uint64_t mask, void *to, const void *from, size_t size)
{
    uint8_t *target = to;
    const uint8_t *source = from;
    for (size_t i = 0; i < size; i++)
        target[i] = (uint8_t)mask_select(mask, source[i], target[i]);
}

uint64_t secret_divide(uint64_t dividend, uint64_t divisor, uint64_t *remainder)
{
    uint64_t quotient = 0, rest = 0;
    for (int bit = 63; bit >= 0; bit--) {
        rest = rest << 1 | (dividend >> bit & 1);
        uint64_t fits = ~mask_less(rest, divisor);
        rest -= divisor & fits;
        quotient = quotient << 1 | (fits & 1);
    }
    *remainder = rest;
    return quotient;
}
