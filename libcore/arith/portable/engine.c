/* The engine for any processor: one lane, on GMP. */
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
    modulus->narrow = modulus;
    modulus->few = 1;
}

static void load(const struct modulus *modulus, limb *pack, struct nums in)
{
    digits_split(modulus, pack, in.limbs, in.width);
    digits_mul(modulus, pack, pack, modulus->constants);
}

static void store(const struct modulus *modulus, struct nums out, const limb *pack)
{
    size_t width = modulus->digit_width;
    limb digits[2 * MAX_DIGIT_WIDTH] = {1}, high[MAX_DIGIT_WIDTH + 1] = {0};
    digits_mul(modulus, digits, digits, pack);
    memcpy(high, digits + width, width * LIMB_SIZE);
    digits[width] = 0;
    digits_join(modulus, out.limbs, digits, high);
}

const struct engine *engine_portable(void)
{
    static const struct engine engine = {
        .lanes = 1,
        .speed = 2000,
        .reads = 6,
        .prepare = prepare,
        .load = load,
        .store = store,
        .mul = digits_mul,
        .sqr = digits_sqr,
        .select = one_lane_select,
        .lookup = one_lane_select,
        .gather = one_lane_gather,
        .scatter = one_lane_scatter,
    };
    return &engine;
}
