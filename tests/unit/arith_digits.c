/* Conversions to and from digits at the ends of their ranges, which whole powers seldom reach. */
#include "support/unit.h"

#include "arith/digits.h"

enum {
    WIDTH = 512 / LIMB_BITS,
    BITS = WIDTH * LIMB_BITS
};

static void put(limb *out, size_t width, mpz_srcptr value)
{
    for (size_t i = 0; i < width; i++)
        out[i] = mpz_getlimbn(value, (mp_size_t)i);
}

#define VIEW(limbs, width) mpz_roinit_n((mpz_t){{0}}, limbs, (mp_size_t)(width))

/* The least n, the greatest, and one between. */
static void for_each_modulus(void (*check)(const struct modulus *, mpz_srcptr n, mpz_srcptr m))
{
    const limb fillings[] = {0, GMP_NUMB_MAX / 17, GMP_NUMB_MAX};
    for (size_t i = 0; i < 2 * COUNT_OF(fillings); i++) {
        ARENA(arena);
        struct nums n = nums_new(&arena, 1, WIDTH);
        for (size_t j = 0; j < WIDTH; j++)
            n.limbs[j] = fillings[i / 2];
        n.limbs[0] |= 1;
        n.limbs[WIDTH - 1] |= (limb)1 << (LIMB_BITS - 1);
        const struct modulus *modulus = modulus_new_on(&arena, engine_portable(), n, 1 + i % 2);
        check(modulus, VIEW(n.limbs, WIDTH), VIEW(modulus->whole, modulus_width(modulus)));
    }
}

static void check_join(const struct modulus *modulus, mpz_srcptr n, mpz_srcptr m)
{
    mpz_t edges[6], expected;
    mpz_init(expected);
    for (size_t i = 0; i < COUNT_OF(edges); i++) { /* 0, n - 1, n, 2n - 1, 2n, 3n - 1 */
        mpz_init(edges[i]);
        mpz_mul_ui(edges[i], n, (i + 1) / 2);
        mpz_sub_ui(edges[i], edges[i], i % 2);
    }
    for (size_t i = 0; i < COUNT_OF(edges); i++)
        for (size_t j = 0; j < COUNT_OF(edges); j++) {
            limb low[WIDTH + 1], high[WIDTH + 1], out[2 * WIDTH];
            put(low, WIDTH + 1, edges[i]);
            put(high, WIDTH + 1, edges[j]);
            digits_join(modulus, out, low, high);
            mpz_set(expected, edges[i]);
            mpz_submul(expected, edges[j], n);
            mpz_mod(expected, expected, m);
            assert_int_equal(mpz_cmp(VIEW(out, modulus_width(modulus)), expected), 0);
        }
    for (size_t i = 0; i < COUNT_OF(edges); i++)
        mpz_clear(edges[i]);
    mpz_clear(expected);
}

/* Numbers with all bits set but a run at the bottom. */
static void check_split(const struct modulus *modulus, mpz_srcptr n, mpz_srcptr m)
{
    size_t width = modulus_width(modulus);
    mpz_t x, value;
    mpz_inits(x, value, NULL);
    mpz_setbit(x, width * LIMB_BITS);
    mpz_sub_ui(x, x, 1);
    for (size_t bit = 0; bit < width * LIMB_BITS; mpz_clrbit(x, bit++)) {
        limb in[2 * WIDTH], out[2 * WIDTH] = {0};
        put(in, width, x);
        digits_split(modulus, out, in, width);
        assert_true(mpz_cmp(VIEW(out, WIDTH), n) < 0);
        assert_true(mpz_cmp(VIEW(out + WIDTH, WIDTH), n) < 0);
        mpz_set(value, VIEW(out, WIDTH));
        mpz_submul(value, VIEW(out + WIDTH, WIDTH), n);
        mpz_mul_2exp(value, value, BITS);
        assert_true(mpz_congruent_p(value, x, m));
    }
    mpz_clears(x, value, NULL);
}

static void digits_up_to_3n_join(void **state)
{
    for_each_modulus(check_join);
}

static void the_largest_numbers_split_into_reduced_digits(void **state)
{
    for_each_modulus(check_split);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(digits_up_to_3n_join),
        cmocka_unit_test(the_largest_numbers_split_into_reduced_digits),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
