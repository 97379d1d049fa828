/* The curve in eight lanes, with AVX-512 IFMA. */
#include "crypto/ristretto/engine.h"

#ifdef __x86_64__

#define ENGINE curve_ifma
#define TARGET "avx512f,avx512ifma"
#define LANES 8
#include "crypto/ristretto/permute512.h"

INLINE vector add_low_product(vector sum, vector a, vector b)
{
    return (vector)_mm512_madd52lo_epu64((__m512i)sum, (__m512i)a, (__m512i)b);
}

INLINE vector add_high_product(vector sum, vector a, vector b)
{
    return (vector)_mm512_madd52hi_epu64((__m512i)sum, (__m512i)a, (__m512i)b);
}

#include "crypto/ristretto/radix51.h"

#include "crypto/ristretto/lanes.h"

#endif
