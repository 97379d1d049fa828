/* Proofs of linear relations: their branches, encodings, challenge and trace. */
#include "support/unit.h"

#include "support/curve_forgery.h"

/* One clause: Y_0 = x G_sum, or Y_1 = x G_sum. */
struct example {
    struct clause clause;
    struct span context;
    struct linear_statement statement;
    struct witness witness;
};

static void example_start(struct example *example, uint64_t true_branch)
{
    *example = (struct example){
        .clause = {.branches = 2, .equations = 1, .secrets = 1},
        .context = span_of_text("context"),
        .statement = {"test", &example->context, 1, &example->clause, 1},
        .witness = {true_branch, {scalar_random()}},
    };
    for (size_t b = 0; b < 2; b++) {
        struct scalar x = b == true_branch ? example->witness.secrets[0] : scalar_random();
        example->clause.branch[b][0] = (struct equation){generator_mul(x, &G_sum), {&G_sum}};
    }
}

static struct linear_proof prove(struct arena *arena, const struct example *example)
{
    return linear_prove(arena, &curve_scope, &example->statement, &example->witness);
}

static bool holds(const struct example *example, struct linear_proof proof)
{
    return linear_verify(&curve_scope, &example->statement, &proof);
}

static void one_true_branch_is_needed_and_enough(void **state)
{
    ARENA(arena);
    struct example example;
    for (uint64_t branch = 0; branch < 2; branch++) {
        example_start(&example, branch);
        assert_true(holds(&example, prove(&arena, &example)));
        example.witness.branch ^= 1;
        assert_false(holds(&example, prove(&arena, &example)));
    }
}

static void scalars_must_be_canonical(void **state)
{
    ARENA(arena);
    struct example example;
    example_start(&example, 0);
    struct linear_proof good = prove(&arena, &example), bad = good;
    bad.shares = with_order_added(&arena, good.shares, 0);
    assert_false(holds(&example, bad));
    bad = good;
    bad.responses = with_order_added(&arena, good.responses, 1);
    assert_false(holds(&example, bad));
}

/* The identity is 0 G_sum, and zeros prove that whatever the challenge. */
static void first_moves_must_be_canonical(void **state)
{
    static const uint8_t zeros[POINT_SIZE];
    ARENA(arena);
    struct example example;
    example_start(&example, 0);
    example.clause.branches = 1;
    example.clause.branch[0][0].Y = point_mul_base(scalar_from_uint(0));
    struct linear_proof proof = {.moves = SPAN_OF(zeros), .responses = SPAN_OF(zeros)};
    assert_true(holds(&example, proof));
    proof.moves = with_top_bit(&arena, proof.moves, 0);
    assert_false(holds(&example, proof));
}

static void a_proof_stays_in_its_scope_and_context(void **state)
{
    ARENA(arena);
    struct example example;
    example_start(&example, 1);
    struct linear_proof proof = prove(&arena, &example);
    struct proof_scope elsewhere = curve_scope;
    elsewhere.binding = span_of_text("another claim");
    assert_false(linear_verify(&elsewhere, &example.statement, &proof));
    example.statement.label = "other";
    assert_false(holds(&example, proof));
    example.statement.label = "test";
    example.context = span_of_text("other");
    assert_false(holds(&example, proof));
}

/* Anything that the challenge did not cover could be chosen after it, to fit the equation. */
static void the_challenge_is_as_the_header_says(void **state)
{
    ARENA(arena);
    struct example example;
    struct wide wide;
    struct scalar z;
    struct point move;
    example_start(&example, 0);
    example.clause.branches = 1;
    struct linear_proof proof = prove(&arena, &example);
    struct point image = example.clause.branch[0][0].Y;

    HASH(&wide, "test", SPAN_OF(curve_scope.charter), SPAN_OF(curve_scope.inquiry),
         curve_scope.prover, curve_scope.binding, example.context, SPAN_OF(image),
         SPAN_OF(G_sum.point), proof.moves);
    assert_true(scalar_parse(&z, proof.responses));
    assert_true(point_parse(&move, proof.moves));
    assert_true(point_equal(generator_mul(z, &G_sum),
                            point_add(move, point_mul(scalar_from_wide(&wide), image))));
}

static void a_trace_gives_each_equation_its_verdict(void **state)
{
    ARENA(arena);
    struct example example;
    struct tally tally;
    example_start(&example, 0);
    struct linear_proof proof = prove(&arena, &example);
    proof.responses = with_last_byte(&arena, proof.responses, 1);
    tally_start(&tally);
    assert_false(linear_verify(&tally.scope, &example.statement, &proof));
    assert_int_equal(tally.hashed, 1);
    assert_int_equal(tally.holding, 1);
    assert_int_equal(tally.failing, 1);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_true_branch_is_needed_and_enough),
        cmocka_unit_test(scalars_must_be_canonical),
        cmocka_unit_test(first_moves_must_be_canonical),
        cmocka_unit_test(a_proof_stays_in_its_scope_and_context),
        cmocka_unit_test(the_challenge_is_as_the_header_says),
        cmocka_unit_test(a_trace_gives_each_equation_its_verdict),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
