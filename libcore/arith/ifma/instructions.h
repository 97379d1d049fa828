/* What lanes/operations.h asks for, in AVX-512 IFMA: eight lanes of integers. Its products ignore
 * the bits above a word, so any integer is a factor as it stands. */
#ifndef OCTO_ARITH_IFMA_INSTRUCTIONS_H
#define OCTO_ARITH_IFMA_INSTRUCTIONS_H

enum {
    LANES = 8,
    WIDE_SPEED = 16000,
    NARROW_SPEED = 8000,
    READS = 3,
    MOST_FEW = 4,
};

#define INLINE_TILES 1
#define UNROLL_ROWS 1

#define LOW_BIAS 0
#define HIGH_BIAS 0
#define as_factor(x) (x)
#define as_integer(factor) (factor)

#ifndef INSTRUCTION_SET /* the tests' emulation brings its own */
#include <immintrin.h>

#define INSTRUCTION_SET __attribute__((target("avx512f,avx512ifma")))

#define add_low_product(sum, a, b) \
    ((vector)_mm512_madd52lo_epu64((__m512i)(sum), (__m512i)(a), (__m512i)(b)))
#define add_high_product(sum, a, b) \
    ((vector)_mm512_madd52hi_epu64((__m512i)(sum), (__m512i)(a), (__m512i)(b)))
#define shift_down(a, b) ((vector)_mm512_alignr_epi64((__m512i)(b), (__m512i)(a), 1))
#define permute(a, b, indexes) \
    ((vector)_mm512_permutex2var_epi64((__m512i)(a), (__m512i)(indexes), (__m512i)(b)))
#endif

#endif
