/* Spreading a vector of numbers over an engine's lanes, a pack at a time. */
#ifndef OCTO_ARITH_PACK_H
#define OCTO_ARITH_PACK_H

#include "arith/engine.h"

/* The modulus, or its one-lane form if that is faster for `count` residues. */
const struct modulus *suited_to(const struct modulus *modulus, size_t count);

/* The cost of `count` products that have only one another to share packs with. */
size_t round_cost(const struct modulus *modulus, size_t count);

/* Limbs in a pack, and the packs that hold `count` residues. */
size_t pack_size(const struct modulus *modulus);
size_t packs_for(const struct modulus *modulus, size_t count);

/* The numbers that belong in pack `index`. A vector of one number belongs in every pack. */
struct nums pack_slice(const struct modulus *modulus, struct nums nums, size_t index);

/* Between pack `index` of a vector and the engine's form. These abort on a wrong width. */
void pack_load(const struct modulus *modulus, limb *pack, struct nums in, size_t index);
void pack_store(const struct modulus *modulus, struct nums out, size_t index, const limb *pack);

/* Between a pack and `count` singles that lie `stride` singles apart. */
void pack_gather(const struct modulus *modulus, limb *pack, const limb *first, size_t stride,
                 size_t count);
void pack_scatter(const struct modulus *modulus, limb *first, size_t stride, size_t count,
                  const limb *pack);

/* Aborts unless `in` has a number for each of `out`, or one for all. */
void require_matching(struct nums out, struct nums in);

#endif
