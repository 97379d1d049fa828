/* The engine for any processor: one lane, on GMP. A pack and a single are the same thing. */
#include <string.h>

#include "arith/digits.h"

static void prepare(struct modulus *modulus, struct arena *arena)
{
    size_t r_bits = modulus->digit_width * LIMB_BITS;
    modulus->size = modulus_width(modulus);
    limb *one = arena_new(arena, modulus->size, LIMB_SIZE);
    limb *r_cubed = arena_new(arena, modulus->size, LIMB_SIZE);
    digits_power_of_two(modulus, one, r_bits);
    digits_power_of_two(modulus, r_cubed, 3 * r_bits);
    modulus->one = one;
    modulus->constants = r_cubed;
}

static void load(const struct modulus *modulus, limb *pack, struct nums in)
{
    digits_split(modulus, pack, in.limbs, in.width);
    digits_mul(modulus, pack, pack, modulus->constants);
}

static void store(const struct modulus *modulus, struct nums out, const limb *pack)
{
    limb digits[2 * MAX_DIGIT_WIDTH] = {1};
    digits_mul(modulus, digits, digits, pack);
    digits_join(modulus, out.limbs, digits, digits + modulus->digit_width, 0);
}

static void select_entry(const struct modulus *modulus, limb *out, const limb *table,
                         size_t entries, const limb *indexes)
{
    mpn_sec_tabselect(out, table, (mp_size_t)modulus->size, (mp_size_t)entries,
                      (mp_size_t)indexes[0]);
}

static void gather(const struct modulus *modulus, limb *pack, const limb *const *singles,
                   size_t count)
{
    memcpy(pack, singles[count - 1], modulus->size * LIMB_SIZE);
}

static void scatter(const struct modulus *modulus, limb *const *singles, size_t count,
                    const limb *pack)
{
    memcpy(singles[count - 1], pack, modulus->size * LIMB_SIZE);
}

const struct engine *engine_portable(void)
{
    static const struct engine engine = {
        .name = "portable",
        .lanes = 1,
        .speed = 2000,
        .prepare = prepare,
        .load = load,
        .store = store,
        .mul = digits_mul,
        .sqr = digits_sqr,
        .select = select_entry,
        .lookup = select_entry,
        .gather = gather,
        .scatter = scatter,
    };
    return &engine;
}
