/* What elements.c asks of an engine. Only it and the tests include this.
 *
 * The portable engine is libdecaf. The others hold a point in each lane of a vector, and share one
 * source, in which each file builds on those before it:
 *
 *     ifma.c, avx512.c, avx2.c    a few instructions; simd128.c has WebAssembly's
 *     radix51.h or radix26.h      products of limbs; karatsuba.h has WebAssembly's
 *     field.h                     numbers mod 2^255 - 19
 *     edwards.h                   adding and doubling
 *     encoding.h, products.h      RFC 9496's encoding; multiplying by scalars
 *     lanes.h                     the engine
 *
 * A "pack" is a vector of from 1 to `lanes` items. The last item of an input also fills the spare
 * lanes, and an output may be one of the inputs. No function branches on a point or a scalar, or
 * uses one as an address. */
#ifndef OCTO_CRYPTO_RISTRETTO_ENGINE_H
#define OCTO_CRYPTO_RISTRETTO_ENGINE_H

#include "crypto/elements.h"

struct curve_engine {
    size_t lanes;
    size_t table_pays; /* roughly, the fewest products of one base that repay making its table */

    /* Returns a mask: all were canonical. Any that was not becomes the identity. */
    uint64_t (*decode)(struct elements out, const struct point *in);
    void (*encode)(struct point *out, struct elements in);

    /* Encodes twice each of up to CURVE_CHUNK elements. NULL if that is no faster than `encode`. */
    void (*encode_doubles)(struct point *out, struct elements in);

    void (*add)(struct elements out, struct elements a, struct elements b, bool subtract);
    void (*mul)(struct elements out, struct scalars factors, struct elements bases);

    /* A table is 64-byte aligned. It has a base for each lane, or one that is `shared`. */
    size_t (*table_size)(bool shared);
    void (*table_fill)(void *table, bool shared, struct elements bases);
    void (*table_mul)(struct elements out, struct scalars factors, size_t bits, const void *table,
                      bool shared);
};

extern const struct curve_engine curve_portable;

#ifdef __x86_64__
/* Each runs only on a processor that has its instructions. */
extern const struct curve_engine curve_ifma, curve_avx512, curve_avx2;
#endif

/* The one of the same name as arith's engine. It stays the same for the life of the process. */
const struct curve_engine *curve_engine(void);

#endif
