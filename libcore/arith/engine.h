/* What the algorithms ask of an engine. Only arith/ and its tests include this.
 *
 * Each engine has a folder, whose engine.c fills in a struct engine; the vector engines do so from
 * one source, in lanes/. The algorithms beside this file serve them all, and know an engine only
 * through that struct.
 *
 * An engine holds a residue x in Montgomery form, xR, for a power of two R > n of its choosing.
 * Mod n^2 it holds two digits, xR = x0 - x1 n. Montgomery's reduction of the low digits' product
 * finds q and z0 with x0 y0 + q n = z0 R, and so
 *
 *     (x0 - x1 n)(y0 - y1 n) / R = z0 - z1 n  (mod n^2),  for z1 = (x0 y1 + x1 y0 + q) / R mod n.
 *
 * That takes five products of digits, and a square three and a half, where whole residues would
 * take eight and six.
 *
 * A "single" is one residue in that form, modulus->size limbs long. A "pack" holds a residue in
 * each of the engine's lanes; it is `lanes` times as long, and aligned to `lanes` limbs. No
 * function here branches on a value or uses one as an address, and an output may be one of the
 * inputs. Call them only in a task (tasks.h), or after ROUND_TO_NEAREST() (rounding.h). */
#ifndef OCTO_ARITH_ENGINE_H
#define OCTO_ARITH_ENGINE_H

#include "arith/batch.h"

enum {
    MAX_LANES = 8,
    MAX_DIGIT_WIDTH = 3072 / LIMB_BITS,
    MAX_SINGLE_SIZE = 120,
};

/* Declares room for any engine's pack. */
#define PACK(name) _Alignas(64) limb name[MAX_LANES * MAX_SINGLE_SIZE]

struct modulus {
    const struct engine *engine;
    size_t digits;      /* 1 for arithmetic mod n, 2 for mod n^2 */
    size_t digit_width; /* limbs in n */
    const limb *n;
    const limb *whole; /* n or n^2 */
    limb inverse;      /* -1/n mod 2^64 */

    /* The engine's `prepare` fills in the rest. */
    size_t size;
    const limb *one; /* a single */
    const void *constants;

    /* The same arithmetic on the same singles, in one lane. For up to `few` residues, at least one,
     * it is faster than a pack with idle lanes. */
    const struct modulus *narrow;
    size_t few;
};

struct engine {
    size_t lanes;
    size_t speed; /* roughly, products of 64-bit limbs in a microsecond */
    size_t reads; /* roughly, table entries read in a product's time, for each limb of n */

    void (*prepare)(struct modulus *modulus, struct arena *arena);

    /* From 1 to `lanes` numbers. Those loaded need not be reduced, and may be narrower than the
     * modulus; the last also fills the spare lanes. */
    void (*load)(const struct modulus *modulus, limb *pack, struct nums in);
    void (*store)(const struct modulus *modulus, struct nums out, const limb *pack);

    void (*mul)(const struct modulus *modulus, limb *out, const limb *a, const limb *b);
    void (*sqr)(const struct modulus *modulus, limb *out, const limb *a);

    /* Both read all of a table of packs. With `select`, each lane has a table of its own: lane i
     * gets lane i of pack indexes[i]. With `lookup` the lanes share one, of at least `lanes`
     * entries: entry j is lane j % lanes of pack j / lanes. `entries` is a power of two. */
    void (*select)(const struct modulus *modulus, limb *out, const limb *table, size_t entries,
                   const limb *indexes);
    void (*lookup)(const struct modulus *modulus, limb *out, const limb *table, size_t entries,
                   const limb *indexes);

    /* Between a pack and from 1 to `lanes` singles. The last single fills the spare lanes. */
    void (*gather)(const struct modulus *modulus, limb *pack, const limb *const *singles,
                   size_t count);
    void (*scatter)(const struct modulus *modulus, limb *const *singles, size_t count,
                    const limb *pack);
};

/* For any engine with one lane, where a pack and a single are the same thing. */
void one_lane_select(const struct modulus *modulus, limb *out, const limb *table, size_t entries,
                     const limb *indexes);
void one_lane_gather(const struct modulus *modulus, limb *pack, const limb *const *singles,
                     size_t count);
void one_lane_scatter(const struct modulus *modulus, limb *const *singles, size_t count,
                      const limb *pack);

/* From the fastest to the slowest. */
enum engine_kind {
    ENGINE_IFMA,
    ENGINE_AVX512,
    ENGINE_AVX2,
    ENGINE_PORTABLE,
    ENGINE_KINDS
};

const char *engine_name(enum engine_kind kind);
bool engine_runs_here(enum engine_kind kind);

/* The one that OCTO_ARITH names, if it runs here, and otherwise the fastest that does. */
enum engine_kind engine_chosen(void);

/* NULL unless it runs here. */
const struct engine *engine_of_kind(enum engine_kind kind);

/* Each folder's own. All but the last exist only on x86-64, and do not look at the processor. */
const struct engine *engine_ifma(void);
const struct engine *engine_avx512(void);
const struct engine *engine_avx2(void);
const struct engine *engine_portable(void);

/* Arithmetic mod n^digits on the given engine. */
const struct modulus *modulus_new_on(struct arena *arena, const struct engine *engine,
                                     struct nums n, size_t digits);

#endif
