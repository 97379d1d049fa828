/* The curve's generators, its encodings of scalars and points, and sums of commitments. */
#include "support/unit.h"

#include "base/limits.h"
#include "base/random.h"
#include "support/curve_forgery.h"

static const struct point identity;

static void generators_come_from_their_labels(void **state)
{
    const char *labels[] = {"generator/sum", "generator/count", "generator/square"};
    for (enum claim_part part = 0; part < CLAIM_PARTS; part++) {
        struct wide wide;
        hash_fields(&wide, sizeof wide, NULL, labels[part], NULL, 0);
        assert_true(point_equal(point_from_wide(&wide), claim_generator(part)->point));
    }
    assert_true(point_equal(point_mul_base(scalar_from_uint(1)), H.point));
}

static void zero_and_the_identity_are_ordinary(void **state)
{
    struct scalar zero = scalar_from_uint(0);
    struct point p = point_mul_base(scalar_random()), parsed;
    assert_false(point_equal(p, identity));
    assert_true(point_equal(point_mul_base(zero), identity));
    assert_true(point_equal(point_mul(zero, p), identity));
    assert_true(point_equal(point_mul(scalar_random(), identity), identity));
    assert_true(point_equal(point_sub(p, p), identity));
    assert_true(point_equal(point_add(p, identity), p));
    assert_true(point_parse(&parsed, SPAN_OF(identity)));
}

static void scalars_have_one_big_endian_encoding(void **state)
{
    ARENA(arena);
    struct scalar value = scalar_from_uint(0x0102), parsed;
    struct span wire = scalars_publish(&arena, &value, 1);
    assert_int_equal(load_uint(wire.data + SCALAR_SIZE - 2, 2), 0x0102);
    assert_true(scalar_parse(&parsed, wire));
    assert_memory_equal(&parsed, &value, sizeof value);
    assert_false(scalar_parse(&parsed, with_extra_byte(&arena, wire)));
    assert_false(scalars_parse(&parsed, 1, with_extra_byte(&arena, wire)));
    assert_false(scalars_parse(&parsed, 1, with_order_added(&arena, wire, 0)));

    uint8_t order[SCALAR_SIZE] = {0};
    add_order(order);
    assert_false(scalar_parse(&parsed, SPAN_OF(order)));
    order[SCALAR_SIZE - 1]--;
    assert_true(scalar_parse(&parsed, SPAN_OF(order)));
}

static void points_have_one_encoding(void **state)
{
    ARENA(arena);
    struct span wire = SPAN_OF(G_sum.point);
    const uint8_t negative[POINT_SIZE] = {1};
    struct point parsed;
    assert_true(points_parse(&parsed, 1, wire));
    assert_true(point_equal(parsed, G_sum.point));
    assert_false(points_parse(&parsed, 1, with_top_bit(&arena, wire, 0)));
    assert_false(points_parse(&parsed, 1, with_extra_byte(&arena, wire)));
    assert_false(point_parse(&parsed, with_extra_byte(&arena, wire)));
    assert_false(point_parse(&parsed, SPAN_OF(negative)));
}

static void lenders_commitments_add_up_to_the_claim(void **state)
{
    const uint64_t balances[] = {1, 94871385, BALANCE_LIMIT - 1};
    enum {
        LOANS = COUNT_OF(balances)
    };
    struct claim_secrets secrets = borrower_with(balances, LOANS);
    struct scalar blindings[LOANS], r_o = scalar_random();
    struct scalar delta = scalar_sub(claim_blinding(&secrets), r_o);
    struct point commitments[LOANS];

    for (size_t i = 0; i < LOANS; i++) {
        blindings[i] = scalar_random();
        delta = scalar_sub(delta, blindings[i]);
    }
    struct figure_values debts[LOANS] = {0};
    for (size_t i = 0; i < LOANS; i++)
        debts[i].of[FIGURE_SUM] = balances[i];
    commitments_prepare(commitments, false, debts, LOANS);
    commitments_blind(commitments, blindings, LOANS);
    claim_add(&secrets, 0);
    struct claimed claimed = claimed_by(&secrets);
    assert_true(claim_matches(&curve_scope, &claimed, commitments, LOANS, delta, r_o));

    for (enum claim_part part = 0; part < CLAIM_PARTS; part++) {
        struct claim_secrets smaller = secrets;
        smaller.values[part]--;
        claimed = claimed_by(&smaller);
        assert_false(claim_matches(&curve_scope, &claimed, commitments, LOANS, delta, r_o));
    }
}

/* More than a chunk, with every mixture of the least, the greatest and other amounts. */
static void commitments_are_what_single_products_give(void **state)
{
    enum {
        COUNT = CURVE_CHUNK + 3
    };
    struct figure_values debts[COUNT];
    struct scalar r[COUNT];
    struct point statement[COUNT], live[COUNT], zero[COUNT], bits[64];
    for (size_t i = 0; i < COUNT; i++) {
        const uint64_t some[] = {0, BALANCE_LIMIT - 1, UINT64_MAX, random_below(BALANCE_LIMIT)};
        debts[i] = (struct figure_values){{some[i % 4], 0, some[i / 4 % 4], some[i / 16 % 4]}};
        r[i] = scalar_random();
    }
    commitments_prepare(statement, false, debts, COUNT);
    commitments_blind(statement, r, COUNT);
    commitments_prepare(live, true, debts, COUNT);
    commitments_to_zero(zero, r, COUNT);
    uint64_t value = random_below(UINT64_MAX);
    commitments_to_bits(bits, &G_arrears, value, r, 64);

    for (size_t i = 0; i < COUNT; i++) {
        const struct scalar none = {0};
        uint128 x = debts[i].of[FIGURE_SUM];
        struct point C = point_add(commit(&G_sum, x, r[i]), commit(&G_sq, x * x, none));
        assert_true(point_equal(statement[i], point_add(C, G_count.point)));
        C = point_add(commit(&G_sum, x, none), commit(&G_count, x != 0, none));
        C = point_add(C, commit(&G_instalment, debts[i].of[FIGURE_INSTALMENT], none));
        assert_true(point_equal(
            live[i], point_add(C, commit(&G_arrears, debts[i].of[FIGURE_ARREARS], none))));
        assert_true(point_equal(zero[i], point_mul_base(r[i])));
        assert_true(i >= 64 || point_equal(bits[i], commit(&G_arrears, value >> i & 1, r[i])));
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(generators_come_from_their_labels),
        cmocka_unit_test(zero_and_the_identity_are_ordinary),
        cmocka_unit_test(scalars_have_one_big_endian_encoding),
        cmocka_unit_test(points_have_one_encoding),
        cmocka_unit_test(commitments_are_what_single_products_give),
        cmocka_unit_test(lenders_commitments_add_up_to_the_claim),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
