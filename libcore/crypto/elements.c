/* Cuts vectors of points into packs for the engine in use. */
#include "crypto/elements.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/secret.h"
#include "crypto/ristretto/engine.h"

struct table {
    size_t count;
    const uint8_t *packs;
};

static size_t pack_length(const struct curve_engine *engine, size_t first, size_t count)
{
    return count - first < engine->lanes ? count - first : engine->lanes;
}

/* The pack that starts at `first`. A single item is its own pack, wherever that starts. */
#define PACK_OF(engine, all, first) \
    ((all).count == 1               \
         ? (all)                    \
         : (__typeof__(all)){(all).at + (first), pack_length(engine, first, (all).count)})

static size_t common_length(size_t a, size_t b)
{
    if (a != b && a != 1 && b != 1)
        abort();
    return a == 1 ? b : a;
}

bool elements_have_lanes(void)
{
    return curve_engine()->lanes > 1;
}

struct elements elements_new(struct arena *arena, size_t count)
{
    return (struct elements){arena_new(arena, count, sizeof(struct element)), count};
}

/* Returns a mask: all were canonical. */
static uint64_t decode(struct elements out, const struct point *points)
{
    const struct curve_engine *engine = curve_engine();
    uint64_t canonical = UINT64_MAX;
    for (size_t i = 0; i < out.count; i += engine->lanes)
        canonical &= engine->decode(PACK_OF(engine, out, i), points + i);
    return canonical;
}

struct elements elements_decode(struct arena *arena, const struct point *points, size_t count)
{
    struct elements out = elements_new(arena, count);
    decode(out, points);
    return out;
}

void elements_encode(struct point *out, struct elements elements)
{
    const struct curve_engine *engine = curve_engine();
    for (size_t i = 0; i < elements.count; i += engine->lanes)
        engine->encode(out + i, PACK_OF(engine, elements, i));
}

struct point *elements_points(struct arena *arena, struct elements elements)
{
    struct point *points = arena_new(arena, elements.count, sizeof *points);
    elements_encode(points, elements);
    return points;
}

struct scalars shrunk_factors(struct arena *arena, const struct scalar *factors, size_t count)
{
    /* (l + 1) / 2 */
    static const struct scalar half = {{0xf7, 0xe9, 0x7a, 0x2e, 0x8d, 0x31, 0x09, 0x2c, 0x6b, 0xce,
                                        0x7b, 0x51, 0xef, 0x7c, 0x6f, 0x0a, [31] = 0x08}};
    if (!curve_engine()->encode_doubles)
        return SCALARS(factors, count);
    struct scalar *halves = arena_new(arena, count, sizeof *halves);
    for (size_t i = 0; i < count; i++)
        halves[i] = scalar_mul(factors[i], half);
    return SCALARS(halves, count);
}

struct point *enlarged_points(struct arena *arena, struct elements shrunk)
{
    const struct curve_engine *engine = curve_engine();
    if (!engine->encode_doubles)
        return elements_points(arena, shrunk);
    struct point *points = arena_new(arena, shrunk.count, sizeof *points);
    for (size_t i = 0; i < shrunk.count; i += CURVE_CHUNK)
        engine->encode_doubles(points + i,
                               elements_slice(shrunk, i, chunk_length(i, shrunk.count)));
    return points;
}

static void add_into(struct elements out, struct elements a, struct elements b, bool subtract)
{
    const struct curve_engine *engine = curve_engine();
    for (size_t i = 0; i < out.count; i += engine->lanes)
        engine->add(PACK_OF(engine, out, i), PACK_OF(engine, a, i), PACK_OF(engine, b, i),
                    subtract);
}

struct elements elements_add(struct arena *arena, struct elements a, struct elements b)
{
    struct elements sums = elements_new(arena, common_length(a.count, b.count));
    add_into(sums, a, b, false);
    return sums;
}

struct elements elements_sub(struct arena *arena, struct elements a, struct elements b)
{
    struct elements rests = elements_new(arena, common_length(a.count, b.count));
    add_into(rests, a, b, true);
    return rests;
}

struct elements elements_add_if(struct arena *arena, struct elements a, const uint64_t *masks,
                                struct point b)
{
    struct elements out = elements_add(arena, a, elements_decode(arena, &b, 1));
    for (size_t i = 0; i < a.count; i++)
        for (size_t k = 0; k < COUNT_OF(out.at->words); k++)
            out.at[i].words[k] = mask_select(masks[i], out.at[i].words[k], a.at[i].words[k]);
    return out;
}

struct elements elements_mul(struct arena *arena, struct scalars factors, struct elements bases)
{
    const struct curve_engine *engine = curve_engine();
    if (bases.count == 1 && factors.count >= engine->table_pays)
        return table_mul(arena, factors, SCALAR_BITS, table_new(arena, bases));

    struct elements out = elements_new(arena, common_length(factors.count, bases.count));
    for (size_t i = 0; i < out.count; i += engine->lanes)
        engine->mul(PACK_OF(engine, out, i), PACK_OF(engine, factors, i),
                    PACK_OF(engine, bases, i));
    return out;
}

const struct table *table_new(struct arena *arena, struct elements bases)
{
    const struct curve_engine *engine = curve_engine();
    bool shared = bases.count == 1;
    size_t size = engine->table_size(shared);
    uint8_t *packs = arena_new(arena, (bases.count + engine->lanes - 1) / engine->lanes, size);
    for (size_t i = 0; i < bases.count; i += engine->lanes)
        engine->table_fill(packs + i / engine->lanes * size, shared, PACK_OF(engine, bases, i));

    struct table *table = arena_new(arena, 1, sizeof *table);
    *table = (struct table){bases.count, packs};
    return table;
}

struct elements table_mul(struct arena *arena, struct scalars factors, size_t bits,
                          const struct table *bases)
{
    const struct curve_engine *engine = curve_engine();
    bool shared = bases->count == 1;
    size_t step = shared ? 0 : engine->table_size(false);
    struct elements out = elements_new(arena, common_length(factors.count, bases->count));
    for (size_t i = 0; i < out.count; i += engine->lanes)
        engine->table_mul(PACK_OF(engine, out, i), PACK_OF(engine, factors, i), bits,
                          bases->packs + i / engine->lanes * step, shared);
    return out;
}

bool points_parse(struct point *out, size_t count, struct span column)
{
    ARENA(scratch);
    TRY(column.size == count * POINT_SIZE);
    for (size_t i = 0; i < count; i++)
        memcpy(&out[i], span_item(column, i, POINT_SIZE).data, POINT_SIZE);
    if (decode(elements_new(&scratch, count), out))
        return true;
    memset(out, 0, count * sizeof *out);
    return false;
}

struct point *points_sub(struct arena *arena, const struct point *points, size_t count,
                         struct point b)
{
    ARENA(scratch);
    return elements_points(arena, elements_sub(&scratch, elements_decode(&scratch, points, count),
                                               elements_decode(&scratch, &b, 1)));
}

struct point point_sum(const struct point *points, size_t count)
{
    ARENA(scratch);
    struct elements terms = elements_decode(&scratch, points, count);
    struct point sum = {0};
    while (terms.count > 1) {
        struct elements front = elements_slice(terms, 0, terms.count / 2);
        terms.count -= front.count;
        add_into(front, front, elements_slice(terms, terms.count, front.count), false);
    }
    elements_encode(&sum, terms);
    return sum;
}

struct point point_sum_binary(const struct point *points, size_t count)
{
    ARENA(scratch);
    struct point sum = {0};
    struct elements terms = elements_decode(&scratch, points, count);
    struct elements total = elements_decode(&scratch, &sum, 1);
    for (size_t j = count; j-- > 0;) {
        add_into(total, total, total, false);
        add_into(total, total, elements_slice(terms, j, 1), false);
    }
    elements_encode(&sum, total);
    return sum;
}
