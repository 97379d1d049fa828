/* Tests crypto/ristretto/field.h against GMP, with limbs at the ends of their range. Each radix has
 * a unit test that supplies its instructions in plain C and then includes this, so it runs on any
 * processor. Those instructions assert that their operands fit. */
#ifndef OCTO_TESTS_FIELD_CHECKS_H
#define OCTO_TESTS_FIELD_CHECKS_H

#include <gmp.h>

#include "base/random.h"
#include "crypto/ristretto/field.h"

static mpz_t p, x, y, expected, got;

static uint64_t greatest_limb(size_t i)
{
    return limb_mask(i) + (UINT64_C(1) << LIMB_EXCESS_BITS);
}

/* Often all limbs are of one kind, which gives 0, p and its neighbours, and the greatest form. */
static void draw(field a)
{
    uint64_t kind = random_below(6), mixed = random_below(2);
    for (size_t i = 0; i < LIMBS; i++) {
        uint64_t mask = limb_mask(i), most = greatest_limb(i);
        const uint64_t kinds[] = {
            0, most, mask, i ? mask : mask - 17 - random_below(3), mask + 1, random_below(most)};
        a[i] = in_all_lanes(kinds[mixed ? random_below(6) : kind]);
    }
}

static void value_of(mpz_t out, const field a)
{
    mpz_set_ui(out, 0);
    for (size_t i = LIMBS; i-- > 0;) {
        assert_true(a[i][0] <= greatest_limb(i));
        mpz_mul_2exp(out, out, limb_width(i));
        mpz_add_ui(out, out, a[i][0]);
    }
}

/* It is in bounds, has the expected value, and keeps that in memory and when written out. */
static void check(const field a)
{
    vector words[FIELD_WORDS], stored[STORED_WORDS];
    uint64_t written[FIELD_WORDS];
    field loaded;
    mpz_mod(expected, expected, p);
    field_store(stored, a);
    field_load(loaded, stored);
    assert_memory_equal(loaded, a, sizeof loaded);
    value_of(got, a);
    assert_true(mpz_congruent_p(got, expected, p));

    field_to_words(words, a);
    for (size_t i = 0; i < FIELD_WORDS; i++)
        written[i] = words[i][0];
    mpz_import(got, FIELD_WORDS, -1, sizeof *written, 0, 0, written);
    assert_int_equal(mpz_cmp(got, expected), 0);
    assert_int_equal(field_is_zero(a)[0], mpz_sgn(expected) ? 0 : UINT64_MAX);
    assert_int_equal(field_is_negative(a)[0], mpz_odd_p(expected) ? UINT64_MAX : 0);
    field_from_words(loaded, words);
    value_of(got, loaded);
    assert_int_equal(mpz_cmp(got, expected), 0);
}

static void the_field_agrees_with_gmp(void **state)
{
    mpz_inits(p, x, y, expected, got, NULL);
    mpz_ui_pow_ui(p, 2, FIELD_BITS);
    mpz_sub_ui(p, p, 19);
    for (size_t round = 0; round < 4000; round++) {
        field a, b, result;
        draw(a);
        draw(b);
        value_of(x, a);
        value_of(y, b);
        mpz_set(expected, x);
        check(a);
        field_add(result, a, b);
        mpz_add(expected, x, y);
        check(result);
        field_sub(result, a, b);
        mpz_sub(expected, x, y);
        check(result);
        field_mul(result, a, b);
        mpz_mul(expected, x, y);
        check(result);
        field_square(result, a);
        mpz_mul(expected, x, x);
        check(result);
        if (round % 100 == 0 && mpz_invert(expected, x, p)) {
            field_invert(result, a);
            check(result);
        }
    }
    mpz_clears(p, x, y, expected, got, NULL);
}

static int run_field_checks(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_field_agrees_with_gmp)};
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}

#endif
