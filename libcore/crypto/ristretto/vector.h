/* What all the vector code is written in. Define LANES first, and TARGET as the instructions that
 * the compiler may use. Only functions marked KERNEL use them. */
#ifndef OCTO_CRYPTO_RISTRETTO_VECTOR_H
#define OCTO_CRYPTO_RISTRETTO_VECTOR_H

#include <stddef.h>
#include <stdint.h>

/* As a mask, each lane is all ones or all zeros. */
typedef uint64_t vector __attribute__((vector_size(8 * LANES)));

/* Sanitizers would take minutes to compile the unrolled loops. */
#ifdef TARGET
#define KERNEL static __attribute__((target(TARGET), no_sanitize("address", "undefined"), unused))
#else
#define KERNEL static __attribute__((unused))
#endif
#define INLINE KERNEL inline __attribute__((always_inline))

#ifdef __clang__
#pragma clang diagnostic ignored "-Wpass-failed" /* some builds cannot unroll */
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 20")
#endif

INLINE vector in_all_lanes(uint64_t value)
{
    return (vector){0} + value;
}

/* For a and b below 2^63. The compiler is not told that it is a mask: it could then use masked
 * loads, which may skip the memory that they do not want. */
INLINE vector equal_mask(vector a, uint64_t b)
{
    volatile vector hidden = -(((a ^ b) - 1) >> 63);
    return hidden;
}

INLINE vector blend(vector mask, vector if_set, vector if_clear)
{
    return (if_set & mask) | (if_clear & ~mask);
}

INLINE vector times_19(vector x)
{
    return x + (x << 1) + (x << 4);
}

#endif
