/* How the vector engines hold numbers: in words of 52 bits, one to each lane of a vector.
 *
 * A word is stored as a "factor", the form that the instruction set multiplies. Sums of products
 * are signed integers, whose 12 bits above the word hold its carries. */
#ifndef OCTO_ARITH_LANES_WORDS_H
#define OCTO_ARITH_LANES_WORDS_H

#include "arith/engine.h"
#include "arith/lanes/compiler.h"

typedef limb vector __attribute__((vector_size(LANES * LIMB_SIZE), may_alias));
typedef int64_t signed_vector __attribute__((vector_size(LANES * LIMB_SIZE)));

/* A vector at any limb's address. */
typedef limb loose_vector
    __attribute__((vector_size(LANES * LIMB_SIZE), aligned(LIMB_SIZE), may_alias));

enum {
    WORD_BITS = 52,
    TILE = 10,
    LAST = TILE - 1,
    MAX_WORDS = 60,
    MAX_VECTORS = MAX_WORDS / LANES + 1,
};

#define WORD_MASK (((limb)1 << WORD_BITS) - 1)
#define LANE_NUMBERS (*(const loose_vector *)(const limb[MAX_LANES]){0, 1, 2, 3, 4, 5, 6, 7})
#define carry_of(sum) ((vector)((signed_vector)(sum) >> WORD_BITS))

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

INLINE_KERNEL limb word_as_factor(limb word)
{
    return as_factor((vector){word})[0];
}

/* Each product also adds a constant, which costs less to count than to take off at once. */
struct sum {
    vector biased;
    limb bias;
};

#define total(sum) ((sum).biased - (sum).bias)

INLINE_KERNEL void add_low(struct sum *sum, const vector *a, const vector *b)
{
    sum->biased = add_low_product(sum->biased, *a, *b);
    sum->bias += LOW_BIAS;
}

INLINE_KERNEL void add_high(struct sum *sum, const vector *a, const vector *b)
{
    sum->biased = add_high_product(sum->biased, *a, *b);
    sum->bias += HIGH_BIAS;
}

/* Adds ab to two neighbouring sums. */
INLINE_KERNEL void add_product(struct sum *sums, const vector *a, const vector *b)
{
    add_high(&sums[1], a, b);
    add_low(&sums[0], a, b);
}

/* The factor q that makes sum + qn a multiple of 2^52. */
INLINE_KERNEL void find_clearing_word(const struct constants *constants, vector *q,
                                      const vector *sum)
{
    *q = as_factor(add_low_product((vector){0} - LOW_BIAS, as_factor(*sum), constants->k));
}

#endif
