/* Moves packs in and out of the lanes, and defines the engine whose name is ENGINE. The processors
 * that have these vectors are little-endian, as encodings and scalars are. */
#ifndef OCTO_CRYPTO_RISTRETTO_LANES_H
#define OCTO_CRYPTO_RISTRETTO_LANES_H

#include <string.h>

#include "crypto/ristretto/encoding.h"
#include "crypto/ristretto/engine.h"
#include "crypto/ristretto/products.h"

enum {
    ELEMENT_WORDS = 4 * STORED_WORDS
};

/* Lane i gets the first `width` words of item i, or of the last. */
INLINE void gather(vector *words, size_t width, const void *items, size_t size, size_t count)
{
    for (size_t lane = 0; lane < LANES; lane++) {
        const uint8_t *item = (const uint8_t *)items + (lane < count ? lane : count - 1) * size;
        for (size_t i = 0; i < width; i++)
            memcpy((uint8_t *)&words[i] + 8 * lane, item + 8 * i, 8);
    }
}

INLINE void scatter(void *items, size_t size, size_t count, const vector *words, size_t width)
{
    for (size_t lane = 0; lane < count; lane++)
        for (size_t i = 0; i < width; i++)
            memcpy((uint8_t *)items + lane * size + 8 * i, (const uint8_t *)&words[i] + 8 * lane,
                   8);
}

KERNEL void load_pack(struct extended *P, struct elements pack)
{
    vector words[ELEMENT_WORDS];
    gather(words, ELEMENT_WORDS, pack.at, sizeof *pack.at, pack.count);
    field_load(P->X, words);
    field_load(P->Y, words + STORED_WORDS);
    field_load(P->Z, words + 2 * STORED_WORDS);
    field_load(P->T, words + 3 * STORED_WORDS);
}

KERNEL void store_pack(struct elements pack, const struct extended *P)
{
    vector words[ELEMENT_WORDS];
    field_store(words, P->X);
    field_store(words + STORED_WORDS, P->Y);
    field_store(words + 2 * STORED_WORDS, P->Z);
    field_store(words + 3 * STORED_WORDS, P->T);
    scatter(pack.at, sizeof *pack.at, pack.count, words, ELEMENT_WORDS);
}

KERNEL void load_digits(struct digit digits[DIGITS], struct scalars pack)
{
    vector words[FIELD_WORDS];
    gather(words, FIELD_WORDS, pack.at, sizeof *pack.at, pack.count);
    recode(digits, words);
    sodium_memzero(words, sizeof words);
}

KERNEL uint64_t pack_decode(struct elements out, const struct point *in)
{
    vector words[FIELD_WORDS];
    struct extended P;
    gather(words, FIELD_WORDS, in, sizeof *in, out.count);
    vector valid = decode_point(&P, words);
    store_pack(out, &P);

    uint64_t all = UINT64_MAX;
    for (size_t lane = 0; lane < LANES; lane++)
        all &= valid[lane];
    return all;
}

KERNEL void pack_encode(struct point *out, struct elements in)
{
    vector words[FIELD_WORDS];
    struct extended P;
    load_pack(&P, in);
    encode_point(words, &P);
    scatter(out, sizeof *out, in.count, words, FIELD_WORDS);
}

/* One inversion serves all the packs (Montgomery's trick). */
KERNEL void chunk_encode_doubles(struct point *out, struct elements in)
{
    struct {
        struct doubled D;
        field divisor, before; /* the product of all earlier divisors */
        vector identity;
    } packs[CURVE_CHUNK / LANES];
    field all, inverse;
    size_t count = (in.count + LANES - 1) / LANES;

    field_set(all, 1);
    for (size_t i = 0; i < count; i++) {
        struct extended P;
        load_pack(&P, elements_slice(in, i * LANES, in.count - i * LANES));
        make_doubled(&packs[i].D, &P);
        packs[i].identity = doubled_divisor(packs[i].divisor, &packs[i].D);
        field_copy(packs[i].before, all);
        field_mul(all, all, packs[i].divisor);
    }
    field_invert(all, all);
    for (size_t i = count; i-- > 0;) {
        vector words[FIELD_WORDS];
        field_mul(inverse, all, packs[i].before);
        field_mul(all, all, packs[i].divisor);
        encode_doubled(words, &packs[i].D, inverse);
        for (size_t k = 0; k < FIELD_WORDS; k++)
            words[k] &= ~packs[i].identity;
        size_t left = in.count - i * LANES;
        scatter(out + i * LANES, sizeof *out, left < LANES ? left : LANES, words, FIELD_WORDS);
    }
    sodium_memzero(packs, count * sizeof *packs);
}

KERNEL void pack_add(struct elements out, struct elements a, struct elements b, bool subtract)
{
    struct extended P, Q;
    struct addend addend;
    load_pack(&P, a);
    load_pack(&Q, b);
    make_addend(&addend, &Q);
    addend_negate_if(&addend, -in_all_lanes(subtract));
    add_point(&P, &addend, Q.Z);
    store_pack(out, &P);
}

KERNEL void pack_mul(struct elements out, struct scalars factors, struct elements bases)
{
    struct digit digits[DIGITS];
    struct extended P;
    load_digits(digits, factors);
    load_pack(&P, bases);
    multiply(&P, digits);
    store_pack(out, &P);
    sodium_memzero(digits, sizeof digits);
}

static size_t pack_table_size(bool shared)
{
    return ROWS * (shared ? sizeof(struct shared_row) : sizeof(struct row));
}

KERNEL void pack_table_fill(void *table, bool shared, struct elements bases)
{
    struct extended P;
    load_pack(&P, bases);
    fill_table(table, shared, &P);
}

KERNEL void pack_table_mul(struct elements out, struct scalars factors, size_t bits,
                           const void *table, bool shared)
{
    struct digit digits[DIGITS];
    struct extended P;
    load_digits(digits, factors);
    multiply_by_table(&P, digits, bits, table, shared);
    store_pack(out, &P);
    sodium_memzero(digits, sizeof digits);
}

const struct curve_engine ENGINE = {
    .lanes = LANES,
    .table_pays = 6 * LANES,
    .decode = pack_decode,
    .encode = pack_encode,
    .encode_doubles = chunk_encode_doubles,
    .add = pack_add,
    .mul = pack_mul,
    .table_size = pack_table_size,
    .table_fill = pack_table_fill,
    .table_mul = pack_table_mul,
};

#endif
