/* The generators, and Pedersen commitments over them. */
#include "crypto/commitment.h"

#include <string.h>

#include "base/secret.h"

/* tests/unit/curve.c derives these again. */
const struct generator H = {"H", {{0xe2, 0xf2, 0xae, 0x0a, 0x6a, 0xbc, 0x4e, 0x71, 0xa8, 0x84, 0xa9,
                                   0x61, 0xc5, 0x00, 0x51, 0x5f, 0x58, 0xe3, 0x0b, 0x6a, 0xa5, 0x82,
                                   0xdd, 0x8d, 0xb6, 0xa6, 0x59, 0x45, 0xe0, 0x8d, 0x2d, 0x76}}};
const struct generator G_sum = {"G_sum",
                                {{0x00, 0x32, 0xda, 0x13, 0xef, 0x69, 0xf7, 0xc3, 0xff, 0x43, 0xd1,
                                  0x31, 0xf2, 0x03, 0x4a, 0x0b, 0xc0, 0xd0, 0x96, 0x28, 0xe9, 0xb3,
                                  0x85, 0xfc, 0x58, 0x1d, 0xaf, 0x08, 0x52, 0x91, 0xa6, 0x2a}}};
const struct generator G_count = {
    "G_count", {{0x8c, 0x79, 0x1f, 0x95, 0x3c, 0xf3, 0x48, 0x1d, 0x04, 0x48, 0x43,
                 0x58, 0xfa, 0xdc, 0x83, 0x5e, 0x4e, 0x63, 0x0b, 0xfa, 0xb2, 0xdc,
                 0x5c, 0xb8, 0xa5, 0xdb, 0x60, 0x04, 0xae, 0x85, 0x02, 0x0c}}};
const struct generator G_sq = {"G_sq",
                               {{0x00, 0x70, 0x49, 0xa5, 0xc0, 0x62, 0xce, 0x98, 0x80, 0x66, 0xa6,
                                 0xc5, 0x8b, 0xb5, 0xa7, 0x7f, 0x1e, 0xf8, 0x7e, 0x85, 0x25, 0x05,
                                 0xc2, 0xa8, 0x5f, 0xe6, 0x7f, 0x97, 0x2b, 0xdb, 0x71, 0x3c}}};

const struct generator G_instalment = {
    "G_instalment", {{0x70, 0x54, 0xf5, 0x5b, 0x50, 0xf3, 0xd0, 0x3b, 0x23, 0xea, 0x06,
                      0xfe, 0x70, 0x62, 0xda, 0x84, 0xfd, 0xfb, 0xfa, 0x2f, 0x05, 0x67,
                      0xec, 0xbf, 0x38, 0x35, 0xe1, 0x9c, 0x2f, 0x71, 0xa6, 0x49}}};
const struct generator G_arrears = {
    "G_arrears", {{0x2a, 0xdd, 0xfa, 0x7b, 0x28, 0x9f, 0x2b, 0xb4, 0x12, 0x76, 0x8e,
                   0x51, 0xb8, 0xc4, 0xe3, 0xe7, 0xe8, 0xe8, 0x2d, 0x53, 0x61, 0x5b,
                   0xa1, 0x22, 0x19, 0x78, 0x86, 0xa4, 0x4a, 0x7b, 0x93, 0x11}}};

#define GENERATOR_OF(id, name, ...) &G_##name,

const struct generator *figure_generator(enum figure figure)
{
    static const struct generator *const generators[FIGURES] = {FIGURE_ROWS(GENERATOR_OF)};
    return generators[figure];
}

struct point generator_mul(struct scalar factor, const struct generator *generator)
{
    return generator == &H ? point_mul_base(factor) : point_mul(factor, generator->point);
}

struct point commit(const struct generator *generator, uint128 value, struct scalar blinding)
{
    return point_add(generator_mul(scalar_from_uint(value), generator), point_mul_base(blinding));
}

/* NULL for a generator that is not one of this file's. */
static const struct table *kept_table(const struct generator *generator)
{
    static const struct generator *const lasting[] = {&H, &G_sq, FIGURE_ROWS(GENERATOR_OF)};
    static const struct table *tables[COUNT_OF(lasting)];
    static struct arena kept;
    const struct table *table = NULL;

#pragma omp critical(kept_tables)
    for (size_t i = 0; i < COUNT_OF(lasting); i++)
        if (generator == lasting[i]) {
            if (!tables[i])
                tables[i] = table_new(&kept, elements_decode(&kept, &generator->point, 1));
            table = tables[i];
        }
    return table;
}

struct elements generator_multiples(struct arena *arena, struct scalars factors, size_t bits,
                                    const struct generator *generator)
{
    const struct table *table = kept_table(generator);
    return table ? table_mul(arena, factors, bits, table)
                 : elements_mul(arena, factors, elements_decode(arena, &generator->point, 1));
}

struct elements multiples_of_H(struct arena *arena, const struct scalar *factors, size_t count)
{
    return generator_multiples(arena, SCALARS(factors, count), SCALAR_BITS, &H);
}

/* C[i] + values[i] * G, for values below 2^bits. */
static struct elements plus(struct arena *arena, struct elements C, const struct scalar *values,
                            size_t count, size_t bits, const struct generator *G)
{
    return elements_add(arena, C, generator_multiples(arena, SCALARS(values, count), bits, G));
}

static struct elements commit_to_balances(struct arena *arena, const struct figure_values *debts,
                                          size_t count)
{
    struct scalar *x = arena_new(arena, 2 * count, sizeof *x), *squares = x + count;
    for (size_t i = 0; i < count; i++) {
        x[i] = scalar_from_uint(debts[i].of[FIGURE_SUM]);
        squares[i] = scalar_from_uint((uint128)debts[i].of[FIGURE_SUM] * debts[i].of[FIGURE_SUM]);
    }
    struct elements C = elements_decode(arena, &G_count.point, 1);
    C = plus(arena, C, x, count, 64, &G_sum);
    return plus(arena, C, squares, count, 128, &G_sq);
}

static struct elements commit_to_debts(struct arena *arena, const struct figure_values *debts,
                                       size_t count)
{
    struct scalar *x = arena_new(arena, count, sizeof *x);
    uint64_t *n = arena_new(arena, count, sizeof *n);
    for (size_t i = 0; i < count; i++) {
        x[i] = scalar_from_uint(debts[i].of[FIGURE_SUM]);
        n[i] = ~mask_equal(debts[i].of[FIGURE_SUM], 0);
    }
    struct elements C = generator_multiples(arena, SCALARS(x, count), 64, &G_sum);
    C = elements_add_if(arena, C, n, G_count.point);
    FOR_EACH_FIGURE (figure, OPTIONAL_FIGURES) {
        for (size_t i = 0; i < count; i++)
            x[i] = scalar_from_uint(debts[i].of[figure]);
        C = plus(arena, C, x, count, 64, figure_generator(figure));
    }
    return C;
}

void commitments_prepare(struct point *out, bool live, const struct figure_values *debts,
                         size_t count)
{
#pragma omp parallel for if (count > CURVE_CHUNK)
    for (size_t i = 0; i < count; i += CURVE_CHUNK) {
        ARENA(arena);
        size_t length = chunk_length(i, count);
        elements_encode(out + i, live ? commit_to_debts(&arena, debts + i, length)
                                      : commit_to_balances(&arena, debts + i, length));
    }
}

void commitments_blind(struct point *C, const struct scalar *r, size_t count)
{
#pragma omp parallel for if (count > CURVE_CHUNK)
    for (size_t i = 0; i < count; i += CURVE_CHUNK) {
        ARENA(arena);
        size_t length = chunk_length(i, count);
        elements_encode(C + i, elements_add(&arena, elements_decode(&arena, C + i, length),
                                            multiples_of_H(&arena, r + i, length)));
    }
}

void commitments_to_zero(struct point *C, const struct scalar *r, size_t count)
{
#pragma omp parallel for if (count > CURVE_CHUNK)
    for (size_t i = 0; i < count; i += CURVE_CHUNK) {
        ARENA(arena);
        size_t length = chunk_length(i, count);
        if (elements_have_lanes()) {
            struct elements shrunk =
                multiples_of_H(&arena, shrunk_factors(&arena, r + i, length).at, length);
            memcpy(C + i, enlarged_points(&arena, shrunk), length * sizeof *C);
        } else { /* with nothing to add, libsodium is a quarter faster than libdecaf */
            for (size_t k = i; k < i + length; k++)
                C[k] = point_mul_base(r[k]);
        }
    }
}

void commitments_to_bits(struct point *C, const struct generator *G, uint64_t value,
                         const struct scalar *r, size_t count)
{
    ARENA(arena);
    uint64_t *bits = arena_new(&arena, count, sizeof *bits);
    for (size_t j = 0; j < count; j++)
        bits[j] = mask_from_bit(value >> j);
    elements_encode(C, elements_add_if(&arena, multiples_of_H(&arena, r, count), bits, G->point));
}
