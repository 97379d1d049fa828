/* The vector engines' products against GMP's, on digits whose words push carries and roundings to
 * their extremes. Numbers loaded in the usual way never do: Montgomery's form scrambles them. */
#include "support/unit.h"

#include "base/random.h"
#include "support/engines.h"

enum {
    MODULI = 6, /* of each size */
    ROUNDS = 4,
};

#define BIT(position) ((limb)1 << (position))

/* Pairs of the last seven multiply to halfway between two multiples of 2^52, or next to that. */
static const limb extremes[] = {BIT(52) - 1, 0,           BIT(52) - 2, BIT(26), BIT(25),
                                BIT(51),     BIT(51) - 1, BIT(51) + 1, 1,       3};

struct subject {
    struct build build;
    const struct modulus *modulus;
    mpz_srcptr n, m;
};

/* Below 2^bits. One extreme word all the way through, or a mixture of them and random words. */
static void draw_extreme(mpz_t value, size_t bits)
{
    uint8_t choices[MAX_SINGLE_SIZE];
    random_bytes(choices, sizeof choices);
    bool same = random_below(2);
    mpz_set_ui(value, 0);
    for (size_t i = 0; i * BITS_IN_WORD < bits; i++) {
        size_t choice = choices[same ? 0 : i] % (COUNT_OF(extremes) + 1);
        mpz_mul_2exp(value, value, BITS_IN_WORD);
        mpz_add_ui(value, value,
                   choice < COUNT_OF(extremes) ? extremes[choice] : random_below(BIT(52)));
    }
    mpz_fdiv_r_2exp(value, value, bits);
}

/* Each digit is extreme, or just under its bound of 3n. */
static void draw_single(const struct subject *subject, limb *single)
{
    mpz_t value;
    mpz_init(value);
    for (size_t digit = 0; digit < subject->modulus->digits; digit++) {
        if (random_below(4) == 0) {
            mpz_set_si(value, -1);
            mpz_addmul_ui(value, subject->n, 3);
        } else {
            draw_extreme(value, mpz_sizeinbase(subject->n, 2));
        }
        digit_write(subject->build, subject->modulus, single, digit, value);
    }
    mpz_clear(value);
}

/* x0 - x1 n, for digits that must be below 3n. */
static void read_single(const struct subject *subject, mpz_t value, const limb *single)
{
    mpz_t digit, bound;
    mpz_inits(digit, bound, NULL);
    mpz_mul_ui(bound, subject->n, 3);
    mpz_set_ui(value, 0);
    for (size_t i = subject->modulus->digits; i-- > 0;) {
        digit_read(subject->build, subject->modulus, single, i, digit);
        assert_true(mpz_cmp(digit, bound) < 0);
        mpz_submul(digit, value, subject->n);
        mpz_set(value, digit);
    }
    mpz_clears(digit, bound, NULL);
}

/* zR = xy */
static void expect_product(const struct subject *subject, const limb *z, const limb *x,
                           const limb *y)
{
    mpz_t left, right;
    mpz_inits(left, right, NULL);
    read_single(subject, left, x);
    read_single(subject, right, y);
    mpz_mul(right, left, right);
    read_single(subject, left, z);
    mpz_mul_2exp(left, left, digit_words(subject->modulus) * BITS_IN_WORD);
    assert_true(mpz_congruent_p(left, right, subject->m));
    mpz_clears(left, right, NULL);
}

static void check_products(const struct subject *subject, const struct modulus *modulus)
{
    const struct engine *engine = modulus->engine;
    _Alignas(64) limb singles[3][MAX_LANES][MAX_SINGLE_SIZE] = {0};
    const limb *x[MAX_LANES], *y[MAX_LANES];
    limb *z[MAX_LANES];
    for (size_t i = 0; i < engine->lanes; i++) {
        draw_single(subject, singles[0][i]);
        draw_single(subject, singles[1][i]);
        x[i] = singles[0][i];
        y[i] = singles[1][i];
        z[i] = singles[2][i];
    }
    PACK(a);
    PACK(b);
    engine->gather(modulus, a, x, engine->lanes);
    engine->gather(modulus, b, y, engine->lanes);

    engine->mul(modulus, b, a, b);
    engine->scatter(modulus, z, engine->lanes, b);
    for (size_t i = 0; i < engine->lanes; i++)
        expect_product(subject, z[i], x[i], y[i]);

    engine->sqr(modulus, a, a);
    engine->scatter(modulus, z, engine->lanes, a);
    for (size_t i = 0; i < engine->lanes; i++)
        expect_product(subject, z[i], x[i], x[i]);
}

static void check_modulus(struct build build, size_t bits, size_t digits)
{
    ARENA(arena);
    mpz_t n, m;
    mpz_inits(n, m, NULL);
    draw_extreme(n, bits);
    mpz_setbit(n, 0);
    mpz_setbit(n, bits - 1);
    mpz_pow_ui(m, n, digits);
    struct nums limbs = {(limb *)mpz_limbs_read(n), 1, mpz_size(n)};
    struct subject subject = {build, modulus_new_on(&arena, build.engine, limbs, digits), n, m};
    for (size_t round = 0; round < ROUNDS; round++) {
        check_products(&subject, subject.modulus);
        check_products(&subject, subject.modulus->narrow);
    }
    mpz_clears(n, m, NULL);
}

static void products_of_extreme_words_agree(void **state)
{
    const size_t sizes[] = {512, 1024, 1536, 2048, 3072};
    struct build builds[MAX_BUILDS];
    for (size_t i = vector_builds(builds); i-- > 0;)
        for (size_t j = 0; j < COUNT_OF(sizes); j++)
            for (size_t k = 0; k < 2 * MODULI; k++)
                check_modulus(builds[i], sizes[j], 1 + k % 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(products_of_extreme_words_agree),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
