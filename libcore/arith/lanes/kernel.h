/* Montgomery's product of a pair of digits in each lane. Part of operations.h.
 *
 * A digit is an array of vectors: vector i holds word i, of 52 bits, for each of the lanes. Every
 * size of n takes a whole number of tiles of ten words, with at least 8 bits to spare. So digits
 * need only stay below 3n, which products do without any conditional subtraction: the quotient is
 * below 2R, so two products of digits come out below about 18 n^2 / R + 2n, which is under 2.1 n.
 *
 * Products are summed a column of tiles at a time. A tile times a tile spans twenty words, whose
 * sums stay in registers as far as there are enough, and keep their carries until the end.
 *
 * A checked build asserts each of these bounds; see bounds.h. */
#ifndef OCTO_ARITH_LANES_KERNEL_H
#define OCTO_ARITH_LANES_KERNEL_H

#include "arith/lanes/bounds.h"
#include "arith/sizes.h"

/* What to divide by R: the sum of those parts that are not NULL. */
struct dividend {
    const vector *a, *b, *c, *d;  /* ab + cd */
    const vector *root, *doubled; /* root^2, given 2 root as well */
    const vector *addend;
    size_t addend_words;
    const vector *quotient; /* as an earlier division left it */
};

/* Adds the product of `count` words and a tile. A word's row touches eleven sums, so a window of
 * them slides along, which even sixteen registers can hold. */
INLINE_KERNEL void add_rows(struct sum *sums, const vector *words, size_t count, const vector *tile)
{
    vector window[TILE];
    UNROLLED
    for (size_t j = 0; j < TILE; j++)
        window[j] = sums[j].biased;
    EACH_ROW
    for (size_t i = 0; i < count; i++) {
        READ_AFRESH(tile);
        vector word = words[i], sum = window[0];
        UNROLLED
        for (size_t j = 0; j < TILE; j++) {
            vector above = j < LAST ? window[j + 1] : sums[i + TILE].biased;
            above = add_high_product(above, word, tile[j]);
            sum = add_low_product(sum, word, tile[j]);
            if (j == 0)
                sums[i].biased = sum;
            else
                window[j - 1] = sum;
            sum = above;
        }
        window[LAST] = sum;
    }
    UNROLLED
    for (size_t j = 0; j < TILE; j++)
        sums[count + j].biased = window[j];

    UNROLLED
    for (size_t i = 0; i < count + LAST; i++) {
        size_t products = smaller(smaller(i + 1, count), count + LAST - i);
        sums[i].bias += products * LOW_BIAS;
        sums[i + 1].bias += products * HIGH_BIAS;
    }
}

TILE_KERNEL void add_tile_product(struct sum *restrict sums, const vector *a, const vector *b)
{
    add_rows(sums, a, TILE, b);
}

/* A square is the sum of each word times itself and times twice the words below it. Twice those
 * words are the same words of `doubled`, and the bit that doubling moved into the word's own
 * place. */
TILE_KERNEL void add_tile_square(struct sum *restrict sums, const vector *root,
                                 const vector *doubled)
{
    UNROLLED
    for (size_t i = 0; i < TILE; i++) {
        sums[2 * i].biased += as_integer(root[i]) & -(as_integer(doubled[i]) & 1);
        UNROLLED
        for (size_t j = 0; j < i; j++)
            add_product(&sums[i + j], &root[i], &doubled[j]);
        add_product(&sums[2 * i], &root[i], &root[i]);
    }
}

/* Finds the tile of the quotient that clears the low sums, and adds its product by n's first tile.
 *
 * Montgomery clears a word s by adding qn, for q = sk mod 2^52 and k = -1/n. But then each word
 * waits for two products in a row. Adding skn clears it too, and as kn = 2^52 m - 1, that is just
 * sm in the words above. It is up to 2^52 times more, so a tile's last word is cleared the usual
 * way, which keeps the tile's quotient below twice the usual bound. `quotient` gets nine s and one
 * q. */
TILE_KERNEL void clear_tile(struct sum *restrict sums, vector *quotient,
                            const struct constants *constants)
{
    UNROLLED
    for (size_t i = 0; i < LAST; i++) {
        vector sum = total(sums[i]), s = quotient[i] = as_factor(sum);
        sums[i + 1].biased += carry_of(sum);
        add_rows(sums + i + 1, &s, 1, constants->m);
    }
    vector q, last = total(sums[LAST]);
    find_clearing_word(constants, &q, &last);
    quotient[LAST] = q;
    add_rows(sums + LAST, &q, 1, constants->n);
    last = total(sums[LAST]);
    sums[TILE].biased += carry_of(last);
    CHECK_BOUND(word_cleared_var(&last, LANES));
    CHECK_BOUND(quotient_tile_fits_var(constants, quotient));
}

/* Adds the product of such a tile of the quotient and a later tile of n. */
TILE_KERNEL void add_quotient_product(struct sum *restrict sums, const vector *quotient,
                                      const vector *m, const vector *n)
{
    add_rows(sums + 1, quotient, LAST, m);
    add_rows(sums + LAST, &quotient[LAST], 1, n);
}

/* Adds the number that such a tile stands for. */
INLINE_KERNEL void add_quotient(struct sum *sums, const vector *quotient, const vector *k)
{
    UNROLLED
    for (size_t i = 0; i < LAST; i++)
        add_product(sums + i, &quotient[i], k);
    sums[LAST].biased += as_integer(quotient[LAST]);
}

INLINE_KERNEL void emit_tile(struct sum *sums, vector *out)
{
    UNROLLED
    for (size_t i = 0; i < TILE; i++) {
        vector sum = total(sums[i]);
        out[i] = as_factor(sum & WORD_MASK);
        sums[i + 1].biased += carry_of(sum);
    }
}

/* Finds q and out with x + q n = out R. They may overwrite x: a tile of either is written only
 * when no later column reads that tile. */
INLINE_KERNEL void divide_by_r(const struct constants *constants, vector *out, vector *q,
                               struct dividend x)
{
    size_t words = constants->words;
    struct sum sums[2 * TILE];
    UNROLLED
    for (size_t i = 0; i < 2 * TILE; i++)
        sums[i] = (struct sum){{0}, 0};

    for (size_t column = 0; column < 2 * words; column += TILE) {
        bool lower = column < words;
        size_t first = lower ? 0 : column + TILE - words, end = lower ? column + TILE : words;
        if (column < x.addend_words) {
            UNROLLED
            for (size_t i = 0; i < TILE; i++)
                sums[i].biased += as_integer(x.addend[column + i]);
        }
        if (lower && x.quotient)
            add_quotient(sums, x.quotient + column, &constants->k);
        for (size_t i = first; x.a && i < end; i += TILE)
            add_tile_product(sums, x.a + i, x.b + column - i);
        for (size_t i = first; x.c && i < end; i += TILE)
            add_tile_product(sums, x.c + i, x.d + column - i);
        for (size_t i = first; x.root && 2 * i < column && i < end; i += TILE)
            add_tile_product(sums, x.doubled + i, x.root + column - i);
        if (x.root && column % (2 * TILE) == 0)
            add_tile_square(sums, x.root + column / 2, x.doubled + column / 2);
        for (size_t i = first; i < smaller(column, words); i += TILE)
            add_quotient_product(sums, q + i, constants->m + column - i, constants->n + column - i);

        if (lower)
            clear_tile(sums, q + column, constants);
        else
            emit_tile(sums, out + column - words);
        CHECK_BOUND(sums_fit_var(sums, 2 * TILE, SUM_BITS));
        UNROLLED
        for (size_t i = 0; i < TILE; i++) {
            sums[i] = sums[TILE + i];
            sums[TILE + i] = (struct sum){{0}, 0};
        }
    }
    CHECK_BOUND(sums_fit_var(sums, TILE, 0)); /* nothing is carried out of the last word */
    CHECK_BOUND(lanes_below_3n_var(constants, out));
}

#endif
