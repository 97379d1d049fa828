/* Cuts vectors into packs, and moves numbers into and out of them. */
#include "arith/pack.h"

#include <stdlib.h>

#include "arith/sizes.h"

const struct modulus *suited_to(const struct modulus *modulus, size_t count)
{
    return count <= modulus->few ? modulus->narrow : modulus;
}

size_t round_cost(const struct modulus *modulus, size_t count)
{
    size_t lanes = modulus->engine->lanes;
    return count <= modulus->few ? divide_up(count * lanes, modulus->few + 1)
                                 : larger(count, lanes);
}

size_t pack_size(const struct modulus *modulus)
{
    return modulus->engine->lanes * modulus->size;
}

size_t packs_for(const struct modulus *modulus, size_t count)
{
    return divide_up(count, modulus->engine->lanes);
}

struct nums pack_slice(const struct modulus *modulus, struct nums nums, size_t index)
{
    size_t lanes = modulus->engine->lanes, first = index * lanes;
    return nums.count == 1 ? nums : nums_slice(nums, first, smaller(lanes, nums.count - first));
}

void pack_load(const struct modulus *modulus, limb *pack, struct nums in, size_t index)
{
    if (in.width > modulus_width(modulus))
        abort();
    modulus->engine->load(modulus, pack, pack_slice(modulus, in, index));
}

void pack_store(const struct modulus *modulus, struct nums out, size_t index, const limb *pack)
{
    if (out.width != modulus_width(modulus))
        abort();
    modulus->engine->store(modulus, pack_slice(modulus, out, index), pack);
}

void pack_gather(const struct modulus *modulus, limb *pack, const limb *first, size_t stride,
                 size_t count)
{
    const limb *singles[MAX_LANES] = {0};
    for (size_t i = 0; i < count; i++)
        singles[i] = first + i * stride * modulus->size;
    modulus->engine->gather(modulus, pack, singles, count);
}

void pack_scatter(const struct modulus *modulus, limb *first, size_t stride, size_t count,
                  const limb *pack)
{
    limb *singles[MAX_LANES] = {0};
    for (size_t i = 0; i < count; i++)
        singles[i] = first + i * stride * modulus->size;
    modulus->engine->scatter(modulus, singles, count, pack);
}

void require_matching(struct nums out, struct nums in)
{
    if (in.count != 1 && in.count != out.count)
        abort();
}
