/* The curve in two lanes, with WebAssembly's SIMD128. It takes libdecaf's place there. */
#include "crypto/ristretto/engine.h"

#ifdef __wasm_simd128__

#include <wasm_simd128.h>

#define ENGINE curve_portable
#define LANES 2
#include "crypto/ristretto/vector.h"

typedef uint32_t quad __attribute__((vector_size(16)));

INLINE quad narrowed(vector low, vector high)
{
    return __builtin_shufflevector((quad)low, (quad)high, 0, 2, 4, 6);
}

INLINE quad halves_swapped(quad a)
{
    return __builtin_shufflevector(a, a, 2, 3, 0, 1);
}

INLINE vector low_products(quad a, quad b)
{
    return (vector)wasm_u64x2_extmul_low_u32x4((v128_t)a, (v128_t)b);
}

INLINE vector high_products(quad a, quad b)
{
    return (vector)wasm_u64x2_extmul_high_u32x4((v128_t)a, (v128_t)b);
}

/* Lane i gets words[index[i] mod 16]. All sixteen are read. */
INLINE vector one_of_16(const uint64_t *words, vector index)
{
    vector out = {0};
    UNROLLED
    for (uint64_t i = 0; i < 16; i++)
        out |= in_all_lanes(words[i]) & (vector)((index & 15) == i);
    return out;
}

#include "crypto/ristretto/karatsuba.h"

#include "crypto/ristretto/lanes.h"

#endif
