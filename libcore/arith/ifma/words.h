/* How the IFMA engine holds numbers: in words of 52 bits, eight to a vector. */
#ifndef OCTO_ARITH_IFMA_WORDS_H
#define OCTO_ARITH_IFMA_WORDS_H

#include "arith/engine.h"

typedef limb vector __attribute__((vector_size(64), may_alias));

enum {
    LANES = 8,
    WORD_BITS = 52,
    TILE = 10,
    LAST = TILE - 1,
    MAX_WORDS = 60,
    MAX_VECTORS = MAX_WORDS / LANES + 1,
};

#define WORD_MASK (((limb)1 << WORD_BITS) - 1)
#define INLINE_KERNEL KERNEL __attribute__((always_inline)) static inline

struct constants {
    vector n[MAX_WORDS + 1], m[MAX_WORDS], k; /* the same in every lane; see clear_tile */
    vector entry[2 * MAX_WORDS];  /* a product by this brings a number into Montgomery form */
    vector n_across[MAX_VECTORS]; /* a word in each lane, then zeros */
    size_t words;
};

static inline size_t words_in_digit(const struct modulus *modulus)
{
    return ((const struct constants *)modulus->constants)->words;
}

#endif
