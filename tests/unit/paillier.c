/* Integer helpers, keys, encryption and decryption, against GMP's plain arithmetic. */
#include <string.h>

#include "base/random.h"
#include "support/paillier_cheats.h"
#include "support/paillier_keys.h"
#include "support/unit.h"

/* Limbs at their extremes, where carries and corrections happen. */
static struct nums extreme_numbers(struct arena *arena, size_t count, size_t width)
{
    struct nums out = nums_random(arena, count, width);
    for (size_t i = 0; i < count * width; i++) {
        const limb choices[] = {0, 1, GMP_NUMB_MAX, GMP_NUMB_MAX, out.limbs[i]};
        out.limbs[i] = choices[out.limbs[i] % COUNT_OF(choices)];
    }
    return out;
}

static void integers_agree_with_gmp(void **state)
{
    INTEGER(quotient);
    INTEGER(rest);
    for (int round = 0; round < 500; round++) {
        ARENA(arena);
        size_t width = 1 + (size_t)random_below(9);
        struct nums m = extreme_numbers(&arena, 1, width),
                    x = extreme_numbers(&arena, 40, 2 * width);
        m.limbs[width - 1] |= (limb)1 << (LIMB_BITS - 1);
        m.limbs[0] |= 2;
        struct divisor divisor = divisor_new(&arena, m);
        struct division got = nums_divide(&arena, x, &divisor);
        struct nums first = nums_slice(got.remainders, 0, 1),
                    sums = nums_new(&arena, x.count, width);
        struct nums products = nums_resized(&arena, x, 2 * width + 1);
        nums_add_mod(sums, got.remainders, first, m);
        nums_add_product(products, got.quotients, m);
        for (size_t i = 0; i < x.count; i++) {
            mpz_fdiv_qr(quotient, rest, INTEGER_AT(x, i), INTEGER_AT(m, 0));
            mpz_fdiv_r_2exp(quotient, quotient, width * LIMB_BITS);
            assert_int_equal(mpz_cmp(quotient, INTEGER_AT(got.quotients, i)), 0);
            assert_int_equal(mpz_cmp(rest, INTEGER_AT(got.remainders, i)), 0);
            mpz_add(rest, rest, INTEGER_AT(first, 0));
            mpz_mod(rest, rest, INTEGER_AT(m, 0));
            assert_int_equal(mpz_cmp(rest, INTEGER_AT(sums, i)), 0);
            mpz_set(rest, INTEGER_AT(x, i));
            mpz_addmul(rest, quotient, INTEGER_AT(m, 0));
            assert_int_equal(mpz_cmp(rest, INTEGER_AT(products, i)), 0);
        }
        nums_sub_mod(sums, sums, first, m);
        assert_true(nums_equal_mask(sums, got.remainders));
    }
}

static void check_key(const struct paillier_secret *key)
{
    ARENA(arena);
    INTEGER(expected);
    INTEGER(power);
    const struct paillier_public *public = &key->public;
    mpz_srcptr n = INTEGER_AT(public->n, 0), n_squared = INTEGER_AT(public->n_squared, 0);
    struct logs logs = {{nums_random(&arena, 3, public->width), nums_random(&arena, 3, 5)}};
    struct nums m = paillier_random(&arena, public, 3), r = paillier_units_of(&arena, key, logs);
    nums_sub_mod(nums_slice(m, 0, 1), nums_new(&arena, 1, m.width),
                 nums_from_limb(&arena, 1, m.width), public->n);
    struct nums c = paillier_encrypt_zeros(&arena, public, r);
    assert_true(nums_equal_mask(c, paillier_zeros_of(&arena, key, logs)));
    paillier_add(public, c, m);
    for (size_t i = 0; i < c.count; i++) {
        mpz_powm(power, INTEGER_AT(r, i), n, n_squared);
        mpz_mul(expected, INTEGER_AT(m, i), n);
        mpz_addmul(power, expected, power);
        mpz_mod(expected, power, n_squared);
        assert_int_equal(mpz_cmp(expected, INTEGER_AT(c, i)), 0);
    }
    assert_true(nums_equal_mask(m, paillier_decrypt(&arena, key, c)));
    assert_true(nums_equal_mask(r, paillier_randomness(&arena, key, c)));

    struct nums digits = paillier_split(&arena, public, c);
    mpz_fdiv_q(expected, INTEGER_AT(c, 0), n);
    assert_int_equal(mpz_cmp(expected, INTEGER_AT(digits, 0)), 0);
    assert_true(nums_equal_mask(c, paillier_unsplit(&arena, public, digits)));
}

static void encryption_agrees_with_gmp(void **state)
{
    ARENA(arena);
    for (size_t size = 128; size <= 384; size += 128)
        check_key(fixed_key(&arena, size));
}

static uint64_t decrypts_short(const struct paillier_secret *key, struct nums m)
{
    ARENA(arena);
    const struct paillier_public *public = &key->public;
    struct nums out;
    struct nums c = paillier_zeros_of(
        &arena, key,
        (struct logs){{nums_random(&arena, m.count, 1), nums_random(&arena, m.count, 1)}});
    paillier_add(public, c, m);
    uint64_t all_short = paillier_decrypt_short(&arena, key, c, 4, &out);
    assert_true(!all_short || nums_equal_mask(nums_resized(&arena, out, m.width), m));
    return all_short;
}

static void short_plaintexts_share_decryptions(void **state)
{
    ARENA(arena);
    for (size_t size = 128; size <= 384; size += 128)
        for (size_t count = 0; count <= 6; count++)
            assert_true(decrypts_short(fixed_key(&arena, size), extreme_numbers(&arena, count, 4)));

    /* In each place, the least excess, and one that would pass for the neighbour's plaintext. */
    const struct paillier_secret *key = fixed_key(&arena, 256);
    for (size_t place = 0; place < 3; place++)
        for (size_t excess = 4; excess <= 6; excess += 2) {
            struct nums m = nums_new(&arena, 3, 8);
            nums_at(m, place)[excess] = 1;
            assert_false(decrypts_short(key, m));
        }
}

/* A unit that is no generator is most likely a power of a small prime. */
static void check_generator(const struct paillier_factor *factor)
{
    INTEGER(power);
    mpz_srcptr p = INTEGER_AT(factor->p, 0);
    assert_true(mpz_probab_prime_p(p, 1));
    assert_int_equal(mpz_fdiv_ui(p, 4), 3);
    for (unsigned long f = 2; f < 10000; f++)
        if (mpz_fdiv_q_ui(power, p, f) == 1) {
            mpz_powm(power, INTEGER_AT(factor->g, 0), power, p);
            assert_true(mpz_cmp_ui(power, 1) > 0);
        }
}

static void generated_keys_work(void **state)
{
    for (int round = 0; round < 6; round++) {
        ARENA(arena);
        struct span bytes;
        struct paillier_secret key;
        assert_true(paillier_generate_var(&arena, 128, &bytes));
        assert_int_equal(bytes.size, PAILLIER_SECRET_SIZE(128));
        assert_true(paillier_secret_load(&arena, bytes, &key));
        check_key(&key);
        for (size_t f = 0; f < FACTORS; f++)
            check_generator(&key.factors[f]);
    }
}

static void malformed_keys_are_refused(void **state)
{
    ARENA(arena);
    struct paillier_public public;
    struct paillier_secret secret;
    uint8_t n[192];
    memset(n, 0xff, sizeof n);
    assert_true(paillier_public_load(&arena, SPAN(n, 128), &public));
    assert_false(paillier_public_load(&arena, SPAN(n, 192), &public));
    n[127] = 0xfe;
    assert_false(paillier_public_load(&arena, SPAN(n, 128), &public));
    n[1] = 0x7f;
    assert_false(paillier_public_load(&arena, SPAN(n + 1, 128), &public));

    struct span bytes = fixed_secret_bytes(&arena, 128);
    assert_false(paillier_secret_load(&arena, column_longer(&arena, bytes, 1), &secret));
    bytes = column_plus(&arena, bytes, 64, nums_from_limb(&arena, 1, 1));
    assert_false(paillier_secret_load(&arena, bytes, &secret));
}

static void only_units_in_range_are_parsed(void **state)
{
    ARENA(arena);
    const struct paillier_secret *secret = fixed_key(&arena, 128);
    const struct paillier_public *key = &secret->public;
    for (size_t size = 128; size <= 256; size += 128) {
        __auto_type parse = size == 128 ? paillier_parse_units : paillier_parse_ciphertexts;
        struct nums bound = size == 128 ? key->n : key->n_squared, out;
        struct nums values = nums_resized(&arena, paillier_random(&arena, key, 9), bound.width);
        struct span good = nums_bytes(&arena, size, values);
        assert_true(parse(&arena, key, good, 9, &out));
        assert_true(nums_equal_mask(out, values));
        assert_false(parse(&arena, key, good, 8, &out));
        assert_false(parse(&arena, key, good, 10, &out));
        assert_false(parse(&arena, key, column_plus(&arena, good, size, bound), 9, &out));

        const struct nums bad[] = {nums_new(&arena, 1, 1), secret->factors[0].p,
                                   secret->factors[1].p, key->n, bound};
        for (size_t i = 0; i < COUNT_OF(bad); i++) {
            nums_copy(nums_slice(values, 8, 1), bad[i]);
            assert_false(parse(&arena, key, nums_bytes(&arena, size, values), 9, &out));
        }
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integers_agree_with_gmp),
        cmocka_unit_test(encryption_agrees_with_gmp),
        cmocka_unit_test(short_plaintexts_share_decryptions),
        cmocka_unit_test(generated_keys_work),
        cmocka_unit_test(malformed_keys_are_refused),
        cmocka_unit_test(only_units_in_range_are_parsed),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
