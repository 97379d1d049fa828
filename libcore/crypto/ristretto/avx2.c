/* The curve in four lanes, with AVX2. */
#include "crypto/ristretto/engine.h"

#ifdef __x86_64__

#include <immintrin.h>

#define ENGINE curve_avx2
#define TARGET "avx2"
#define LANES 4
#include "crypto/ristretto/vector.h"

INLINE vector product_32(vector a, vector b)
{
    return (vector)_mm256_mul_epu32((__m256i)a, (__m256i)b);
}

/* Lane i gets words[index[i] mod 16]. All sixteen are read. */
INLINE vector one_of_16(const uint64_t *words, vector index)
{
    vector low_half = (index & 3) << 1, halves = low_half | (low_half + 1) << 32, out = {0};
    UNROLLED
    for (uint64_t i = 0; i < 4; i++) {
        __m256i four = _mm256_permutevar8x32_epi32(((const __m256i *)words)[i], (__m256i)halves);
        out |= (vector)four & (vector)((index & 12) == 4 * i);
    }
    return out;
}

#include "crypto/ristretto/radix26.h"

#include "crypto/ristretto/lanes.h"

#endif
