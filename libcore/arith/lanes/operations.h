/* The vector engines' algorithms, written once for every instruction set.
 *
 * It is a header, which each engine compiles over its own instructions.h. That defines:
 *
 *   INSTRUCTION_SET              the attribute of a function that uses those instructions
 *   LANES                        how many limbs a vector holds: 4 or 8
 *   as_factor(x)                 the low 52 bits of x, in the form that products take
 *   as_integer(factor)           the reverse, if x had no higher bits; else its low 52 are right
 *   add_low_product(sum, a, b)   sum + L + LOW_BIAS, and
 *   add_high_product(sum, a, b)  sum + H + HIGH_BIAS, where ab = 2^52 H + L, with 0 <= H < 2^52
 *                                and |L| < 2^52
 *   permute(a, b, indexes)       lane i is lane indexes[i] % (2 LANES) of a followed by b
 *   shift_down(a, b)             lane i is lane i + 1 of the same
 *
 * and, as measured: WIDE_SPEED, NARROW_SPEED and READS, for struct engine; MOST_FEW, for struct
 * modulus; and INLINE_TILES and UNROLL_ROWS, for compiler.h.
 *
 * The factor for 0 has no bit set. A single is the low digit's factors, then the high digit's, then
 * padding up to a whole vector. A pack is LANES singles, transposed. */
#ifndef OCTO_ARITH_LANES_OPERATIONS_H
#define OCTO_ARITH_LANES_OPERATIONS_H

#include <string.h>

#include "arith/digits.h"
#include "arith/lanes/kernel.h"
#include "arith/lanes/narrow.h"

KERNEL static void divide_sum(const struct constants *constants, vector *out, vector *q,
                              const struct dividend *x)
{
    divide_by_r(constants, out, q,
                (struct dividend){x->a, x->b, x->c, x->d, .quotient = x->quotient});
}

KERNEL static void divide_words(const struct constants *constants, vector *out, vector *q,
                                const vector *words, size_t count, const vector *quotient)
{
    divide_by_r(constants, out, q,
                (struct dividend){.addend = words, .addend_words = count, .quotient = quotient});
}

KERNEL static void wide_mul(const struct modulus *modulus, limb *out, const limb *a, const limb *b)
{
    CHECK_BOUND(is_aligned(out) && is_aligned(a) && is_aligned(b));
    CHECK_BOUND(pack_below_3n_var(modulus, a));
    CHECK_BOUND(pack_below_3n_var(modulus, b));
    const struct constants *constants = modulus->constants;
    const vector *x = (const vector *)a, *y = (const vector *)b;
    size_t words = constants->words;
    vector *z = (vector *)out, low[MAX_WORDS], q[MAX_WORDS];
    divide_sum(constants, modulus->digits == 2 ? low : z, q, &(struct dividend){.a = x, .b = y});
    if (modulus->digits == 2) {
        divide_sum(constants, z + words, q,
                   &(struct dividend){x, y + words, x + words, y, .quotient = q});
        memcpy(z, low, words * sizeof *z);
    }
}

KERNEL static void wide_sqr(const struct modulus *modulus, limb *out, const limb *a)
{
    CHECK_BOUND(is_aligned(out) && is_aligned(a));
    CHECK_BOUND(pack_below_3n_var(modulus, a));
    const struct constants *constants = modulus->constants;
    const vector *x = (const vector *)a;
    size_t words = constants->words;
    vector *z = (vector *)out, doubled[MAX_WORDS], q[MAX_WORDS], carry = {0};
    for (size_t i = 0; i < words; i++) {
        vector word = as_integer(x[i]);
        doubled[i] = as_factor(word + word + carry);
        carry = word >> (WORD_BITS - 1);
    }
    CHECK_BOUND(lanes_fit_var(&carry, 1, 0));
    divide_by_r(constants, z, q, (struct dividend){.root = x, .doubled = doubled});
    if (modulus->digits == 2)
        divide_sum(constants, z + words, q, &(struct dividend){doubled, x + words, .quotient = q});
}

/* Cuts each lane's number into `count` words. The last number fills the spare lanes. */
KERNEL static void to_words(vector *words, size_t count, struct nums in)
{
    vector limbs[2 * MAX_WORDS];
    size_t reach = count * WORD_BITS / LIMB_BITS + 2;
    CHECK_BOUND(in.count >= 1 && in.count <= LANES);
    CHECK_BOUND(in.width * LIMB_BITS <= count * WORD_BITS && reach <= COUNT_OF(limbs));
    memset(limbs + in.width, 0, (reach - in.width) * sizeof *limbs);
    for (size_t lane = 0; lane < LANES; lane++) {
        const limb *number = nums_at(in, smaller(lane, in.count - 1));
        for (size_t i = 0; i < in.width; i++)
            ((limb *)limbs)[i * LANES + lane] = number[i];
    }
    for (size_t i = 0; i < count; i++) {
        size_t index = i * WORD_BITS / LIMB_BITS, shift = i * WORD_BITS % LIMB_BITS;
        vector bits = limbs[index] >> shift | limbs[index + 1] << 1 << (63 - shift);
        words[i] = as_factor(bits & WORD_MASK);
    }
}

/* The reverse, for numbers that are just wide enough to take all the words. */
KERNEL static void from_words(struct nums out, const vector *words, size_t count)
{
    CHECK_BOUND(out.count >= 1 && out.count <= LANES);
    CHECK_BOUND(out.width == divide_up(count * WORD_BITS, LIMB_BITS));
    for (size_t i = 0; i < out.width; i++) {
        size_t index = i * LIMB_BITS / WORD_BITS, shift = i * LIMB_BITS % WORD_BITS;
        vector limbs = as_integer(words[index]) >> shift;
        for (size_t at = WORD_BITS - shift; at < LIMB_BITS && ++index < count; at += WORD_BITS)
            limbs |= as_integer(words[index]) << at;
        for (size_t lane = 0; lane < out.count; lane++)
            out.limbs[lane * out.width + i] = limbs[lane];
    }
}

/* Mod n^2, dividing a whole number by R is what splits it into digits. */
KERNEL static void wide_load(const struct modulus *modulus, limb *pack, struct nums in)
{
    const struct constants *constants = modulus->constants;
    size_t words = constants->words;
    vector *x = (vector *)pack, q[MAX_WORDS];
    to_words(x, modulus->digits * words, in);
    if (modulus->digits == 2) {
        divide_words(constants, x, q, x, 2 * words, NULL);
        divide_words(constants, x + words, q, NULL, 0, q);
    }
    wide_mul(modulus, pack, pack, (const limb *)constants->entry);
}

KERNEL static void wide_store(const struct modulus *modulus, struct nums out, const limb *pack)
{
    CHECK_BOUND(pack_below_3n_var(modulus, pack));
    const struct constants *constants = modulus->constants;
    const vector *x = (const vector *)pack;
    size_t words = constants->words, width = modulus->digit_width;
    vector digit[MAX_WORDS], q[MAX_WORDS];
    limb space[2][LANES * (MAX_DIGIT_WIDTH + 1)];
    struct nums low = {space[0], out.count, width + 1}, high = {space[1], out.count, width + 1};

    divide_words(constants, digit, q, x, words, NULL);
    from_words(low, digit, words);
    if (modulus->digits == 2) {
        divide_words(constants, digit, q, x + words, words, q);
        from_words(high, digit, words);
    }
    for (size_t i = 0; i < out.count; i++)
        digits_join(modulus, nums_at(out, i), nums_at(low, i), nums_at(high, i));
}

/* All ones in the lanes where a and b, both below 2^63, are equal. The compiler is not told that it
 * is a mask: it could then use masked loads, which may skip the memory that they do not want. */
INLINE_KERNEL void set_equal_mask(vector *mask, const vector *a, limb b)
{
    CHECK_BOUND(lanes_fit_var(a, 1, LIMB_BITS - 1) && b >> (LIMB_BITS - 1) == 0);
    volatile vector hidden = -(((*a ^ b) - 1) >> (LIMB_BITS - 1));
    *mask = hidden;
}

KERNEL static void wide_select(const struct modulus *modulus, limb *out, const limb *table,
                               size_t entries, const limb *indexes)
{
    CHECK_BOUND(is_power_of_two(entries));
    vector wanted = *(const loose_vector *)indexes;
    for (size_t at = 0; at < modulus->digits * words_in_digit(modulus); at += TILE) {
        vector tile[TILE];
        UNROLLED
        for (size_t i = 0; i < TILE; i++)
            tile[i] = (vector){0};
        for (size_t entry = 0; entry < entries; entry++) {
            const vector *from = (const vector *)table + entry * modulus->size + at;
            vector mask;
            set_equal_mask(&mask, &wanted, entry);
            UNROLLED
            for (size_t i = 0; i < TILE; i++)
                tile[i] |= from[i] & mask;
        }
        UNROLLED
        for (size_t i = 0; i < TILE; i++)
            ((vector *)out)[at + i] = tile[i];
    }
}

/* One permutation chooses among the entries of two packs. */
KERNEL static void wide_lookup(const struct modulus *modulus, limb *out, const limb *table,
                               size_t entries, const limb *indexes)
{
    CHECK_BOUND(is_power_of_two(entries) && entries >= LANES);
    vector wanted = *(const loose_vector *)indexes, *to = (vector *)out;
    size_t size = modulus->size;
    memset(to, 0, size * sizeof *to);
    for (size_t pair = 0; pair * 2 * LANES < entries; pair++) {
        const vector *a = (const vector *)table + 2 * pair * size;
        const vector *b = entries > LANES ? a + size : a;
        vector mask, starts = wanted & ~(limb)(2 * LANES - 1);
        set_equal_mask(&mask, &starts, pair * 2 * LANES);
        for (size_t i = 0; i < size; i++)
            to[i] |= permute(a[i], b[i], wanted) & mask;
    }
}

/* Perfect shuffles, one for each bit of a lane's number, turn rows into columns. */
INLINE_KERNEL void transpose(vector *rows)
{
    const vector front = LANE_NUMBERS / 2 + LANE_NUMBERS % 2 * LANES, back = front + LANES / 2;
    UNROLLED
    for (int round = 0; round < __builtin_ctz(LANES); round++) {
        vector mixed[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES / 2; i++) {
            mixed[2 * i] = permute(rows[i], rows[i + LANES / 2], front);
            mixed[2 * i + 1] = permute(rows[i], rows[i + LANES / 2], back);
        }
        UNROLLED
        for (size_t i = 0; i < LANES; i++)
            rows[i] = mixed[i];
    }
}

KERNEL static void wide_gather(const struct modulus *modulus, limb *pack,
                               const limb *const *singles, size_t count)
{
    CHECK_BOUND(count >= 1 && count <= LANES);
    for (size_t at = 0; at < modulus->size; at += LANES) {
        vector rows[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++)
            rows[i] = *(const vector *)(singles[smaller(i, count - 1)] + at);
        transpose(rows);
        UNROLLED
        for (size_t i = 0; i < LANES; i++)
            ((vector *)pack)[at + i] = rows[i];
    }
}

KERNEL static void wide_scatter(const struct modulus *modulus, limb *const *singles, size_t count,
                                const limb *pack)
{
    CHECK_BOUND(count >= 1 && count <= LANES);
    for (size_t at = 0; at < modulus->size; at += LANES) {
        vector rows[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++)
            rows[i] = ((const vector *)pack)[at + i];
        transpose(rows);
        UNROLLED
        for (size_t i = 0; i < LANES; i++)
            if (i < count)
                *(vector *)(singles[i] + at) = rows[i];
    }
}

static void narrow_load(const struct modulus *modulus, limb *single, struct nums in)
{
    PACK(pack);
    wide_load(modulus, pack, in);
    wide_scatter(modulus, &single, 1, pack);
}

static void narrow_store(const struct modulus *modulus, struct nums out, const limb *single)
{
    PACK(pack);
    wide_gather(modulus, pack, &single, 1);
    wide_store(modulus, out, pack);
}

static const struct engine narrow_engine = {
    .lanes = 1,
    .speed = NARROW_SPEED,
    .reads = 2,
    .load = narrow_load,
    .store = narrow_store,
    .mul = narrow_mul,
    .sqr = narrow_sqr,
    .select = one_lane_select,
    .lookup = one_lane_select,
    .gather = one_lane_gather,
    .scatter = one_lane_scatter,
};

/* The digits of R^exponent, in every lane. */
KERNEL static void power_of_r(const struct modulus *modulus, vector *pack, size_t exponent)
{
    size_t words = words_in_digit(modulus);
    size_t width = modulus->digit_width;
    limb digits[2 * MAX_DIGIT_WIDTH];
    digits_power_of_two(modulus, digits, exponent * words * WORD_BITS);
    for (size_t i = 0; i < modulus->digits; i++)
        to_words(pack + i * words, words, (struct nums){digits + i * width, 1, width});
}

KERNEL static void wide_prepare(struct modulus *modulus, struct arena *arena)
{
    struct constants *constants = arena_new(arena, 1, sizeof *constants);
    size_t words = divide_up(modulus->digit_width * LIMB_BITS, WORD_BITS * TILE) * TILE;
    CHECK_BOUND(words % TILE == 0 && words <= MAX_WORDS);
    CHECK_BOUND(modulus->digit_width * LIMB_BITS + SPARE_BITS <= words * WORD_BITS);
    constants->words = words;
    constants->k = as_factor((vector){0} + modulus->inverse);
    to_words(constants->n, words, (struct nums){(limb *)modulus->n, 1, modulus->digit_width});
    struct sum sums[2] = {{(vector){0} + 1, 0}}; /* kn + 1, which is 2^52 m */
    for (size_t i = 0; i <= words; i++) {
        add_product(sums, &constants->k, &constants->n[i]);
        if (i > 0)
            constants->m[i - 1] = as_factor(total(sums[0]) & WORD_MASK);
        sums[1].biased += carry_of(total(sums[0]));
        sums[0] = sums[1];
        sums[1] = (struct sum){{0}, 0};
        constants->n_across[i / LANES][i % LANES] = constants->n[i][0];
    }
    CHECK_BOUND(sums_fit_var(sums, 1, 0)); /* m has no more words than n */
    modulus->constants = constants;
    modulus->size = divide_up(modulus->digits * words, LANES) * LANES;
    CHECK_BOUND(modulus->size <= MAX_SINGLE_SIZE);

    limb *one = arena_new(arena, modulus->size, LIMB_SIZE);
    power_of_r(modulus, constants->entry, 1);
    wide_scatter(modulus, &one, 1, (const limb *)constants->entry);
    modulus->one = one;
    power_of_r(modulus, constants->entry, 1 + modulus->digits);

    struct modulus *narrow = arena_new(arena, 1, sizeof *narrow);
    modulus->narrow = narrow;
    modulus->few = larger(1, smaller(modulus->size / 16, MOST_FEW)); /* as measured */
    *narrow = *modulus;
    narrow->engine = &narrow_engine;
}

static const struct engine wide_engine = {
    .lanes = LANES,
    .speed = WIDE_SPEED,
    .reads = READS,
    .prepare = wide_prepare,
    .load = wide_load,
    .store = wide_store,
    .mul = wide_mul,
    .sqr = wide_sqr,
    .select = wide_select,
    .lookup = wide_lookup,
    .gather = wide_gather,
    .scatter = wide_scatter,
};

#endif
