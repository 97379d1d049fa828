/* The claim, and the answers that are proofs about it. */
#include "support/unit.h"

#include <gmp.h>

#include "base/limits.h"
#include "base/random.h"
#include "proof/consistency.h"
#include "proof/opening.h"
#include "proof/range.h"
#include "proof/variance.h"
#include "support/curve_forgery.h"

static const struct proof_scope *const scope = &curve_scope;

/* No loans and no blinding: every commitment is the identity. A verifier that let a bad point
 * through would take it for the identity, so that is where the tests of encodings put one. */
static const struct claim_secrets blank;

static void a_claim_verifies_and_its_seed_repeats_it(void **state)
{
    ARENA(arena);
    const struct key seed = {{7}};
    struct claim_secrets first, later;
    struct claimed claimed = {0};
    claim_start(&first, &seed);
    claim_start(&later, &seed);
    struct claim claim = claim_prove(&arena, scope, &first);
    assert_true(claim_verify(scope, &claim, &claimed));
    struct claimed again = claimed_by(&later);
    assert_memory_equal(&claimed, &again, CLAIM_PARTS * sizeof(struct point));
    assert_memory_not_equal(&first.blindings[0], &first.blindings[1], SCALAR_SIZE);
}

/* The three still add up to what the lenders hold. */
static void value_cannot_move_between_commitments(void **state)
{
    ARENA(arena);
    struct claim_secrets secrets = BORROWER(500, 700);
    struct claimed claimed;
    secrets.values[CLAIM_SUM] -= 1;
    for (enum claim_part part = CLAIM_COUNT; part < CLAIM_PARTS; part++) {
        struct claim claim = claim_prove(&arena, scope, &secrets);
        struct point laden = point_add(claim_commitment(&secrets, part), G_sum.point);
        *(part == CLAIM_COUNT ? &claim.k_count : &claim.k_sq) = SPAN_OF(laden);
        assert_false(claim_verify(scope, &claim, &claimed));
    }
}

static void a_claims_points_must_be_canonical(void **state)
{
    ARENA(arena);
    struct claim good = claim_prove(&arena, scope, &blank);
    struct claimed claimed;
    assert_true(claim_verify(scope, &good, &claimed));
    for (size_t part = 0; part < CLAIM_PARTS; part++) {
        struct claim bad = good;
        struct span *points[] = {&bad.k_sum, &bad.k_count, &bad.k_sq};
        *points[part] = with_top_bit(&arena, *points[part], 0);
        assert_false(claim_verify(scope, &bad, &claimed));
    }
}

static void openings_give_the_sum_and_the_count_only(void **state)
{
    ARENA(arena);
    struct claim_secrets secrets = BORROWER(94871385, 0, 100000);
    struct claimed claimed = claimed_by(&secrets);
    const uint64_t expected[] = {94971385, 2};
    uint64_t value;

    for (enum figure part = FIGURE_SUM; part <= FIGURE_COUNT; part++) {
        struct opening good = opening_prove(&arena, &secrets, part);
        assert_true(opening_verify(scope, &claimed, part, &good, &value));
        assert_int_equal(value, expected[part]);
        const struct opening forgeries[] = {
            {with_last_byte(&arena, good.value, 1), good.blinding},
            {with_extra_byte(&arena, good.value), good.blinding},
            {good.value, with_order_added(&arena, good.blinding, 0)},
        };
        for (size_t i = 0; i < COUNT_OF(forgeries); i++)
            assert_false(opening_verify(scope, &claimed, part, &forgeries[i], &value));
    }
}

/* L^2 times the variance is also the sum of (L x - X)^2 / L over all L lenders. */
static void check_variance(const uint64_t *balances, size_t lenders)
{
    ARENA(arena);
    struct claim_secrets secrets = borrower_with(balances, lenders);
    struct claimed claimed = claimed_by(&secrets);
    struct variance variance = variance_prove(&arena, scope, &secrets, lenders);
    uint128 numerator;
    mpz_t total, squares, term;

    assert_true(variance_verify(scope, &claimed, lenders, &variance, &numerator));
    mpz_inits(total, squares, term, NULL);
    for (size_t i = 0; i < lenders; i++) {
        mpz_import(term, 1, 1, sizeof *balances, 0, 0, &balances[i]);
        mpz_add(total, total, term);
    }
    for (size_t i = 0; i < lenders; i++) {
        mpz_import(term, 1, 1, sizeof *balances, 0, 0, &balances[i]);
        mpz_mul_ui(term, term, lenders);
        mpz_sub(term, total, term);
        mpz_addmul(squares, term, term);
    }
    mpz_import(term, 1, 1, sizeof numerator, 0, 0, &numerator);
    mpz_mul_ui(term, term, lenders);
    assert_int_equal(mpz_cmp(term, squares), 0);
    mpz_clears(total, squares, term, NULL);
}

static void variance_is_exact(void **state)
{
    static uint64_t balances[MAX_LENDERS];
    check_variance(balances, 3);
    for (size_t i = 0; i < MAX_LENDERS; i++) {
        balances[i] = BALANCE_LIMIT - 1;
        if (i == 0 || i == MAX_LENDERS / 2 || i == MAX_LENDERS - 1)
            check_variance(balances, MAX_LENDERS);
    }
    for (size_t lenders = 1; lenders <= 20; lenders++) {
        for (size_t i = 0; i < lenders; i++)
            balances[i] = random_below(BALANCE_LIMIT) * random_below(2);
        check_variance(balances, lenders);
    }
}

static void a_false_variance_is_rejected(void **state)
{
    ARENA(arena);
    struct claim_secrets secrets = BORROWER(3, 6); /* 2 * 45 - 81 = 9 */
    struct claimed claimed = claimed_by(&secrets);
    struct variance good = variance_prove(&arena, scope, &secrets, 2);
    struct variance bad[] = {good, good, good, good};
    struct point square;
    uint128 numerator;

    /* A wrong square, 82, with the numerator 8 that goes with it. */
    assert_true(point_parse(&square, good.square));
    square = point_add(square, G_sq.point);
    bad[0].square = SPAN_OF(square);
    bad[0].numerator = bad[1].numerator = with_last_byte(&arena, good.numerator, 1);
    bad[2].numerator = with_extra_byte(&arena, good.numerator);
    bad[3].blinding = with_order_added(&arena, good.blinding, 0);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(variance_verify(scope, &claimed, 2, &bad[i], &numerator));
    assert_false(variance_verify(scope, &claimed, 3, &good, &numerator));
}

static void a_variances_points_must_be_canonical(void **state)
{
    static const uint8_t zeros[VARIANCE_RESPONSES * SCALAR_SIZE];
    ARENA(arena);
    const struct claimed blank_claimed = claimed_by(&blank);
    const struct variance good = {
        .bridge = SPAN(zeros, POINT_SIZE),
        .square = SPAN(zeros, POINT_SIZE),
        .numerator = SPAN(zeros, VARIANCE_NUMERATOR_SIZE),
        .blinding = SPAN(zeros, SCALAR_SIZE),
        .proof = {.moves = SPAN(zeros, VARIANCE_MOVES * POINT_SIZE), .responses = SPAN_OF(zeros)},
    };
    struct variance bad[] = {good, good};
    uint128 numerator;
    assert_true(variance_verify(scope, &blank_claimed, 2, &good, &numerator));
    bad[0].bridge = with_top_bit(&arena, good.bridge, 0);
    bad[1].square = with_top_bit(&arena, good.square, 0);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(variance_verify(scope, &blank_claimed, 2, &bad[i], &numerator));
}

static void check_range(uint64_t total, uint64_t limit)
{
    ARENA(arena);
    struct claim_secrets secrets = BORROWER(total);
    struct claimed claimed = claimed_by(&secrets);
    struct range range = range_prove(&arena, scope, &secrets, limit);
    bool over;
    assert_true(range_verify(scope, &claimed, limit, &range, &over));
    assert_int_equal(over, total > limit);
    assert_int_equal(range.proof.moves.size, RANGE_MOVES * POINT_SIZE);
    assert_int_equal(range.proof.shares.size, RANGE_SHARES * SCALAR_SIZE);
    assert_int_equal(range.proof.responses.size, RANGE_RESPONSES * SCALAR_SIZE);
}

static void a_public_limit_is_compared_exactly(void **state)
{
    const uint64_t most = MAX_LENDERS * (BALANCE_LIMIT - 1);
    const uint64_t pairs[][2] = {
        {0, 0},       {1, 0},    {0, UINT64_MAX}, {999, 1000},      {1000, 1000},
        {1001, 1000}, {most, 0}, {most, most},    {most, most - 1}, {most, UINT64_MAX}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        check_range(pairs[i][0], pairs[i][1]);
    for (size_t i = 0; i < 10; i++)
        check_range(random_below(most), random_below(most));
}

static void the_false_side_of_a_limit_is_rejected(void **state)
{
    ARENA(arena);
    struct claim_secrets secrets = BORROWER(1001);
    struct claimed claimed = claimed_by(&secrets);
    struct range good = range_prove(&arena, scope, &secrets, 1000);
    struct range bad[] = {good, good, good, good, good};
    struct point bits[RANGE_BITS] = {0};
    bool over;

    bad[0].side = bad[1].side = with_last_byte(&arena, good.side, 1);
    /* The "bits" add up to the negative gap, but the lowest is no bit. */
    bits[0] =
        point_sub(generator_mul(scalar_from_uint(1000), &G_sum), claimed.commitments[CLAIM_SUM]);
    bad[1].bits = SPAN_OF(bits);
    bad[2].side = with_last_byte(&arena, good.side, 2);
    bad[3].side = with_extra_byte(&arena, good.side);
    secrets.values[CLAIM_SUM] = 1000;
    bad[4] = range_prove(&arena, scope, &secrets, 1000);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(range_verify(scope, &claimed, 1000, &bad[i], &over));

    /* True bits with a true proof, but of a total that has wrapped around. */
    secrets.values[CLAIM_SUM] += (uint128)1 << 64;
    claimed = claimed_by(&secrets);
    struct range wrapped = range_prove(&arena, scope, &secrets, 1000);
    assert_false(range_verify(scope, &claimed, 1000, &wrapped, &over));
}

static void a_ranges_points_must_be_canonical(void **state)
{
    ARENA(arena);
    struct claim_secrets secrets = BORROWER(1);
    struct scalar sum = {0};
    uint64_t seed = random_below(UINT64_MAX);
    bool over;

    /* A blinding that the prover's s_63 to s_1 use up, so that B_0 is the identity. */
    unit_reseed(seed);
    for (size_t j = 1; j < RANGE_BITS; j++) {
        sum = scalar_add(sum, scalar_random());
        sum = scalar_add(sum, sum);
    }
    secrets.blindings[CLAIM_SUM] = sum;
    unit_reseed(seed);
    struct range range = range_prove(&arena, scope, &secrets, 0);
    assert_true(sodium_is_zero(range.bits.data, POINT_SIZE));

    struct claimed claimed = claimed_by(&secrets);
    assert_true(range_verify(scope, &claimed, 0, &range, &over));
    range.bits = with_top_bit(&arena, range.bits, 0);
    assert_false(range_verify(scope, &claimed, 0, &range, &over));
}

static void encrypted_bits_are_those_of_the_total(void **state)
{
    ARENA(arena);
    struct claim_secrets secrets = BORROWER(UINT64_C(0x8123456789abcdee));
    struct claimed claimed = claimed_by(&secrets);
    struct scalar w[2] = {scalar_random(), scalar_random()}, randomness[AMOUNT_BITS] = {0};
    struct point key[2] = {point_mul_base(w[0]), point_mul_base(w[1])};
    struct encrypted_bits bits;
    struct tally tally;

    for (size_t j = 1; j < AMOUNT_BITS; j++) /* bit 0 is sent as two identities */
        randomness[j] = scalar_random();
    struct consistency good = consistency_prove(&arena, scope, &secrets, w, randomness);
    tally_start(&tally);
    assert_true(consistency_verify(&arena, &tally.scope, &claimed, key, &good, &bits));
    assert_int_equal(tally.holding, CONSISTENCY_MOVES);
    assert_int_equal(good.proof.shares.size, CONSISTENCY_SHARES * SCALAR_SIZE);
    assert_int_equal(good.proof.responses.size, CONSISTENCY_RESPONSES * SCALAR_SIZE);
    assert_int_equal(consistency_decrypt(&bits, scalar_add(w[0], w[1])), secrets.values[CLAIM_SUM]);

    /* The same W, split in another way. */
    assert_false(consistency_verify(&arena, scope, &claimed, (struct point[]){key[1], key[0]},
                                    &good, &bits));

    struct consistency bad[] = {good, good};
    bad[0].u = with_top_bit(&arena, good.u, 0);
    bad[1].v = with_top_bit(&arena, good.v, 0);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(consistency_verify(&arena, scope, &claimed, key, &bad[i], &bits));

    /* True bits of a smaller total: only the equation that ties them to K_sum fails. */
    secrets.values[CLAIM_SUM] += (uint128)1 << 64;
    claimed = claimed_by(&secrets);
    struct consistency wrapped = consistency_prove(&arena, scope, &secrets, w, randomness);
    tally_start(&tally);
    assert_false(consistency_verify(&arena, &tally.scope, &claimed, key, &wrapped, &bits));
    assert_int_equal(tally.failing, 1);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_claim_verifies_and_its_seed_repeats_it),
        cmocka_unit_test(value_cannot_move_between_commitments),
        cmocka_unit_test(a_claims_points_must_be_canonical),
        cmocka_unit_test(openings_give_the_sum_and_the_count_only),
        cmocka_unit_test(variance_is_exact),
        cmocka_unit_test(a_false_variance_is_rejected),
        cmocka_unit_test(a_variances_points_must_be_canonical),
        cmocka_unit_test(a_public_limit_is_compared_exactly),
        cmocka_unit_test(the_false_side_of_a_limit_is_rejected),
        cmocka_unit_test(a_ranges_points_must_be_canonical),
        cmocka_unit_test(encrypted_bits_are_those_of_the_total),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
