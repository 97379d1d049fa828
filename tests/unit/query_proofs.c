/* The validity, plaintext and match proofs. Forgeries aim at one check at a time. */
#include "base/random.h"
#include "proof/validity.h"
#include "support/paillier_audit.h"
#include "support/paillier_cheats.h"
#include "support/paillier_keys.h"
#include "support/unit.h"

static const struct proof_scope here = {.inquiry = {{1}}}, elsewhere = {.inquiry = {{2}}};
static const struct shape grid = {2, {3, 2}};

struct inquiry {
    const struct paillier_secret *key;
    const struct paillier_public *public;
    struct query_secret secret;
    struct match_statement statement;
    struct plaintext_proof consent;
};

/* The originator asks about `slot`, and the user at `consenting` answers. */
static struct inquiry inquire(struct arena *arena, size_t size, const struct shape *shape,
                              size_t slot, size_t consenting)
{
    struct inquiry it = {.key = fixed_key(arena, size), .secret.slot = slot};
    struct span table =
        nums_bytes(arena, USER_SECRET_SIZE, nums_random(arena, shape_slots(shape), 2));
    const uint8_t *y = span_item(table, consenting, USER_SECRET_SIZE).data;
    it.public = &it.key->public;
    random_bytes(&it.secret.seed, sizeof it.secret.seed);
    it.statement = (struct match_statement){
        shape, query_make(arena, it.key, shape, &it.secret),
        plaintext_encrypt_and_prove(arena, &here, it.public, y, &it.consent), table};
    return it;
}

/* The validity and match proofs behind one interface, so that each test covers both. */
enum kind {
    VALIDITY,
    MATCH,
    KINDS
};

static struct root_proof prove(struct arena *arena, enum kind kind, const struct inquiry *it)
{
    struct root_proof proof;
    if (kind == VALIDITY)
        return validity_prove(arena, &here, it->key, it->statement.shape, &it->secret,
                              it->statement.query);
    assert_true(match_prove(arena, &here, it->key, &it->statement, &it->secret, &proof));
    return proof;
}

static struct root_proof forge(struct arena *arena, enum kind kind, const struct inquiry *it,
                               enum root_cheat cheat)
{
    if (kind == VALIDITY)
        return cheat_validity(arena, &here, it->key, it->statement.shape, it->statement.query,
                              cheat);
    return cheat_match(arena, &here, it->key, &it->statement, cheat);
}

static bool verify(const struct proof_scope *scope, enum kind kind, const struct inquiry *it,
                   struct root_proof proof)
{
    if (kind == VALIDITY)
        return validity_verify(scope, it->public, it->statement.shape, it->statement.query, &proof);
    return match_verify(scope, it->public, &it->statement, &proof);
}

static bool forgery_passes(enum kind kind, const struct inquiry *it, enum root_cheat cheat)
{
    ARENA(arena);
    return verify(&here, kind, it, forge(&arena, kind, it, cheat));
}

static void try_honestly(size_t size, const struct shape *shape, size_t slot)
{
    ARENA(arena);
    struct inquiry it = inquire(&arena, size, shape, slot, slot);
    assert_true(plaintext_verify(&here, it.public, it.statement.c, &it.consent));
    assert_false(plaintext_verify(&elsewhere, it.public, it.statement.c, &it.consent));
    for (enum kind kind = 0; kind < KINDS; kind++) {
        struct root_proof proof = prove(&arena, kind, &it);
        assert_true(verify(&here, kind, &it, proof));
        assert_false(verify(&elsewhere, kind, &it, proof));
        if (size == 128)
            assert_true(forgery_passes(kind, &it, CHEAT_EQUATION));
    }
}

static void honest_proofs_pass(void **state)
{
    const struct shape shapes[] = {{1, {1}},       {1, {5}},          {2, {1, 4}},      {2, {4, 1}},
                                   {3, {2, 4, 3}}, {4, {2, 1, 3, 2}}, {4, {1, 1, 1, 1}}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        try_honestly(128, &shapes[i], random_below(shape_slots(&shapes[i])));
    for (size_t slot = 0; slot < shape_slots(&grid); slot++)
        try_honestly(128, &grid, slot);
    try_honestly(256, &grid, 3);
    try_honestly(384, &grid, 4);
}

static void invalid_queries_fail(void **state)
{
    ARENA(arena);
    struct inquiry it = inquire(&arena, 128, &grid, 0, 0);
    const uint64_t queries[][5] = {
        {0, 0, 1, 1, 0}, {1, 1, 0, 0, 1}, {1, 0, 0, 0, 0}, {0, 2, 0, 1, 0}, {1, 1, 0, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        it.statement.query = cheat_query(&arena, it.public, &grid, queries[i]);
        assert_int_equal(forgery_passes(VALIDITY, &it, CHEAT_EQUATION), i == 0);
        assert_false(forgery_passes(VALIDITY, &it, CHEAT_SHARES));
    }

    /* 2 and -1 add up to 1, so only the OR proofs can object. */
    struct nums q = nums_from_bytes(
        &arena, cheat_query(&arena, it.public, &grid, (uint64_t[]){0, 2, 0, 1, 0}), 256);
    struct nums minus_one = nums_resized(&arena, it.public->n, it.public->width);
    minus_one.limbs[0]--;
    paillier_add(it.public, nums_slice(q, 0, 1), minus_one);
    it.statement.query = nums_bytes(&arena, 256, q);
    assert_false(forgery_passes(VALIDITY, &it, CHEAT_EQUATION));
}

/* The other slots are in the same row, in the same column, or in neither. */
static void another_users_consent_fails(void **state)
{
    for (size_t other = 1; other < shape_slots(&grid); other++) {
        ARENA(arena);
        struct inquiry it = inquire(&arena, 128, &grid, 0, other);
        struct root_proof proof;
        assert_false(match_prove(&arena, &here, it.key, &it.statement, &it.secret, &proof));
        assert_false(forgery_passes(MATCH, &it, CHEAT_EQUATION));
        assert_false(forgery_passes(MATCH, &it, CHEAT_SHARES));
    }
}

static void malformed_proofs_fail(void **state)
{
    ARENA(arena);
    struct inquiry it = inquire(&arena, 128, &(struct shape){2, {12, 12}}, 2, 2);
    for (enum kind kind = 0; kind < KINDS; kind++) {
        struct root_proof good = prove(&arena, kind, &it);
        struct span zeros = SPAN(arena_new(&arena, good.A.size, 1), good.A.size);
        const struct root_proof bad[] = {
            forge(&arena, kind, &it, CHEAT_UNREDUCED),
            {good.A, good.e, column_plus(&arena, good.z, 128, it.public->n)},
            {good.A, good.e, column_plus(&arena, good.z, 128, nums_from_limb(&arena, 1, 1))},
            {good.A, column_longer(&arena, good.e, CHALLENGE_SIZE), good.z},
            {good.A, good.e, SPAN(good.z.data, good.z.size - 128)},
            {zeros, good.e, SPAN(zeros.data, good.z.size)},
        };
        for (size_t i = 0; i < COUNT_OF(bad); i++)
            assert_false(verify(&here, kind, &it, bad[i]));
    }
}

static void malformed_statements_fail(void **state)
{
    ARENA(arena);
    const struct inquiry good = inquire(&arena, 128, &grid, 2, 2);
    struct inquiry it = good;
    struct root_proof proof;
    it.statement.query = column_plus(&arena, it.statement.query, 256, it.public->n_squared);
    assert_false(forgery_passes(VALIDITY, &it, CHEAT_EQUATION));
    assert_false(forgery_passes(MATCH, &it, CHEAT_EQUATION));
    assert_false(match_prove(&arena, &here, it.key, &it.statement, &it.secret, &proof));
    it = good;
    it.statement.c = column_plus(&arena, it.statement.c, 256, it.public->n_squared);
    assert_false(forgery_passes(MATCH, &it, CHEAT_EQUATION));
    it = good;
    it.statement.table = column_longer(&arena, it.statement.table, USER_SECRET_SIZE);
    assert_false(match_prove(&arena, &here, it.key, &it.statement, &it.secret, &proof));
    assert_false(forgery_passes(MATCH, &it, CHEAT_EQUATION));
}

/* Equal weights would let two wrong equations make up for each other. */
static void errors_do_not_cancel(void **state)
{
    ARENA(arena);
    struct inquiry it = inquire(&arena, 128, &grid, 2, 2);
    struct root_proof proof = prove(&arena, VALIDITY, &it);
    struct nums z = nums_from_bytes(&arena, proof.z, 128);
    for (size_t i = 0; i < z.width; i++) {
        limb first = nums_at(z, 0)[i];
        nums_at(z, 0)[i] = nums_at(z, 1)[i];
        nums_at(z, 1)[i] = first;
    }
    proof.z = nums_bytes(&arena, 128, z);
    assert_false(verify(&here, VALIDITY, &it, proof));
}

/* What an audit on the grid reports: each group's shares, each branch's equation, and whether each
 * A_j, z_j and ciphertext of the statement is a unit. */
static const size_t groups[] = {7, 2}, branches[] = {12, 5}, ciphertexts[] = {5, 6};

static size_t lines_of(enum kind kind)
{
    return groups[kind] + 3 * branches[kind] + ciphertexts[kind];
}

static void audits_agree_with_the_batch(void **state)
{
    ARENA(arena);
    struct inquiry it = inquire(&arena, 128, &grid, 3, 3);
    struct gp_audit audit;
    struct proof_scope watched = here;
    watched.trace = gp_audit_start(&audit);
    assert_true(plaintext_verify(&watched, it.public, it.statement.c, &it.consent));
    gp_audit_finish(&audit, 4, 0, 0);

    for (enum kind kind = 0; kind < KINDS; kind++) {
        struct root_proof proof = prove(&arena, kind, &it);
        struct nums z = nums_from_bytes(&arena, proof.z, 128), first = nums_slice(z, 0, 1);
        size_t lines = lines_of(kind);
        gp_audit_start(&audit);
        assert_true(verify(&watched, kind, &it, proof));
        gp_audit_finish(&audit, lines, 0, 0);

        nums_sub_mod(first, nums_new(&arena, 1, z.width), first, it.public->n);
        proof.z = nums_bytes(&arena, 128, z);
        for (int weights = 0; weights < 10; weights++)
            assert_true(verify(&here, kind, &it, proof));
        gp_audit_start(&audit);
        assert_true(verify(&watched, kind, &it, proof));
        gp_audit_finish(&audit, lines - 1, 0, 1);

        proof.z = column_plus(&arena, proof.z, 128, nums_from_limb(&arena, 1, 1));
        gp_audit_start(&audit);
        assert_false(verify(&watched, kind, &it, proof));
        gp_audit_finish(&audit, lines - 1, 1, 0);

        gp_audit_start(&audit);
        assert_false(verify(&watched, kind, &it, forge(&arena, kind, &it, CHEAT_SHARES)));
        gp_audit_finish(&audit, lines - groups[kind], groups[kind], 0);

        /* Zeros satisfy each branch's equation, so only the test for units can object. */
        proof.A.data = arena_new(&arena, proof.A.size, 1);
        proof.z.data = proof.A.data;
        gp_audit_start(&audit);
        assert_false(verify(&watched, kind, &it, proof));
        gp_audit_finish(&audit, ciphertexts[kind], 2 * branches[kind], 0);
    }
}

/* z_0 2^w_1 and z_1 2^-w_0: two wrong equations that cancel, under the weights that `seed` gives.
 */
static struct span cancelling(struct arena *arena, const struct paillier_public *key,
                              struct span answers, uint64_t seed)
{
    INTEGER(factor);
    INTEGER(weight);
    struct nums z = nums_from_bytes(arena, answers, key->size);
    unit_reseed(seed);
    struct nums weights = nums_random(arena, z.count, CHALLENGE_WIDTH);
    for (size_t j = 0; j < 2; j++) {
        mpz_mul_si(weight, INTEGER_AT(weights, 1 - j), j ? -1 : 1);
        mpz_set_ui(factor, 2);
        mpz_powm(factor, factor, weight, INTEGER_AT(key->n, 0));
        batch_mul(key->mod_n, nums_slice(z, j, 1), nums_slice(z, j, 1),
                  nums_from_integer_var(arena, factor, z.width));
    }
    return nums_bytes(arena, key->size, z);
}

static void an_explained_verdict_does_not_rest_on_the_weights(void **state)
{
    ARENA(arena);
    struct inquiry it = inquire(&arena, 128, &grid, 3, 3);
    struct gp_audit audit;
    struct proof_scope watched = here;
    for (enum kind kind = 0; kind < KINDS; kind++) {
        uint64_t seed = random_below(UINT64_MAX);
        struct root_proof proof = prove(&arena, kind, &it);
        proof.z = cancelling(&arena, it.public, proof.z, seed);
        assert_false(verify(&here, kind, &it, proof));
        unit_reseed(seed);
        assert_true(verify(&here, kind, &it, proof));
        unit_reseed(seed);
        watched.trace = gp_audit_start(&audit);
        assert_false(verify(&watched, kind, &it, proof));
        gp_audit_finish(&audit, lines_of(kind) - 2, 2, 0);
    }
}

/* With r = s = y = 1 and x = 0, the answers are w = e and z = 1. */
static struct plaintext_proof bare_proof(struct arena *arena, const struct paillier_public *key,
                                         struct span c, struct span A)
{
    struct transcript transcript;
    uint8_t output[TRANSCRIPT_OUTPUT_SIZE];
    transcript_start(&transcript, "plaintext proof", &here);
    transcript_add(&transcript, key->bytes);
    transcript_add(&transcript, c);
    transcript_add(&transcript, A);
    transcript_finish(&transcript, output);
    return (struct plaintext_proof){
        A, nums_bytes(arena, key->size, nums_from_bytes(arena, SPAN(output, 16), 16)),
        nums_bytes(arena, key->size, nums_from_limb(arena, 1, 1))};
}

static void forged_plaintext_proofs_fail(void **state)
{
    ARENA(arena);
    const struct paillier_public *key = &fixed_key(&arena, 128)->public;
    struct nums one = nums_from_limb(&arena, 1, 1);
    struct span A = nums_bytes(&arena, 256, one), c = column_plus(&arena, A, 256, key->n);
    struct span zero = nums_bytes(&arena, 256, nums_new(&arena, 1, 1));
    struct plaintext_proof good = bare_proof(&arena, key, c, A);
    assert_true(plaintext_verify(&here, key, c, &good));
    const struct plaintext_proof bad[] = {
        bare_proof(&arena, key, c, column_plus(&arena, A, 256, key->n_squared)),
        {A, column_plus(&arena, good.w, 128, key->n), good.z},
        {A, good.w, column_plus(&arena, good.z, 128, key->n)},
        {A, column_plus(&arena, good.w, 128, one), good.z},
        {zero, good.w, SPAN(zero.data, 128)},
    };
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(plaintext_verify(&here, key, c, &bad[i]));
    c = column_plus(&arena, c, 256, key->n_squared);
    good = bare_proof(&arena, key, c, A);
    assert_false(plaintext_verify(&here, key, c, &good));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forged_plaintext_proofs_fail),
        cmocka_unit_test(malformed_statements_fail),
        cmocka_unit_test(invalid_queries_fail),
        cmocka_unit_test(another_users_consent_fails),
        cmocka_unit_test(malformed_proofs_fail),
        cmocka_unit_test(errors_do_not_cancel),
        cmocka_unit_test(audits_agree_with_the_batch),
        cmocka_unit_test(an_explained_verdict_does_not_rest_on_the_weights),
        cmocka_unit_test(honest_proofs_pass),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
