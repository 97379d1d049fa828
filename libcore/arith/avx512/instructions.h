/* What lanes/operations.h asks for, in AVX-512F: eight lanes of doubles. */
#ifndef OCTO_ARITH_AVX512_INSTRUCTIONS_H
#define OCTO_ARITH_AVX512_INSTRUCTIONS_H

#include <immintrin.h>

#define INSTRUCTION_SET __attribute__((target("avx512f")))

enum {
    LANES = 8,
    WIDE_SPEED = 7000,
    NARROW_SPEED = 3200,
    READS = 8,
    MOST_FEW = 3,
};

#define INLINE_TILES 0
#define UNROLL_ROWS 1

typedef __m512d doubles;

#define fused _mm512_fmadd_pd
#define shift_down(a, b) ((vector)_mm512_alignr_epi64((__m512i)(b), (__m512i)(a), 1))
#define permute(a, b, indexes) \
    ((vector)_mm512_permutex2var_epi64((__m512i)(a), (__m512i)(indexes), (__m512i)(b)))

#include "arith/lanes/doubles.h"

#endif
