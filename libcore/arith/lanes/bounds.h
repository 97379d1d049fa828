/* The vector engines' bounds, as conditions for CHECK_BOUND, which only a checked build tests. */
#ifndef OCTO_ARITH_LANES_BOUNDS_H
#define OCTO_ARITH_LANES_BOUNDS_H

#include "arith/checked.h"
#include "arith/lanes/words.h"

enum {
    SPARE_BITS = 8, /* R is at least 2^8 n */

    /* Each half of a product moves a sum by less than 2^52, up or down. A word of the result takes
     * two halves from each of at most 3 MAX_WORDS + 1 products, those of ab, cd, qn and an earlier
     * quotient, and three words or carries besides. That is fewer than 2^9 in all. */
    SUM_BITS = WORD_BITS + 9,
};

/* Whether every lane of `count` vectors is below 2^bits. */
static inline bool lanes_fit_var(const vector *vectors, size_t count, size_t bits)
{
    limb all = 0;
    for (size_t i = 0; i < count * LANES; i++)
        all |= ((const limb *)vectors)[i];
    return all >> bits == 0;
}

/* Whether every lane of `count` sums is below 2^bits in magnitude. */
KERNEL static inline bool sums_fit_var(const struct sum *sums, size_t count, size_t bits)
{
    vector all = {0};
    for (size_t i = 0; i < count; i++) {
        vector sum = total(sums[i]), negative = sum >> (LIMB_BITS - 1);
        all |= (sum ^ -negative) + negative;
    }
    return lanes_fit_var(&all, 1, bits);
}

/* The low 52 bits of what a factor stands for. */
KERNEL static inline limb word_of(limb factor)
{
    return as_integer((vector){factor})[0] & WORD_MASK;
}

/* Whether a digit, whose words lie `stride` limbs apart, has words of 52 bits and is below 3n. */
KERNEL static inline bool digit_below_3n_var(const struct constants *constants, const limb *digit,
                                             size_t stride)
{
    int64_t borrow = 0;
    for (size_t i = 0; i < constants->words; i++) {
        limb word = word_of(digit[i * stride]);
        if (digit[i * stride] != word_as_factor(word))
            return false;
        borrow = (borrow + (int64_t)word - 3 * (int64_t)word_of(constants->n[i][0])) >> WORD_BITS;
    }
    return borrow < 0;
}

/* The same for one digit in every lane. */
static inline bool lanes_below_3n_var(const struct constants *constants, const vector *digit)
{
    for (size_t lane = 0; lane < LANES; lane++)
        if (!digit_below_3n_var(constants, (const limb *)digit + lane, LANES))
            return false;
    return true;
}

static inline bool pack_below_3n_var(const struct modulus *modulus, const limb *pack)
{
    for (size_t i = 0; i < modulus->digits; i++)
        if (!lanes_below_3n_var(modulus->constants,
                                (const vector *)pack + i * words_in_digit(modulus)))
            return false;
    return true;
}

static inline bool single_below_3n_var(const struct modulus *modulus, const limb *single)
{
    for (size_t i = 0; i < modulus->digits; i++)
        if (!digit_below_3n_var(modulus->constants, single + i * words_in_digit(modulus), 1))
            return false;
    return true;
}

/* Whether the number that a tile of the quotient stands for is below 2 * 2^520 in every lane. Its
 * words are sk for each of nine s, and then q; see clear_tile. */
KERNEL static inline bool quotient_tile_fits_var(const struct constants *constants,
                                                 const vector *tile)
{
    for (size_t lane = 0; lane < LANES; lane++) {
        unsigned __int128 carry = 0, k = word_of(constants->k[0]);
        for (size_t i = 0; i < LAST; i++)
            carry = (carry + word_of(tile[i][lane]) * k) >> WORD_BITS;
        if ((carry + word_of(tile[LAST][lane])) >> WORD_BITS >= 2)
            return false;
    }
    return true;
}

/* Whether the low 52 bits are zero in each of the first `lanes` lanes. */
static inline bool word_cleared_var(const vector *sum, size_t lanes)
{
    for (size_t lane = 0; lane < lanes; lane++)
        if ((*sum)[lane] & WORD_MASK)
            return false;
    return true;
}

static inline bool is_aligned(const limb *pack)
{
    return (uintptr_t)pack % sizeof(vector) == 0;
}

static inline bool is_power_of_two(size_t count)
{
    return __builtin_popcountl(count) == 1;
}

#endif
