/* What lanes/operations.h asks for, in AVX2 with FMA: four lanes of doubles. */
#ifndef OCTO_ARITH_AVX2_INSTRUCTIONS_H
#define OCTO_ARITH_AVX2_INSTRUCTIONS_H

#include <immintrin.h>

#define INSTRUCTION_SET __attribute__((target("avx2,fma")))

enum {
    LANES = 4,
    WIDE_SPEED = 5000,
    NARROW_SPEED = 2000,
    READS = 6,
    MOST_FEW = 1,
};

#define INLINE_TILES 0
#define UNROLL_ROWS 0

typedef __m256d doubles;

#define fused _mm256_fmadd_pd
#define shift_down(a, b)                                                           \
    ((vector)_mm256_permute4x64_pd(_mm256_blend_pd((doubles)(a), (doubles)(b), 1), \
                                   _MM_SHUFFLE(0, 3, 2, 1)))

/* AVX2 permutes one vector at a time, and by halves of lanes: lane i is halves 2i and 2i + 1. */
#define permute_one(a, indexes)            \
    ((doubles)_mm256_permutevar8x32_epi32( \
        (__m256i)(a), (__m256i)((3 & (indexes)) << 1 | (indexes) << 33 | 1UL << 32)))
#define permute(a, b, indexes)                                                  \
    ((vector)_mm256_blendv_pd(permute_one(a, indexes), permute_one(b, indexes), \
                              (doubles)((indexes) << 61)))

#include "arith/lanes/doubles.h"

#endif
