/* Numbers mod p = 2^255 - 19, one in each lane, in five limbs or in ten.
 *
 * There is one bound: every function takes and gives limbs that exceed their width by less than
 * 2^LIMB_EXCESS_BITS. So a number has several forms, and only field_to_words picks one. An output
 * may be one of the inputs. */
#ifndef OCTO_CRYPTO_RISTRETTO_FIELD_H
#define OCTO_CRYPTO_RISTRETTO_FIELD_H

#include "crypto/ristretto/vector.h"

enum {
    FIELD_BITS = 255,
    LIMB_EXCESS_BITS = 16,
    FIELD_WORDS = 4, /* of 64 bits, lowest first, in a number as it is written */
    STORED_WORDS = 5 /* in a number as it is kept in memory: narrow limbs go two to a word */
};

typedef vector field[LIMBS];

#define FOR_EACH_LIMB(i) UNROLLED for (size_t i = 0; (i) < LIMBS; (i)++)

INLINE size_t limb_start(size_t i)
{
    return (FIELD_BITS * i + LIMBS - 1) / LIMBS;
}

INLINE size_t limb_width(size_t i)
{
    return limb_start(i + 1) - limb_start(i);
}

INLINE uint64_t limb_mask(size_t i)
{
    return (UINT64_C(1) << limb_width(i)) - 1;
}

/* Every limb hands its excess to the next at once, and the last to the first, as 2^255 = 19. */
INLINE void carry(field out, const field in)
{
    field excess;
    FOR_EACH_LIMB (i)
        excess[i] = in[i] >> limb_width(i);
    FOR_EACH_LIMB (i)
        out[i] = i ? (in[i] & limb_mask(i)) + excess[i - 1]
                   : add_19_times(in[0] & limb_mask(0), excess[LIMBS - 1]);
}

INLINE void field_copy(field out, const field a)
{
    FOR_EACH_LIMB (i)
        out[i] = a[i];
}

INLINE void field_set(field out, uint64_t small)
{
    FOR_EACH_LIMB (i)
        out[i] = in_all_lanes(i ? 0 : small);
}

INLINE void field_blend(field out, vector mask, const field if_set, const field if_clear)
{
    FOR_EACH_LIMB (i)
        out[i] = blend(mask, if_set[i], if_clear[i]);
}

INLINE void field_add(field out, const field a, const field b)
{
    field sum;
    FOR_EACH_LIMB (i)
        sum[i] = a[i] + b[i];
    carry(out, sum);
}

/* Adding 2p, limb by limb, keeps each from going below zero. */
INLINE void field_sub(field out, const field a, const field b)
{
    field rest;
    FOR_EACH_LIMB (i)
        rest[i] = a[i] + 2 * (limb_mask(i) - (i ? 0 : 18)) - b[i];
    carry(out, rest);
}

INLINE void field_negate_if(field a, vector mask)
{
    field minus = {0};
    field_sub(minus, minus, a);
    field_blend(a, mask, minus, a);
}

INLINE void carry_product(field out, field columns)
{
    if (CARRY_PASSES > 1)
        carry(columns, columns);
    if (CARRY_PASSES > 0)
        carry(out, columns);
    else
        field_copy(out, columns);
}

KERNEL void field_mul(field out, const field a, const field b)
{
    field columns = {0};
    limbs_mul(columns, a, b);
    carry_product(out, columns);
}

KERNEL void field_square(field out, const field a)
{
    field columns = {0};
    limbs_square(columns, a);
    carry_product(out, columns);
}

/* `width` bits of a number, from bit `start` up. */
INLINE vector bits_at(const vector words[FIELD_WORDS], size_t start, size_t width)
{
    vector bits = words[start / 64] >> start % 64;
    if (start % 64 + width > 64)
        bits |= words[start / 64 + 1] << (64 - start % 64);
    return bits & ((UINT64_C(1) << width) - 1);
}

/* It ignores bit 255. */
KERNEL void field_from_words(field out, const vector words[FIELD_WORDS])
{
    FOR_EACH_LIMB (i)
        out[i] = bits_at(words, limb_start(i), limb_width(i));
}

KERNEL void field_constant(field out, const uint64_t value[FIELD_WORDS])
{
    vector words[FIELD_WORDS];
    for (size_t i = 0; i < FIELD_WORDS; i++)
        words[i] = in_all_lanes(value[i]);
    field_from_words(out, words);
}

/* The least form. As a < 2p, that is a - p if a + 19 reaches 2^255, and else a. */
KERNEL void field_to_words(vector words[FIELD_WORDS], const field a)
{
    vector excess = in_all_lanes(19);
    FOR_EACH_LIMB (i)
        excess = (a[i] + excess) >> limb_width(i);
    excess = times_19(excess);

    for (size_t i = 0; i < FIELD_WORDS; i++)
        words[i] = in_all_lanes(0);
    FOR_EACH_LIMB (i) {
        size_t start = limb_start(i);
        vector sum = a[i] + excess, limb = sum & limb_mask(i);
        excess = sum >> limb_width(i);
        words[start / 64] |= limb << start % 64;
        if (start % 64 + limb_width(i) > 64)
            words[start / 64 + 1] |= limb >> (64 - start % 64);
    }
}

INLINE void field_store(vector words[STORED_WORDS], const field a)
{
    UNROLLED
    for (size_t i = 0; i < STORED_WORDS; i++)
        words[i] =
            (int)LIMBS == STORED_WORDS ? a[i] : a[2 * i % LIMBS] | a[(2 * i + 1) % LIMBS] << 32;
}

INLINE void field_load(field out, const vector words[STORED_WORDS])
{
    FOR_EACH_LIMB (i)
        out[i] = (int)LIMBS == STORED_WORDS ? words[i] : words[i / 2] >> i % 2 * 32 & UINT32_MAX;
}

/* These three return masks. RFC 9496 calls a number negative if its least form is odd. */
KERNEL vector field_is_negative(const field a)
{
    vector words[FIELD_WORDS];
    field_to_words(words, a);
    return -(words[0] & 1);
}

KERNEL vector field_is_zero(const field a)
{
    vector words[FIELD_WORDS];
    field_to_words(words, a);
    return (vector)((words[0] | words[1] | words[2] | words[3]) == 0);
}

KERNEL vector field_equal(const field a, const field b)
{
    field difference;
    field_sub(difference, a, b);
    return field_is_zero(difference);
}

KERNEL void field_absolute(field a)
{
    field_negate_if(a, field_is_negative(a));
}

/* out = a^(2^squarings) b */
KERNEL void shift_in(field out, const field a, size_t squarings, const field b)
{
    field power;
    field_square(power, a);
    while (--squarings)
        field_square(power, power);
    field_mul(out, power, b);
}

/* a^((p - 5) / 8). That exponent is 250 ones and then 01, and ones_n is a^(2^n - 1). */
KERNEL void field_pow_p58(field out, const field a)
{
    field ones_2, ones_5, ones_10, ones_50, run;
    shift_in(ones_2, a, 1, a);
    shift_in(run, ones_2, 2, ones_2);
    shift_in(ones_5, run, 1, a);
    shift_in(ones_10, ones_5, 5, ones_5);
    shift_in(run, ones_10, 10, ones_10);
    shift_in(run, run, 20, run);
    shift_in(ones_50, run, 10, ones_10);
    shift_in(run, ones_50, 50, ones_50);
    shift_in(run, run, 100, run);
    shift_in(run, run, 50, ones_50);
    shift_in(out, run, 2, a);
}

/* a^(p - 2), where p - 2 = 8 (p - 5) / 8 + 3 */
KERNEL void field_invert(field out, const field a)
{
    field power, cube;
    shift_in(cube, a, 1, a);
    field_pow_p58(power, a);
    shift_in(out, power, 3, cube);
}

#endif
