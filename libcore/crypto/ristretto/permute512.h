/* Reading a table of sixteen words with AVX-512, which both engines of eight lanes do. */
#ifndef OCTO_CRYPTO_RISTRETTO_PERMUTE512_H
#define OCTO_CRYPTO_RISTRETTO_PERMUTE512_H

#include <immintrin.h>

#include "crypto/ristretto/vector.h"

/* Lane i gets words[index[i] mod 16]. All sixteen are read. */
INLINE vector one_of_16(const uint64_t *words, vector index)
{
    const __m512i *halves = (const __m512i *)words;
    return (vector)_mm512_permutex2var_epi64(halves[0], (__m512i)index, halves[1]);
}

#endif
