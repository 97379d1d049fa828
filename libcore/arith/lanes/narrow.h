/* One Montgomery product, with its words spread across the lanes. Part of operations.h.
 *
 * It does less work in a cycle than a full pack does, but a lone chain of squarings has nothing to
 * fill a pack with. Each step takes one word of b, clears the lowest sum and moves the rest down a
 * lane. A step mostly waits for the one before, so the two digits advance side by side. */
#ifndef OCTO_ARITH_LANES_NARROW_H
#define OCTO_ARITH_LANES_NARROW_H

#include <string.h>

#include "arith/lanes/kernel.h"

/* One digit, followed by zeros. */
union row {
    vector vectors[MAX_VECTORS];
    limb words[MAX_VECTORS * LANES];
};

INLINE_KERNEL void clear_row(struct sum *row, size_t vectors)
{
    UNROLLED
    for (size_t i = 0; i < vectors; i++)
        row[i] = (struct sum){{0}, 0};
}

INLINE_KERNEL void read_row(union row *row, const limb *digit, size_t words)
{
    row->vectors[words / LANES] = (vector){0};
    memcpy(row->words, digit, words * LIMB_SIZE);
}

/* Adds the part of ab that joins the sums at a step: the low halves of a times that step's word of
 * b, and the high halves of a times the word before. */
INLINE_KERNEL void add_step_products(struct sum *incoming, const union row *a, const union row *b,
                                     size_t step, size_t vectors)
{
    vector word = (vector){0} + b->words[step];
    vector before = (vector){0} + (step > 0 ? b->words[step - 1] : 0);
    UNROLLED
    for (size_t i = 0; i < vectors; i++) {
        add_low(&incoming[i], &a->vectors[i], &word);
        add_high(&incoming[i], &a->vectors[i], &before);
    }
}

/* Sets `incoming` to that part of a0 b1 + a1 b0, which in a square is twice the first. */
INLINE_KERNEL void set_cross_products(struct sum *incoming, const union row *a, const union row *b,
                                      bool square, size_t step, size_t vectors)
{
    clear_row(incoming, vectors);
    add_step_products(incoming, &a[0], &b[1], step, vectors);
    if (square) {
        UNROLLED
        for (size_t i = 0; i < vectors; i++)
            incoming[i] = (struct sum){2 * incoming[i].biased, 2 * incoming[i].bias};
    } else {
        add_step_products(incoming, &a[1], &b[0], step, vectors);
    }
}

/* sums = (sums + q n) / 2^52 + incoming, for the word q that makes the division exact. That word
 * is left in the first lane of `q`. */
INLINE_KERNEL void divide_by_word(const struct constants *constants, struct sum *sums, vector *q,
                                  struct sum *incoming, size_t vectors)
{
    const vector zero = {0}, first = {GMP_NUMB_MAX}, *n = constants->n_across;
    vector word, lowest = total(sums[0]), cleared[MAX_VECTORS + 1];
    find_clearing_word(constants, &word, &lowest);
    *q = as_integer(word) & first;

    /* The carry out of the first lane need not wait for the word to reach the others. */
    struct sum early = sums[0];
    add_low(&early, &n[0], &word);
    incoming[0].biased += carry_of(total(early)) & first;

    word = permute(word, zero, zero);
    UNROLLED
    for (size_t i = 0; i < vectors; i++) {
        add_high(&incoming[i], &n[i], &word);
        add_low(&sums[i], &n[i], &word);
        cleared[i] = total(sums[i]);
    }
    cleared[vectors] = zero;
    CHECK_BOUND(word_cleared_var(cleared, 1));
    CHECK_BOUND(sums_fit_var(sums, vectors, SUM_BITS));
    UNROLLED
    for (size_t i = 0; i < vectors; i++)
        sums[i] = (struct sum){shift_down(cleared[i], cleared[i + 1]) + incoming[i].biased,
                               incoming[i].bias};
}

INLINE_KERNEL void write_row(limb *digit, const struct sum *sums, size_t words)
{
    union row row;
    size_t vectors = divide_up(words, LANES);
    CHECK_BOUND(sums_fit_var(sums, vectors, SUM_BITS));
    UNROLLED
    for (size_t i = 0; i < vectors; i++)
        row.vectors[i] = total(sums[i]);
    int64_t carry = 0;
    UNROLLED
    for (size_t i = 0; i < words; i++) {
        carry += (int64_t)row.words[i];
        digit[i] = word_as_factor((limb)carry & WORD_MASK);
        carry >>= WORD_BITS;
    }
    CHECK_BOUND(carry == 0);
}

/* `words` is a constant at each call, so that the sums stay in registers. */
INLINE_KERNEL void multiply_across(const struct modulus *modulus, limb *out, const limb *a,
                                   const limb *b, size_t words)
{
    CHECK_BOUND(words == words_in_digit(modulus));
    CHECK_BOUND(single_below_3n_var(modulus, a));
    CHECK_BOUND(single_below_3n_var(modulus, b));
    size_t vectors = divide_up(words, LANES);
    bool two_digits = modulus->digits == 2;
    union row x[2], y[2];
    struct sum low[MAX_VECTORS], high[MAX_VECTORS], incoming[MAX_VECTORS];
    vector q;
    read_row(&x[0], a, words);
    read_row(&y[0], b, words);
    read_row(&x[1], two_digits ? a + words : a, words);
    read_row(&y[1], two_digits ? b + words : b, words);
    clear_row(low, vectors);
    add_step_products(low, &x[0], &y[0], 0, vectors);
    set_cross_products(high, x, y, a == b, 0, vectors);

    for (size_t step = 1; step <= words; step++) {
        clear_row(incoming, vectors);
        add_step_products(incoming, &x[0], &y[0], step, vectors);
        divide_by_word(modulus->constants, low, &q, incoming, vectors);
        if (two_digits) {
            high[0].biased += q;
            set_cross_products(incoming, x, y, a == b, step, vectors);
            divide_by_word(modulus->constants, high, &q, incoming, vectors);
        }
    }
    write_row(out, low, words);
    if (two_digits)
        write_row(out + words, high, words);
    CHECK_BOUND(single_below_3n_var(modulus, out));
}

KERNEL static void narrow_mul(const struct modulus *modulus, limb *out, const limb *a,
                              const limb *b)
{
    switch (words_in_digit(modulus)) {
    case 10:
        multiply_across(modulus, out, a, b, 10);
        break;
    case 20:
        multiply_across(modulus, out, a, b, 20);
        break;
    case 30:
        multiply_across(modulus, out, a, b, 30);
        break;
    case 40:
        multiply_across(modulus, out, a, b, 40);
        break;
    default:
        multiply_across(modulus, out, a, b, MAX_WORDS);
    }
}

static void narrow_sqr(const struct modulus *modulus, limb *out, const limb *a)
{
    narrow_mul(modulus, out, a, a);
}

#endif
