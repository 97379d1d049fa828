/* The group ristretto255, of prime order l, and its scalars, one value at a time. elements.h is far
 * faster for many points.
 *
 * On the wire a point is its standard 32 bytes and a scalar is 32 big-endian bytes below l. The
 * identity and zero are as valid as any other value. A `struct point` or `struct scalar` is always
 * valid: only these two headers make one, and all zero bytes are the identity and zero.
 *
 * Everything takes constant time, except that parsing shows whether it succeeded. */
#ifndef OCTO_CRYPTO_CURVE_H
#define OCTO_CRYPTO_CURVE_H

#include "crypto/hash.h"

enum {
    POINT_SIZE = 32,
    SCALAR_SIZE = 32,
    WIDE_SIZE = 64
};

typedef unsigned __int128 uint128;

struct scalar {
    uint8_t little_endian[SCALAR_SIZE];
};

struct point {
    uint8_t encoding[POINT_SIZE]; /* canonical, so SPAN_OF(point) is its wire form */
};

/* Uniform bytes, from which a uniform scalar or point comes: PRF(&wide, ...) fills one. */
struct wide {
    uint8_t bytes[WIDE_SIZE];
};

struct scalar scalar_random(void);
struct scalar scalar_from_wide(const struct wide *wide); /* read as little-endian, mod l */
struct scalar scalar_from_uint(uint128 value);
struct scalar scalar_add(struct scalar a, struct scalar b);
struct scalar scalar_sub(struct scalar a, struct scalar b);
struct scalar scalar_mul(struct scalar a, struct scalar b);
struct scalar scalar_select(uint64_t mask, struct scalar if_set, struct scalar if_clear);

/* Any big-endian number, mod l. */
struct scalar scalar_reduce(const uint8_t bytes[SCALAR_SIZE]);

/* False unless `bytes` is exactly one canonical scalar. */
bool scalar_parse(struct scalar *out, struct span bytes);
void scalar_store(uint8_t out[SCALAR_SIZE], struct scalar scalar);

struct point point_from_wide(const struct wide *wide); /* RFC 9496's element derivation */
struct point point_add(struct point a, struct point b);
struct point point_sub(struct point a, struct point b);
struct point point_mul(struct scalar factor, struct point point);
struct point point_mul_base(struct scalar factor); /* about a third of point_mul's cost */
struct point point_select(uint64_t mask, struct point if_set, struct point if_clear);

uint64_t mask_points_equal(struct point a, struct point b);
bool point_equal(struct point a, struct point b);

/* False unless `bytes` is exactly one canonical point. */
bool point_parse(struct point *out, struct span bytes);

/* False unless `column` is exactly `count` canonical scalars. */
bool scalars_parse(struct scalar *out, size_t count, struct span column);

/* Columns to be sent. These declassify the values, so they are for what the protocol publishes. */
struct span scalars_publish(struct arena *arena, const struct scalar *scalars, size_t count);
struct span points_publish(struct arena *arena, const struct point *points, size_t count);

#endif
