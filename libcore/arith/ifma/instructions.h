/* The AVX-512 instructions that operations.h is written in. */
#ifndef OCTO_ARITH_IFMA_INSTRUCTIONS_H
#define OCTO_ARITH_IFMA_INSTRUCTIONS_H

#include <immintrin.h>

#define add_low_product(sum, a, b) \
    ((vector)_mm512_madd52lo_epu64((__m512i)(sum), (__m512i)(a), (__m512i)(b)))
#define add_high_product(sum, a, b) \
    ((vector)_mm512_madd52hi_epu64((__m512i)(sum), (__m512i)(a), (__m512i)(b)))
#define permute(a, b, indexes) \
    ((vector)_mm512_permutex2var_epi64((__m512i)(a), (__m512i)(indexes), (__m512i)(b)))

#endif
