/* The two proofs that certify a Paillier key. Forgeries aim at one check at a time. */
#include <string.h>

#include "support/paillier_audit.h"
#include "support/paillier_cheats.h"
#include "support/paillier_keys.h"
#include "support/unit.h"

static const struct proof_scope here = {.charter = {{1}}}, elsewhere = {.charter = {{2}}};
static const struct span any_w = {NULL, 0};

static struct factor_proof prove_factors(struct arena *arena, const struct ring_pedersen *ring,
                                         const struct paillier_secret *key)
{
    struct factor_proof proof;
    assert_true(factors_prove_var(arena, &here, ring, &key->public, key->factors[0].p,
                                  key->factors[1].p, &proof));
    return proof;
}

static void honest_keys_pass(void **state)
{
    for (size_t size = 128; size <= 384; size += 128) {
        ARENA(arena);
        const struct paillier_secret *key = fixed_key(&arena, size);
        struct ring_pedersen ring = fixed_ring_pedersen(&arena, size);
        struct modulus_proof modulus = modulus_prove(&arena, &here, key);
        struct factor_proof factors = prove_factors(&arena, &ring, key);
        assert_true(modulus_verify(&here, &key->public, &modulus));
        assert_true(factors_verify(&here, &ring, &key->public, &factors));
    }
}

static void generated_parameters_work(void **state)
{
    ARENA(arena);
    const struct paillier_secret *key = fixed_key(&arena, 128);
    struct ring_pedersen ring;
    struct ring_trapdoor trapdoor;
    assert_true(ring_pedersen_generate_var(&arena, 128, &ring, &trapdoor));
    assert_false(span_equal_var(ring.S, ring.T));
    struct factor_proof proof = prove_factors(&arena, &ring, key);
    assert_true(factors_verify(&here, &ring, &key->public, &proof));
}

/* Any other choice among the four roots would show something of the factors. */
static void fourth_roots_are_squares(void **state)
{
    for (size_t size = 128; size <= 256; size += 128) {
        ARENA(arena);
        const struct paillier_secret *key = fixed_key(&arena, size);
        struct nums x = nums_from_bytes(&arena, modulus_prove(&arena, &here, key).x, size);
        for (size_t i = 0; i < FACTORS * x.count; i++)
            assert_int_equal(mpz_legendre(INTEGER_AT(x, i / FACTORS),
                                          INTEGER_AT(key->factors[i % FACTORS].p, 0)),
                             1);
    }
}

static void weak_keys_fail(void **state)
{
    ARENA(arena);
    struct ring_pedersen ring = fixed_ring_pedersen(&arena, 128);
    const struct {
        size_t primes, first_bits;
        bool modulus, factors;
    } cases[] = {{2, 500, true, true},
                 {2, 64, true, false},
                 {2, 240, true, false},
                 {1, 0, false, false},
                 {3, 400, false, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct weak_key key = cheat_key(&arena, 128, cases[i].primes, cases[i].first_bits);
        struct modulus_proof modulus = cheat_modulus(&arena, &here, &key, any_w);
        struct factor_proof factors = cheat_factors(&arena, &here, &ring, &key);
        assert_int_equal(modulus_verify(&here, &key.public, &modulus), cases[i].modulus);
        assert_int_equal(factors_verify(&here, &ring, &key.public, &factors), cases[i].factors);
    }
}

static struct span with_a_two(struct arena *arena, struct span bits)
{
    uint8_t *copy = memcpy(arena_new(arena, bits.size, 1), bits.data, bits.size);
    *(uint8_t *)memchr(copy, 1, bits.size) = 2;
    return SPAN(copy, bits.size);
}

static void forged_modulus_proofs_fail(void **state)
{
    ARENA(arena);
    struct weak_key key = cheat_key(&arena, 128, 2, 500);
    struct nums n = key.public.n, one = nums_from_limb(&arena, 1, 1);
    struct modulus_proof good = cheat_modulus(&arena, &here, &key, any_w);
    struct span zeros = SPAN(arena_new(&arena, good.x.size, 1), good.x.size);
    const struct modulus_proof bad[] = {
        cheat_modulus(&arena, &here, &key, column_plus(&arena, good.w, 128, n)),
        {good.w, column_plus(&arena, good.x, 128, n), good.z, good.a, good.b},
        {good.w, column_plus(&arena, good.x, 128, one), good.z, good.a, good.b},
        {good.w, good.x, column_plus(&arena, good.z, 128, n), good.a, good.b},
        {good.w, good.x, column_plus(&arena, good.z, 128, one), good.a, good.b},
        {good.w, good.x, good.z, with_a_two(&arena, good.a), good.b},
        {good.w, good.x, good.z, good.a, with_a_two(&arena, good.b)},
        {good.w, good.x, good.z, column_longer(&arena, good.a, 1), good.b},
        {SPAN(zeros.data, 128), zeros, good.z, good.a, good.b},
    };
    assert_true(modulus_verify(&here, &key.public, &good));
    assert_false(modulus_verify(&elsewhere, &key.public, &good));
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(modulus_verify(&here, &key.public, &bad[i]));
}

enum flaw {
    LARGE_P,
    LARGE_Q,
    LARGE_A,
    LARGE_B,
    LARGE_R,
    LARGE_ALPHA,
    LARGE_BETA,
    NO_FLAW
};

/* A factor proof at 1024 bits whose masks are all zero, unless one is its flaw. */
static struct factor_proof bare_proof(struct arena *arena, const struct ring_pedersen *ring,
                                      const struct paillier_secret *key, enum flaw flaw)
{
    INTEGER(value);
    INTEGER(e);
    struct factor_proof proof;
    struct transcript transcript;
    uint8_t output[TRANSCRIPT_OUTPUT_SIZE];
    struct nums M = nums_from_bytes(arena, ring->M, ring->M.size);
    struct nums S = nums_from_bytes(arena, ring->S, ring->S.size);
    struct nums masks = nums_new(arena, 2, 15), alpha_q = nums_new(arena, 1, 23);
    if (flaw == LARGE_ALPHA || flaw == LARGE_BETA)
        nums_at(masks, flaw - LARGE_ALPHA)[14] = 1; /* 2^896, just above Z */
    nums_add_product(alpha_q, nums_slice(masks, 0, 1), key->factors[1].p);

    const struct nums logs[] = {key->factors[0].p, key->factors[1].p, nums_slice(masks, 0, 1),
                                nums_slice(masks, 1, 1), alpha_q};
    const struct span statement[] = {key->public.bytes, ring->M, ring->S, ring->T};
    struct span *moves[] = {&proof.P, &proof.Q, &proof.A, &proof.B, &proof.R};
    transcript_start(&transcript, "factor proof", &here);
    for (size_t i = 0; i < COUNT_OF(statement); i++)
        transcript_add(&transcript, statement[i]);
    for (size_t i = 0; i < COUNT_OF(moves); i++) {
        mpz_powm(value, INTEGER_AT(S, 0), INTEGER_AT(logs[i], 0), INTEGER_AT(M, 0));
        mpz_addmul_ui(value, INTEGER_AT(M, 0), flaw == i);
        *moves[i] =
            nums_bytes(arena, ring->M.size, nums_from_integer_var(arena, value, M.width + 1));
        transcript_add(&transcript, *moves[i]);
    }
    transcript_finish(&transcript, output);
    mpz_import(e, 17, 1, 1, 0, 0, output);
    mpz_fdiv_q_2exp(e, e, 7);
    mpz_ui_pow_ui(value, 2, 128);
    mpz_sub(e, e, value);

    struct span *answers[] = {&proof.z_1, &proof.z_2};
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        mpz_mul(value, e, INTEGER_AT(logs[i], 0));
        mpz_add(value, value, INTEGER_AT(masks, i));
        mpz_fdiv_r_2exp(value, value, 1024);
        *answers[i] =
            nums_bytes(arena, factors_z_size(128), nums_from_integer_var(arena, value, 16));
    }
    proof.w_1 = proof.w_2 = nums_bytes(arena, factors_w_size(128), nums_new(arena, 1, 1));
    proof.v = nums_bytes(arena, factors_v_size(128), nums_new(arena, 1, 1));
    return proof;
}

static bool bare_proof_passes(struct ring_pedersen ring, enum flaw flaw)
{
    ARENA(arena);
    const struct paillier_secret *key = fixed_key(&arena, 128);
    struct factor_proof proof = bare_proof(&arena, &ring, key, flaw);
    return factors_verify(&here, &ring, &key->public, &proof);
}

static void factor_proofs_out_of_range_fail(void **state)
{
    ARENA(arena);
    struct ring_pedersen ring = fixed_ring_pedersen(&arena, 128);
    struct nums M = nums_from_bytes(&arena, ring.M, 128), one = nums_from_limb(&arena, 1, 1);
    ring.S = nums_bytes(&arena, 128, one); /* so that adding M to a commitment always fits */
    for (enum flaw flaw = 0; flaw <= NO_FLAW; flaw++)
        assert_int_equal(bare_proof_passes(ring, flaw), flaw == NO_FLAW);

    struct span unreduced = column_plus(&arena, ring.S, 128, M);
    const struct ring_pedersen bad[] = {{ring.M, unreduced, ring.T},
                                        {ring.M, ring.S, unreduced},
                                        {column_plus(&arena, ring.M, 128, one), ring.S, ring.S},
                                        fixed_ring_pedersen(&arena, 256)};
    const struct paillier_secret *key = fixed_key(&arena, 128);
    struct factor_proof proof;
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(bare_proof_passes(bad[i], NO_FLAW));
        assert_false(factors_prove_var(&arena, &here, &bad[i], &key->public, one, one, &proof));
    }
    assert_true(bare_proof_passes(fixed_ring_pedersen(&arena, 128), NO_FLAW));
}

static void altered_factor_proofs_fail(void **state)
{
    ARENA(arena);
    const struct paillier_secret *key = fixed_key(&arena, 128);
    struct ring_pedersen ring = fixed_ring_pedersen(&arena, 128);
    struct factor_proof good = prove_factors(&arena, &ring, key), bad;
    struct span *answers[] = {&bad.z_1, &bad.z_2, &bad.w_1, &bad.w_2, &bad.v};
    assert_false(factors_verify(&elsewhere, &ring, &key->public, &good));
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        bad = good;
        *answers[i] =
            column_plus(&arena, *answers[i], answers[i]->size, nums_from_limb(&arena, 1, 1));
        assert_false(factors_verify(&here, &ring, &key->public, &bad));
    }
}

/* With S = 1 any z will do, so that nothing but its length can be wrong. */
static void long_answers_fail(void **state)
{
    ARENA(arena);
    const struct paillier_secret *key = fixed_key(&arena, 128);
    struct ring_pedersen ring = fixed_ring_pedersen(&arena, 128);
    struct factor_proof proof;
    struct span *answers[] = {&proof.z_1, &proof.z_2, &proof.w_1, &proof.w_2, &proof.v};
    ring.S = nums_bytes(&arena, 128, nums_from_limb(&arena, 1, 1));
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        proof = bare_proof(&arena, &ring, key, NO_FLAW);
        *answers[i] = nums_bytes(&arena, answers[i]->size + 1, nums_new(&arena, 1, 1));
        assert_false(factors_verify(&here, &ring, &key->public, &proof));
    }
}

static void key_proofs_can_be_audited(void **state)
{
    ARENA(arena);
    struct weak_key key = cheat_key(&arena, 128, 2, 252);
    struct ring_pedersen ring = fixed_ring_pedersen(&arena, 128);
    struct modulus_proof modulus = cheat_modulus(&arena, &here, &key, any_w);
    struct gp_audit audit;
    struct proof_scope watched = here;
    watched.trace = gp_audit_start(&audit);
    assert_true(modulus_verify(&watched, &key.public, &modulus));
    gp_audit_finish(&audit, 3 + 4 * MODULUS_ROUNDS, 0, 0);

    const struct paillier_secret *sound = fixed_key(&arena, 128);
    struct factor_proof factors = bare_proof(&arena, &ring, sound, LARGE_BETA);
    gp_audit_start(&audit);
    assert_false(factors_verify(&watched, &ring, &sound->public, &factors));
    gp_audit_finish(&audit, 9, 1, 0);
    factors = prove_factors(&arena, &ring, sound);
    gp_audit_start(&audit);
    assert_true(factors_verify(&watched, &ring, &sound->public, &factors));
    gp_audit_finish(&audit, 10, 0, 0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(factor_proofs_out_of_range_fail),
        cmocka_unit_test(altered_factor_proofs_fail),
        cmocka_unit_test(long_answers_fail),
        cmocka_unit_test(forged_modulus_proofs_fail),
        cmocka_unit_test(weak_keys_fail),
        cmocka_unit_test(key_proofs_can_be_audited),
        cmocka_unit_test(fourth_roots_are_squares),
        cmocka_unit_test(generated_parameters_work),
        cmocka_unit_test(honest_keys_pass),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
