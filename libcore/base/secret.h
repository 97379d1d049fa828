/* Working on secrets without branching on them or using them as addresses.
 *
 * Throughout libcore, a function whose time or memory accesses depend on its arguments' values has
 * a name that ends in _var, unless all that it handles is public by nature. */
#ifndef OCTO_BASE_SECRET_H
#define OCTO_BASE_SECRET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Marks the place where a value computed from secrets becomes public, and says why it may. It
 * compiles to nothing, except in the test that tracks secrets under Valgrind. */
#ifdef OCTO_TRACK_SECRETS
#include <valgrind/memcheck.h>
#define DECLASSIFY(pointer, size, reason) ((void)VALGRIND_MAKE_MEM_DEFINED(pointer, size))
#else
#define DECLASSIFY(pointer, size, reason) ((void)(pointer), (void)(size))
#endif

/* A mask is all ones for true and all zeros for false. */
static inline uint64_t mask_from_bit(uint64_t bit)
{
    __asm__("" : "+r"(bit)); /* or a comparison of 32-bit words and this become a choice */
    uint64_t mask = 0 - (bit & 1);
    __asm__("" : "+r"(mask)); /* hides the two possible values, or the compiler may branch */
    return mask;
}

static inline uint64_t mask_equal(uint64_t a, uint64_t b)
{
    uint64_t difference = a ^ b;
    return mask_from_bit(~(difference | (0 - difference)) >> 63);
}

static inline uint64_t mask_less(uint64_t a, uint64_t b)
{
    return mask_from_bit(((~a & b) | (~(a ^ b) & (a - b))) >> 63);
}

static inline uint64_t mask_select(uint64_t mask, uint64_t if_set, uint64_t if_clear)
{
    return (if_set & mask) | (if_clear & ~mask);
}

uint64_t mask_bytes_equal(const void *a, const void *b, size_t size);

/* Copies `from` over `to` if the mask is set. */
void mask_copy(uint64_t mask, void *to, const void *from, size_t size);

/* Quotient and remainder by a public divisor below 2^63; a divide instruction's time may vary. */
uint64_t secret_divide(uint64_t dividend, uint64_t divisor, uint64_t *remainder);

#endif
