/* Reductions and products. */
#include <string.h>

#include "arith/pack.h"
#include "arith/rounding.h"
#include "arith/sizes.h"
#include "arith/tasks.h"

/* Into the engine's form and out again, in multiplications. */
enum {
    CONVERSION_COST = 3
};

struct job {
    const struct modulus *modulus;
    struct nums out, a, b;
};

/* Horner's rule, on pieces as wide as the modulus m. With W = 2^(64 width), `sums` stays below W
 * though not below m. */
static void reduce_pack(const void *context, size_t index)
{
    const struct job *job = context;
    const struct modulus *modulus = job->modulus;
    struct nums in = pack_slice(modulus, job->a, index);
    size_t width = modulus_width(modulus), pieces = divide_up(in.width, width);
    limb space[MAX_LANES * 2 * MAX_DIGIT_WIDTH] = {0};
    struct nums sums = {space, in.count, width};
    PACK(pack);

    for (size_t piece = pieces; piece-- > 0;) {
        if (piece + 1 < pieces) {
            pack_load(modulus, pack, sums, 0);
            modulus->engine->mul(modulus, pack, pack, job->b.limbs);
            pack_store(modulus, sums, 0, pack);
        }
        for (size_t i = 0; i < in.count; i++) {
            limb addend[2 * MAX_DIGIT_WIDTH] = {0}, *sum = nums_at(sums, i);
            memcpy(addend, nums_at(in, i) + piece * width,
                   smaller(width, in.width - piece * width) * LIMB_SIZE);
            limb carry = mpn_add_n(sum, sum, addend, (mp_size_t)width);
            mpn_cnd_sub_n(carry, sum, sum, modulus->whole, (mp_size_t)width);
        }
    }
    pack_load(modulus, pack, sums, 0);
    pack_store(modulus, job->out, index, pack);
}

void batch_reduce(const struct modulus *modulus, struct nums out, struct nums in)
{
    require_matching(out, in);
    ARENA(arena);
    size_t width = modulus_width(modulus), pieces = divide_up(in.width, width);
    struct nums shift = nums_new(&arena, 1, pack_size(modulus));
    if (pieces > 1) {
        ROUND_TO_NEAREST();
        struct nums w_less_m = nums_new(&arena, 1, width);
        mpn_sub_n(w_less_m.limbs, w_less_m.limbs, modulus->whole, (mp_size_t)width);
        pack_load(modulus, shift.limbs, w_less_m, 0);
    }
    run_tasks(modulus, reduce_pack, &(struct job){modulus, out, in, shift},
              packs_for(modulus, out.count), out.count * pieces * (CONVERSION_COST + 1));
}

static void multiply_pack(const void *context, size_t index)
{
    const struct job *job = context;
    PACK(a);
    PACK(b);
    pack_load(job->modulus, a, job->a, index);
    pack_load(job->modulus, b, job->b, index);
    job->modulus->engine->mul(job->modulus, a, a, b);
    pack_store(job->modulus, job->out, index, a);
}

void batch_mul(const struct modulus *modulus, struct nums out, struct nums a, struct nums b)
{
    require_matching(out, a);
    require_matching(out, b);
    run_tasks(modulus, multiply_pack, &(struct job){modulus, out, a, b},
              packs_for(modulus, out.count), out.count * 2 * CONVERSION_COST);
}

/* Pack `index` of `out` becomes the product of its share of the packs of `a`, which are all
 * full. */
static void multiply_share(const void *context, size_t index)
{
    const struct job *job = context;
    const struct modulus *modulus = job->modulus;
    size_t shares = packs_for(modulus, job->out.count), packs = packs_for(modulus, job->a.count);
    PACK(product);
    PACK(factor);
    pack_load(modulus, product, job->a, index);
    for (size_t i = index + shares; i < packs; i += shares) {
        pack_load(modulus, factor, job->a, i);
        modulus->engine->mul(modulus, product, product, factor);
    }
    pack_store(modulus, job->out, index, product);
}

void batch_product(const struct modulus *modulus, struct nums out, struct nums in)
{
    ARENA(arena);
    size_t lanes = modulus->engine->lanes, packs = in.count / lanes, spare = in.count % lanes;
    size_t cost = in.count * CONVERSION_COST, shares = smaller(packs, threads_for(modulus, cost));

    /* One number from each lane of each thread, and those that filled no pack. */
    size_t count = shares * lanes + spare;
    struct nums rest = nums_new(&arena, larger(count, 1), modulus_width(modulus));
    rest.limbs[0] = 1;
    nums_copy(nums_slice(rest, shares * lanes, spare), nums_slice(in, packs * lanes, spare));
    struct job job = {.modulus = modulus,
                      .out = nums_slice(rest, 0, shares * lanes),
                      .a = nums_slice(in, 0, packs * lanes)};
    run_tasks(modulus, multiply_share, &job, shares, cost);

    for (; count > 1; count -= count / 2) {
        struct nums front = nums_slice(rest, 0, count / 2);
        batch_mul(modulus, front, front, nums_slice(rest, count - count / 2, count / 2));
    }
    nums_copy(nums_slice(out, 0, 1), rest);
}
