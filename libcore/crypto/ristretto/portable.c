/* The curve's portable engine: libdecaf, one point at a time. */
#include <decaf/point_255.h>

#include "base/secret.h"
#include "crypto/ristretto/engine.h"

_Static_assert(sizeof(decaf_255_point_t) <= sizeof(struct element) &&
                   _Alignof(struct element) % _Alignof(decaf_255_point_t) == 0,
               "an element has room for libdecaf's point");

static struct decaf_255_point_s *point_in(struct elements pack)
{
    return (struct decaf_255_point_s *)pack.at;
}

static void load_scalar(decaf_255_scalar_t out, struct scalars pack)
{
    decaf_255_scalar_decode_long(out, pack.at->little_endian, SCALAR_SIZE);
}

static uint64_t decode(struct elements out, const struct point *in)
{
    decaf_error_t status = decaf_255_point_decode(point_in(out), in->encoding, DECAF_TRUE);
    uint64_t canonical = mask_equal((uint64_t)status, (uint64_t)DECAF_SUCCESS);
    decaf_255_point_cond_sel(point_in(out), decaf_255_point_identity, point_in(out), canonical & 1);
    return canonical;
}

static void encode(struct point *out, struct elements in)
{
    decaf_255_point_encode(out->encoding, point_in(in));
}

static void add(struct elements out, struct elements a, struct elements b, bool subtract)
{
    (subtract ? decaf_255_point_sub : decaf_255_point_add)(point_in(out), point_in(a), point_in(b));
}

static void mul(struct elements out, struct scalars factors, struct elements bases)
{
    decaf_255_scalar_t factor;
    load_scalar(factor, factors);
    decaf_255_point_scalarmul(point_in(out), point_in(bases), factor);
    decaf_255_scalar_destroy(factor);
}

static size_t table_size(bool shared)
{
    (void)shared;
    return (decaf_255_sizeof_precomputed_s + 63) / 64 * 64;
}

static void table_fill(void *table, bool shared, struct elements bases)
{
    (void)shared;
    decaf_255_precompute(table, point_in(bases));
}

static void mul_by_table(struct elements out, struct scalars factors, size_t bits,
                         const void *table, bool shared)
{
    (void)bits, (void)shared;
    decaf_255_scalar_t factor;
    load_scalar(factor, factors);
    decaf_255_precomputed_scalarmul(point_in(out), table, factor);
    decaf_255_scalar_destroy(factor);
}

const struct curve_engine curve_portable = {
    .lanes = 1,
    .table_pays = 3,
    .decode = decode,
    .encode = encode,
    .add = add,
    .mul = mul,
    .table_size = table_size,
    .table_fill = table_fill,
    .table_mul = mul_by_table,
};
