/* Points of ristretto255, many at a time: the one interface to the engines in ristretto/.
 *
 * To decode or encode a point costs as much as thirty additions, and curve.h's functions do both
 * every time. An element is a point that stays decoded from one operation to the next.
 *
 * Where a function takes two vectors, they have the same length, or one has a single item, which
 * then stands in every position. Results come from the arena. Each call uses one thread, and takes
 * constant time, except that parsing shows whether it succeeded. */
#ifndef OCTO_CRYPTO_ELEMENTS_H
#define OCTO_CRYPTO_ELEMENTS_H

#include "crypto/curve.h"

enum {
    SCALAR_BITS = 253,
    CURVE_CHUNK = 64 /* a share of work for one thread, which fills any engine's lanes */
};

/* Only the engine knows what the words mean. One point has many such forms. */
struct element {
    _Alignas(32) uint64_t words[32];
};

struct elements {
    struct element *at;
    size_t count;
};

struct scalars {
    const struct scalar *at;
    size_t count;
};

#define SCALARS(at, count) ((struct scalars){at, count})

/* The length of the chunk that starts at `first`, among `count` items. */
static inline size_t chunk_length(size_t first, size_t count)
{
    return count - first < CURVE_CHUNK ? count - first : CURVE_CHUNK;
}

static inline struct elements elements_slice(struct elements all, size_t first, size_t count)
{
    return (struct elements){all.at + first, count};
}

/* Whether the engine in use works on several points at once. */
bool elements_have_lanes(void);

/* Room for elements, which the caller must fill. */
struct elements elements_new(struct arena *arena, size_t count);

struct elements elements_decode(struct arena *arena, const struct point *points, size_t count);
void elements_encode(struct point *out, struct elements elements);
struct point *elements_points(struct arena *arena, struct elements elements); /* the same */

/* A faster way to encode many products. Given shrunk factors, products and their sums come out k
 * times too small, and enlarged_points encodes k times each. k is 2 if the engine has lanes, since
 * doubles share one inversion where other points need a square root each; and else it is 1. */
struct scalars shrunk_factors(struct arena *arena, const struct scalar *factors, size_t count);
struct point *enlarged_points(struct arena *arena, struct elements shrunk);

struct elements elements_add(struct arena *arena, struct elements a, struct elements b);
struct elements elements_sub(struct arena *arena, struct elements a, struct elements b);

/* a[i] + b where masks[i] is set, and else a[i]. */
struct elements elements_add_if(struct arena *arena, struct elements a, const uint64_t *masks,
                                struct point b);

/* It makes a table for the occasion if a single base has enough factors. */
struct elements elements_mul(struct arena *arena, struct scalars factors, struct elements bases);

/* Multiples of bases that recur, which make a product about five times cheaper. */
struct table;
const struct table *table_new(struct arena *arena, struct elements bases);

/* As elements_mul, for factors below 2^bits. */
struct elements table_mul(struct arena *arena, struct scalars factors, size_t bits,
                          const struct table *bases);

/* The rest take and give points, and keep them decoded in between. */

/* False unless `column` is exactly `count` canonical points. */
bool points_parse(struct point *out, size_t count, struct span column);

/* points[i] - b */
struct point *points_sub(struct arena *arena, const struct point *points, size_t count,
                         struct point b);

struct point point_sum(const struct point *points, size_t count);

/* The sum of 2^j points[j]. */
struct point point_sum_binary(const struct point *points, size_t count);

#endif
