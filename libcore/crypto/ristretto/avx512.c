/* The curve in eight lanes, with AVX-512F. */
#include "crypto/ristretto/engine.h"

#ifdef __x86_64__

#define ENGINE curve_avx512
#define TARGET "avx512f"
#define LANES 8
#include "crypto/ristretto/permute512.h"

INLINE vector product_32(vector a, vector b)
{
    return (vector)_mm512_mul_epu32((__m512i)a, (__m512i)b);
}

#include "crypto/ristretto/radix26.h"

#include "crypto/ristretto/lanes.h"

#endif
