/* Montgomery's product of eight pairs of digits at once. Part of operations.h.
 *
 * A digit is an array of vectors: vector i holds word i, of 52 bits, for each of eight lanes. Every
 * size of n takes a whole number of tiles of ten words, with at least 8 bits to spare. So digits
 * need only stay below 3n, which products do without any conditional subtraction: the quotient is
 * below 2R, so two products of digits come out below about 18 n^2 / R + 2n, which is under 2.1 n.
 *
 * Products are summed a column of tiles at a time. A tile times a tile spans twenty words, whose
 * sums stay in registers, and the 12 bits above each word hold its carries until the end.
 *
 * A checked build asserts each of these bounds; see bounds.h. */
#ifndef OCTO_ARITH_IFMA_KERNEL_H
#define OCTO_ARITH_IFMA_KERNEL_H

#include "arith/ifma/bounds.h"
#include "arith/sizes.h"

/* What to divide by R: the sum of those parts that are not NULL. */
struct dividend {
    const vector *a, *b, *c, *d;  /* ab + cd */
    const vector *root, *doubled; /* root^2, given 2 root as well */
    const vector *addend;
    size_t addend_words;
    const vector *quotient; /* as an earlier division left it */
};

INLINE_KERNEL void add_product(vector *sums, const vector *a, const vector *b)
{
    sums[0] = add_low_product(sums[0], *a, *b);
    sums[1] = add_high_product(sums[1], *a, *b);
}

INLINE_KERNEL void add_row(vector *sums, const vector *word, const vector *tile)
{
    UNROLLED
    for (size_t j = 0; j < TILE; j++)
        sums[j] = add_low_product(sums[j], *word, tile[j]);
    UNROLLED
    for (size_t j = 0; j < TILE; j++)
        sums[j + 1] = add_high_product(sums[j + 1], *word, tile[j]);
}

INLINE_KERNEL void add_tile_product(vector *sums, const vector *a, const vector *b)
{
    UNROLLED
    for (size_t i = 0; i < TILE; i++)
        add_row(sums + i, &a[i], b);
}

/* A square is the sum of each word times itself and times twice the words below it. Twice those
 * words are the same words of `doubled`, and the bit that doubling moved into the word's own
 * place. */
INLINE_KERNEL void add_tile_square(vector *sums, const vector *root, const vector *doubled)
{
    UNROLLED
    for (size_t i = 0; i < TILE; i++) {
        sums[2 * i] += root[i] & -(doubled[i] & 1);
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
INLINE_KERNEL void clear_tile(vector *sums, vector *quotient, const struct constants *constants)
{
    UNROLLED
    for (size_t i = 0; i < LAST; i++) {
        vector s = quotient[i] = sums[i];
        add_row(sums + i + 1, &s, constants->m);
        sums[i + 1] += s >> WORD_BITS;
    }
    vector q = quotient[LAST] = add_low_product((vector){0}, sums[LAST], constants->k);
    add_row(sums + LAST, &q, constants->n);
    sums[TILE] += sums[LAST] >> WORD_BITS;
    CHECK_BOUND(word_cleared_var(&sums[LAST], LANES));
    CHECK_BOUND(quotient_tile_fits_var(constants, quotient));
}

/* Adds the product of such a tile of the quotient and a later tile of n. */
INLINE_KERNEL void add_quotient_product(vector *sums, const vector *quotient, const vector *m,
                                        const vector *n)
{
    UNROLLED
    for (size_t i = 0; i < LAST; i++)
        add_row(sums + i + 1, &quotient[i], m);
    add_row(sums + LAST, &quotient[LAST], n);
}

/* Adds the number that such a tile stands for. */
INLINE_KERNEL void add_quotient(vector *sums, const vector *quotient, const vector *k)
{
    UNROLLED
    for (size_t i = 0; i < LAST; i++)
        add_product(sums + i, &quotient[i], k);
    sums[LAST] += quotient[LAST];
}

INLINE_KERNEL void emit_tile(vector *sums, vector *out)
{
    UNROLLED
    for (size_t i = 0; i < TILE; i++) {
        out[i] = sums[i] & WORD_MASK;
        sums[i + 1] += sums[i] >> WORD_BITS;
    }
}

/* Finds q and out with x + q n = out R. They may overwrite x: a tile of either is written only
 * when no later column reads that tile. */
INLINE_KERNEL void divide_by_r(const struct constants *constants, vector *out, vector *q,
                               struct dividend x)
{
    size_t words = constants->words;
    vector sums[2 * TILE];
    UNROLLED
    for (size_t i = 0; i < 2 * TILE; i++)
        sums[i] = (vector){0};

    for (size_t column = 0; column < 2 * words; column += TILE) {
        bool lower = column < words;
        size_t first = lower ? 0 : column + TILE - words, end = lower ? column + TILE : words;
        if (column < x.addend_words) {
            UNROLLED
            for (size_t i = 0; i < TILE; i++)
                sums[i] += x.addend[column + i];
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
        CHECK_BOUND(lanes_fit_var(sums, 2 * TILE, SUM_BITS));
        UNROLLED
        for (size_t i = 0; i < TILE; i++) {
            sums[i] = sums[TILE + i];
            sums[TILE + i] = (vector){0};
        }
    }
    CHECK_BOUND(lanes_fit_var(sums, TILE, 0)); /* nothing is carried out of the last word */
    CHECK_BOUND(lanes_below_3n_var(constants, out));
}

#endif
