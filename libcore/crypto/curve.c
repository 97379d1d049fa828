/* Scalars and points of ristretto255, by way of libsodium, and their strict parsing. */
#include "crypto/curve.h"

#include <string.h>

#include "base/random.h"
#include "base/secret.h"

struct scalar scalar_from_wide(const struct wide *wide)
{
    struct scalar out;
    crypto_core_ristretto255_scalar_reduce(out.little_endian, wide->bytes);
    return out;
}

struct scalar scalar_random(void)
{
    struct wide wide;
    random_bytes(&wide, sizeof wide);
    struct scalar out = scalar_from_wide(&wide);
    sodium_memzero(&wide, sizeof wide);
    return out;
}

struct scalar scalar_from_uint(uint128 value)
{
    struct scalar out = {0};
    for (size_t i = 0; i < sizeof value; i++)
        out.little_endian[i] = (uint8_t)(value >> (8 * i));
    return out;
}

struct scalar scalar_add(struct scalar a, struct scalar b)
{
    struct scalar sum;
    crypto_core_ristretto255_scalar_add(sum.little_endian, a.little_endian, b.little_endian);
    return sum;
}

struct scalar scalar_sub(struct scalar a, struct scalar b)
{
    struct scalar rest;
    crypto_core_ristretto255_scalar_sub(rest.little_endian, a.little_endian, b.little_endian);
    return rest;
}

struct scalar scalar_mul(struct scalar a, struct scalar b)
{
    struct scalar product;
    crypto_core_ristretto255_scalar_mul(product.little_endian, a.little_endian, b.little_endian);
    return product;
}

struct scalar scalar_select(uint64_t mask, struct scalar if_set, struct scalar if_clear)
{
    mask_copy(mask, &if_clear, &if_set, sizeof if_set);
    return if_clear;
}

static void reverse(uint8_t out[SCALAR_SIZE], const uint8_t in[SCALAR_SIZE])
{
    for (size_t i = 0; i < SCALAR_SIZE; i++)
        out[i] = in[SCALAR_SIZE - 1 - i];
}

struct scalar scalar_reduce(const uint8_t bytes[SCALAR_SIZE])
{
    struct wide wide = {0};
    reverse(wide.bytes, bytes);
    return scalar_from_wide(&wide);
}

bool scalar_parse(struct scalar *out, struct span bytes)
{
    uint8_t canonical[SCALAR_SIZE];
    if (bytes.size != SCALAR_SIZE)
        return false;
    *out = scalar_reduce(bytes.data);
    scalar_store(canonical, *out);
    return sodium_memcmp(canonical, bytes.data, SCALAR_SIZE) == 0;
}

void scalar_store(uint8_t out[SCALAR_SIZE], struct scalar scalar)
{
    reverse(out, scalar.little_endian);
}

struct point point_from_wide(const struct wide *wide)
{
    struct point out;
    crypto_core_ristretto255_from_hash(out.encoding, wide->bytes);
    return out;
}

/* libsodium fails on an invalid point, which a `struct point` never is, and on a product that is
 * the identity, which it has written out all the same. To look would be to branch on a secret. */
static void ignore(int status)
{
    (void)status;
}

struct point point_add(struct point a, struct point b)
{
    struct point sum = {0};
    ignore(crypto_core_ristretto255_add(sum.encoding, a.encoding, b.encoding));
    return sum;
}

struct point point_sub(struct point a, struct point b)
{
    struct point rest = {0};
    ignore(crypto_core_ristretto255_sub(rest.encoding, a.encoding, b.encoding));
    return rest;
}

struct point point_mul(struct scalar factor, struct point point)
{
    struct point product = {0};
    ignore(crypto_scalarmult_ristretto255(product.encoding, factor.little_endian, point.encoding));
    return product;
}

struct point point_mul_base(struct scalar factor)
{
    struct point product = {0};
    ignore(crypto_scalarmult_ristretto255_base(product.encoding, factor.little_endian));
    return product;
}

struct point point_select(uint64_t mask, struct point if_set, struct point if_clear)
{
    mask_copy(mask, &if_clear, &if_set, sizeof if_set);
    return if_clear;
}

uint64_t mask_points_equal(struct point a, struct point b)
{
    return mask_bytes_equal(&a, &b, sizeof a);
}

bool point_equal(struct point a, struct point b)
{
    return mask_points_equal(a, b) != 0;
}

bool point_parse(struct point *out, struct span bytes)
{
    *out = (struct point){0};
    if (bytes.size != POINT_SIZE)
        return false;
    if (bytes.data[POINT_SIZE - 1] & 0x80) /* libsodium 1.0.18 overlooks this bit */
        return false;
    if (!crypto_core_ristretto255_is_valid_point(bytes.data))
        return false;
    memcpy(out->encoding, bytes.data, POINT_SIZE);
    return true;
}

bool scalars_parse(struct scalar *out, size_t count, struct span column)
{
    bool canonical = true;
    if (column.size != count * SCALAR_SIZE)
        return false;
    for (size_t i = 0; i < count; i++)
        canonical &= scalar_parse(&out[i], span_item(column, i, SCALAR_SIZE));
    return canonical;
}

struct span scalars_publish(struct arena *arena, const struct scalar *scalars, size_t count)
{
    uint8_t *column = arena_new(arena, count, SCALAR_SIZE);
    for (size_t i = 0; i < count; i++)
        scalar_store(column + i * SCALAR_SIZE, scalars[i]);
    DECLASSIFY(column, count * SCALAR_SIZE, "the protocol sends these scalars");
    return SPAN(column, count * SCALAR_SIZE);
}

struct span points_publish(struct arena *arena, const struct point *points, size_t count)
{
    DECLASSIFY(points, count * POINT_SIZE, "the protocol sends these points");
    return span_copy(arena, SPAN(points, count * POINT_SIZE));
}
