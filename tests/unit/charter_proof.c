/* The proof that a charter's parameters are well formed. Forgeries aim at one check at a time. */
#include "support/crafted_charter.h"
#include "support/paillier_audit.h"
#include "support/paillier_cheats.h"
#include "support/paillier_keys.h"
#include "support/unit.h"

enum {
    SIZE = 128,
    WIDTH = SIZE / LIMB_SIZE
};

static const struct proof_scope here = {.charter = {{1}}}, elsewhere = {.charter = {{2}}};

static struct span bytes_of(struct arena *arena, limb value, size_t size)
{
    return nums_bytes(arena, size, nums_from_limb(arena, value, 1));
}

/* Any M will do for the proof, so a fixed Paillier key stands in for safe primes. S = T^lambda. */
static struct ring_pedersen sound_parameters(struct arena *arena, size_t size, limb T, limb lambda,
                                             struct ring_trapdoor *trapdoor)
{
    INTEGER(value);
    const struct paillier_secret *key = fixed_key(arena, size);
    mpz_srcptr M = INTEGER_AT(key->public.n, 0);
    mpz_add_ui(value, M, 1);
    for (size_t f = 0; f < FACTORS; f++)
        mpz_sub(value, value, INTEGER_AT(key->factors[f].p, 0));
    *trapdoor = (struct ring_trapdoor){nums_from_integer_var(arena, value, key->public.width),
                                       nums_from_limb(arena, lambda, key->public.width)};
    mpz_set_ui(value, T);
    mpz_powm_ui(value, value, lambda, M);
    return (struct ring_pedersen){
        key->public.bytes,
        nums_bytes(arena, size, nums_from_integer_var(arena, value, key->public.width)),
        bytes_of(arena, T, size)};
}

static struct parameter_proof prove(struct arena *arena, const struct ring_pedersen *parameters,
                                    const struct ring_trapdoor *trapdoor)
{
    struct ring ring;
    assert_true(ring_parse(arena, parameters, parameters->M.size, &ring));
    return parameters_prove(arena, &here, &ring, trapdoor);
}

static void sound_parameters_pass_in_their_own_scope(void **state)
{
    for (size_t size = 128; size <= 384; size += 128) {
        ARENA(arena);
        struct ring_trapdoor trapdoor;
        struct ring_pedersen ring = sound_parameters(&arena, size, 4, 1234567, &trapdoor);
        struct parameter_proof proof = prove(&arena, &ring, &trapdoor);
        assert_true(parameters_verify(&here, &ring, &proof));
        assert_false(parameters_verify(&elsewhere, &ring, &proof));
    }
}

/* An answer that repeated, or was short, would give lambda away. */
static void answers_are_masked_in_full(void **state)
{
    ARENA(arena);
    struct ring_trapdoor trapdoor;
    struct ring_pedersen ring = sound_parameters(&arena, SIZE, 4, 77, &trapdoor);
    struct nums z = nums_from_bytes(&arena, prove(&arena, &ring, &trapdoor).z, SIZE);
    for (size_t i = 0; i < z.count; i++) {
        assert_true(mpz_cmp(INTEGER_AT(z, i), INTEGER_AT(trapdoor.phi, 0)) < 0);
        for (size_t j = 0; j < i; j++)
            assert_int_not_equal(nums_at(z, i)[WIDTH - 1], nums_at(z, j)[WIDTH - 1]);
    }
}

static void every_round_is_checked(void **state)
{
    ARENA(arena);
    struct ring_trapdoor trapdoor;
    struct ring_pedersen ring = sound_parameters(&arena, SIZE, 4, 77, &trapdoor);
    struct parameter_proof good = prove(&arena, &ring, &trapdoor);
    for (size_t i = 0; i < PARAMETER_ROUNDS; i++) {
        uint8_t *z = arena_copy(&arena, good.z);
        z[(i + 1) * SIZE - 1] ^= 1;
        assert_false(
            parameters_verify(&here, &ring, &(struct parameter_proof){good.A, {z, good.z.size}}));
    }
}

/* -T^lambda is no power of a square, and is off by as little as it can be. */
static void a_negated_S_fails(void **state)
{
    ARENA(arena);
    struct ring_trapdoor trapdoor;
    struct ring_pedersen ring = sound_parameters(&arena, SIZE, 4, 77, &trapdoor);
    struct nums S = nums_from_bytes(&arena, ring.S, SIZE);
    nums_sub_mod(S, nums_new(&arena, 1, WIDTH), S, nums_from_bytes(&arena, ring.M, SIZE));
    ring.S = nums_bytes(&arena, SIZE, S);
    struct parameter_proof proof = prove(&arena, &ring, &trapdoor);
    assert_false(parameters_verify(&here, &ring, &proof));
}

/* With S = T = A_i = 1, every equation holds whatever the challenges and the answers are. */
static void numbers_out_of_range_fail(void **state)
{
    ARENA(arena);
    struct nums ones = nums_new(&arena, PARAMETER_ROUNDS, WIDTH);
    for (size_t i = 0; i < ones.count; i++)
        *nums_at(ones, i) = 1;
    struct span M = fixed_key(&arena, SIZE)->public.bytes, one = bytes_of(&arena, 1, SIZE);
    struct span all = nums_bytes(&arena, SIZE, ones), zero = bytes_of(&arena, 0, SIZE);
    struct nums m = nums_from_bytes(&arena, M, SIZE);
    struct span above = column_plus(&arena, one, SIZE, m),
                one_above = column_plus(&arena, all, SIZE, m);
    struct span even = column_plus(&arena, M, SIZE, nums_slice(ones, 0, 1));
    const struct {
        struct ring_pedersen ring;
        struct parameter_proof proof;
    } bad[] = {{{even, one, one}, {all, all}},
               {{bytes_of(&arena, 15, SIZE), one, one}, {all, all}},
               {{M, above, one}, {all, all}},
               {{M, one, above}, {all, all}},
               {{M, one, one}, {one_above, all}},
               {{M, one, one}, {all, one_above}},
               {{M, one, one}, {all, column_longer(&arena, all, SIZE)}},
               {{M, zero, zero}, {nums_bytes(&arena, SIZE, nums_new(&arena, ones.count, 1)), all}}};
    assert_true(parameters_verify(&here, &(struct ring_pedersen){M, one, one},
                                  &(struct parameter_proof){all, all}));
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(parameters_verify(&here, &bad[i].ring, &bad[i].proof));
}

static void crafted_parameters_show_the_primes_and_have_no_proof(void **state)
{
    ARENA(arena);
    INTEGER(p);
    const struct paillier_secret *key = fixed_key(&arena, SIZE);
    struct ring_trapdoor trapdoor;
    struct ring_pedersen ring = crafted_parameters(&arena, SIZE, &trapdoor);
    struct factor_proof factors;
    assert_true(factors_prove_var(&arena, &here, &ring, &key->public, key->factors[0].p,
                                  key->factors[1].p, &factors));
    assert_true(factors_verify(&here, &ring, &key->public, &factors));
    crafted_exponent(p, factors.P);
    assert_int_equal(mpz_cmp(p, INTEGER_AT(key->factors[0].p, 0)), 0);
    crafted_exponent(p, factors.Q);
    assert_int_equal(mpz_cmp(p, INTEGER_AT(key->factors[1].p, 0)), 0);

    struct parameter_proof proof = prove(&arena, &ring, &trapdoor);
    assert_false(parameters_verify(&here, &ring, &proof));
}

static void the_proof_can_be_audited(void **state)
{
    ARENA(arena);
    struct ring_trapdoor trapdoor;
    struct ring_pedersen ring = sound_parameters(&arena, SIZE, 4, 77, &trapdoor);
    struct parameter_proof proof = prove(&arena, &ring, &trapdoor);
    struct gp_audit audit;
    struct proof_scope watched = here;
    watched.trace = gp_audit_start(&audit);
    assert_true(parameters_verify(&watched, &ring, &proof));
    gp_audit_finish(&audit, 3 + 3 * PARAMETER_ROUNDS, 0, 0);
    proof.z = column_plus(&arena, proof.z, SIZE, nums_from_limb(&arena, 1, 1));
    gp_audit_start(&audit);
    assert_false(parameters_verify(&watched, &ring, &proof));
    gp_audit_finish(&audit, 2 + 3 * PARAMETER_ROUNDS, 1, 0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_out_of_range_fail),
        cmocka_unit_test(a_negated_S_fails),
        cmocka_unit_test(crafted_parameters_show_the_primes_and_have_no_proof),
        cmocka_unit_test(answers_are_masked_in_full),
        cmocka_unit_test(the_proof_can_be_audited),
        cmocka_unit_test(every_round_is_checked),
        cmocka_unit_test(sound_parameters_pass_in_their_own_scope),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
