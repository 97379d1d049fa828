/* Multiplying points by scalars, a product in each lane.
 *
 * A scalar is written in 51 digits from -16 to 15, base 32. A row holds the multiples 1 to 16 of
 * some point, and every digit reads all of one. With no table, a product has one row, and doubles
 * five times between digits. A table has a row for every third digit, so a product goes through it
 * three times and doubles only ten times in all. */
#ifndef OCTO_CRYPTO_RISTRETTO_PRODUCTS_H
#define OCTO_CRYPTO_RISTRETTO_PRODUCTS_H

#include <sodium.h>

#include "crypto/ristretto/edwards.h"

enum {
    DIGIT_BITS = 5,
    MULTIPLES = 1 << (DIGIT_BITS - 1),
    PASSES = 3,
    ROWS = 17,
    DIGITS = ROWS * PASSES,
    ADDEND_WORDS = 3 * STORED_WORDS
};

/* Each lane has its own point. */
struct row {
    vector words[MULTIPLES][ADDEND_WORDS];
};

/* All lanes have the same point. */
struct shared_row {
    _Alignas(64) uint64_t words[ADDEND_WORDS][MULTIPLES];
};

struct digit {
    vector size, negative; /* from 0 to 16, and a mask */
};

/* A scalar below 2^(5n - 2) has no digits but the first n. */
KERNEL void recode(struct digit digits[DIGITS], const vector scalar[FIELD_WORDS])
{
    vector borrowed = {0};
    for (size_t i = 0; i < DIGITS; i++) {
        vector value = bits_at(scalar, DIGIT_BITS * i, DIGIT_BITS) + borrowed;
        borrowed = (value + MULTIPLES) >> DIGIT_BITS;
        digits[i].negative = -borrowed;
        digits[i].size = blend(-borrowed, 2 * MULTIPLES - value, value);
    }
}

INLINE void addend_store(vector words[ADDEND_WORDS], const struct addend *Q)
{
    field_store(words, Q->sum);
    field_store(words + STORED_WORDS, Q->difference);
    field_store(words + 2 * STORED_WORDS, Q->product);
}

INLINE void addend_load(struct addend *Q, const vector words[ADDEND_WORDS])
{
    field_load(Q->sum, words);
    field_load(Q->difference, words + STORED_WORDS);
    field_load(Q->product, words + 2 * STORED_WORDS);
}

/* From what a row gave, which is all zeros for the digit 0, to the digit's multiple. */
INLINE void finish_reading(struct addend *Q, const vector words[ADDEND_WORDS],
                           const struct digit *digit)
{
    vector one_if_none = equal_mask(digit->size, 0) & 1;
    addend_load(Q, words);
    Q->sum[0] |= one_if_none;
    Q->difference[0] |= one_if_none;
    addend_negate_if(Q, digit->negative);
}

KERNEL void read_row(struct addend *Q, const struct row *row, const struct digit *digit)
{
    vector words[ADDEND_WORDS] = {0};
    for (size_t m = 0; m < MULTIPLES; m++) {
        vector wanted = equal_mask(digit->size, m + 1);
        UNROLLED
        for (size_t i = 0; i < ADDEND_WORDS; i++)
            words[i] |= row->words[m][i] & wanted;
    }
    finish_reading(Q, words, digit);
}

KERNEL void read_shared_row(struct addend *Q, const struct shared_row *row,
                            const struct digit *digit)
{
    vector words[ADDEND_WORDS], some = ~equal_mask(digit->size, 0);
    UNROLLED
    for (size_t i = 0; i < ADDEND_WORDS; i++)
        words[i] = one_of_16(row->words[i], digit->size - 1) & some;
    finish_reading(Q, words, digit);
}

/* Fills a row and its Z with the multiples of P, and leaves the last of them in P. */
KERNEL void fill_row(struct row *row, field Z[MULTIPLES], struct extended *P)
{
    struct addend first, next;
    make_addend(&first, P);
    addend_store(row->words[0], &first);
    field_copy(Z[0], P->Z);
    for (size_t m = 1; m < MULTIPLES; m++) {
        add_point(P, &first, Z[0]);
        make_addend(&next, P);
        addend_store(row->words[m], &next);
        field_copy(Z[m], P->Z);
    }
}

/* Divides each multiple by its Z, with one inversion for all (Montgomery's trick). */
KERNEL void normalise_row(struct row *row, field Z[MULTIPLES])
{
    field before[MULTIPLES + 1], inverse, Z_inverse;
    struct addend Q;
    field_set(before[0], 1);
    for (size_t m = 0; m < MULTIPLES; m++)
        field_mul(before[m + 1], before[m], Z[m]);
    field_invert(inverse, before[MULTIPLES]);
    for (size_t m = MULTIPLES; m-- > 0;) {
        field_mul(Z_inverse, inverse, before[m]);
        field_mul(inverse, inverse, Z[m]);
        addend_load(&Q, row->words[m]);
        field_mul(Q.sum, Q.sum, Z_inverse);
        field_mul(Q.difference, Q.difference, Z_inverse);
        field_mul(Q.product, Q.product, Z_inverse);
        addend_store(row->words[m], &Q);
    }
}

/* P *= scalar */
KERNEL void multiply(struct extended *P, const struct digit digits[DIGITS])
{
    struct row row;
    field Z[MULTIPLES], Q_Z;
    struct addend Q;
    fill_row(&row, Z, P);
    set_identity(P);
    for (size_t i = DIGITS; i-- > 0;) {
        read_row(&Q, &row, &digits[i]);
        field_set(Q_Z, 1);
        for (size_t m = 0; m < MULTIPLES; m++)
            field_blend(Q_Z, equal_mask(digits[i].size, m + 1), Z[m], Q_Z);
        add_point(P, &Q, Q_Z);
        if (i > 0)
            double_point(P, DIGIT_BITS);
    }
    sodium_memzero(&Q, sizeof Q);
}

/* Row r is for 32^(3r) P. This uses P up. */
KERNEL void fill_table(void *table, bool shared, struct extended *P)
{
    struct row scratch;
    field Z[MULTIPLES];
    for (size_t r = 0; r < ROWS; r++) {
        struct row *row = shared ? &scratch : (struct row *)table + r;
        fill_row(row, Z, P);
        normalise_row(row, Z);
        double_point(P, PASSES * DIGIT_BITS - (DIGIT_BITS - 1));
        for (size_t m = 0; shared && m < MULTIPLES; m++)
            for (size_t i = 0; i < ADDEND_WORDS; i++)
                ((struct shared_row *)table)[r].words[i][m] = row->words[m][i][0];
    }
}

/* P = scalar * the table's point, for a scalar below 2^bits. */
KERNEL void multiply_by_table(struct extended *P, const struct digit digits[DIGITS], size_t bits,
                              const void *table, bool shared)
{
    size_t used = (bits + 2 + DIGIT_BITS - 1) / DIGIT_BITS;
    struct addend Q;
    set_identity(P);
    for (size_t pass = PASSES; pass-- > 0;) {
        for (size_t i = pass; i < used && i < DIGITS; i += PASSES) {
            if (shared)
                read_shared_row(&Q, (const struct shared_row *)table + i / PASSES, &digits[i]);
            else
                read_row(&Q, (const struct row *)table + i / PASSES, &digits[i]);
            add_point(P, &Q, NULL);
        }
        if (pass > 0)
            double_point(P, DIGIT_BITS);
    }
    sodium_memzero(&Q, sizeof Q);
}

#endif
