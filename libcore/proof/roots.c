/* Proves and verifies that some u_j of each group is an N-th power. See roots.h. */
#include "proof/roots.h"

#include "base/secret.h"
#include "proof/query_trace.h"

/* L = lcm(1, ..., 46), the largest such number that fits in a limb. */
#define SMALL_ORDERS UINT64_C(9419588158802421600)

void roots_transcript(struct transcript *transcript, const char *label,
                      const struct proof_scope *scope, const struct paillier_public *key,
                      const struct shape *shape, struct span query)
{
    transcript_start(transcript, label, scope);
    transcript_add(transcript, key->bytes);
    transcript_add_uint(transcript, shape->dimensions);
    for (size_t i = 0; i < shape->dimensions; i++)
        transcript_add_uint(transcript, shape->sides[i]);
    transcript_add(transcript, query);
}

struct nums roots_challenge(struct arena *arena, struct transcript *transcript,
                            struct span first_moves)
{
    uint8_t output[TRANSCRIPT_OUTPUT_SIZE];
    transcript_add(transcript, first_moves);
    transcript_finish(transcript, output);
    return nums_from_bytes(arena, SPAN(output, CHALLENGE_SIZE), CHALLENGE_SIZE);
}

/* The XOR of the challenge and one group's shares. */
static struct nums shortfall_of(struct arena *arena, struct nums shares, struct nums challenge)
{
    struct nums shortfall = nums_resized(arena, challenge, CHALLENGE_WIDTH);
    for (size_t i = 0; i < shares.count * CHALLENGE_WIDTH; i++)
        shortfall.limbs[i % CHALLENGE_WIDTH] ^= shares.limbs[i];
    return shortfall;
}

/* Changes each real branch's share so that its group XORs to the challenge. */
static void settle_shares(struct nums e, struct root_groups groups, const uint64_t *real,
                          struct nums challenge)
{
    ARENA(scratch);
    for (size_t g = 0, first = 0; g < groups.count; first += groups.sizes[g++]) {
        struct nums shares = nums_slice(e, first, groups.sizes[g]);
        struct nums shortfall = shortfall_of(&scratch, shares, challenge);
        for (size_t j = 0; j < shares.count; j++)
            for (size_t i = 0; i < CHALLENGE_WIDTH; i++)
                nums_at(shares, j)[i] ^= shortfall.limbs[i] & mask_equal(j, real[g]);
    }
}

/* For u_j = E(m; r), the pair A_j = E(-e_j m; v) and z_j = v r^e_j satisfies the equation. So
 * real and simulated branches are one computation. Only where m = 0 is A_j independent of e_j, and
 * there e_j can be changed once the challenge is known. */
struct root_proof roots_prove(struct arena *arena, struct transcript *transcript,
                              const struct paillier_secret *key, struct root_groups groups,
                              const struct root_witness *witness)
{
    ARENA(scratch);
    const struct paillier_public *public = &key->public;
    size_t count = groups.branches, half = public->width / FACTORS;
    struct root_proof proof;
    struct nums e = nums_random(&scratch, count, CHALLENGE_WIDTH);
    struct logs v;
    for (size_t f = 0; f < FACTORS; f++)
        v.of[f] = nums_random(&scratch, count, half + UNIFORM_MARGIN);

    struct nums A = paillier_zeros_of(&scratch, key, v);
    struct nums offsets = nums_resized(&scratch, e, public->width);
    batch_mul(public->mod_n, offsets, offsets, witness->plaintexts);
    nums_sub_mod(offsets, nums_new(&scratch, 1, public->width), offsets, public->n);
    paillier_add(public, A, offsets);
    proof.A = nums_bytes(arena, 2 * public->size, A);
    DECLASSIFY(proof.A.data, proof.A.size, "first moves are encrypted");

    settle_shares(e, groups, witness->real, roots_challenge(&scratch, transcript, proof.A));
    proof.e = nums_bytes(arena, CHALLENGE_SIZE, e);
    DECLASSIFY(proof.e.data, proof.e.size, "the shares are uniform whichever branch is real");

    struct logs logs = paillier_reduce_logs(&scratch, key, witness->logs), answers;
    for (size_t f = 0; f < FACTORS; f++) {
        answers.of[f] = nums_resized(&scratch, v.of[f], public->width);
        nums_add_product(answers.of[f], logs.of[f], e);
    }
    struct nums z = paillier_units_of(&scratch, key, answers);
    if (witness->common.count) {
        struct nums powers = nums_new(&scratch, count, public->width);
        batch_pow(public->mod_n, powers, witness->common, e, 8 * CHALLENGE_SIZE);
        batch_mul(public->mod_n, z, z, powers);
    }
    proof.z = nums_bytes(arena, public->size, z);
    DECLASSIFY(proof.z.data, proof.z.size, "each z is a uniform unit");
    return proof;
}

bool roots_parse(struct arena *arena, struct transcript *transcript,
                 const struct paillier_public *key, struct root_groups groups,
                 const struct root_proof *proof, struct root_check *check)
{
    size_t count = groups.branches;
    *check = (struct root_check){.key = key, .trace = transcript->trace, .groups = groups};
    check->challenge = roots_challenge(arena, transcript, proof->A);
    trace_roots_proof(check->trace, key, proof);
    TRY(paillier_parse_ciphertexts(arena, key, proof->A, count, &check->A));
    TRY(paillier_parse_units(arena, key, proof->z, count, &check->z));
    TRY(proof->e.size == count * CHALLENGE_SIZE);
    check->e = nums_from_bytes(arena, proof->e, CHALLENGE_SIZE);
    check->w = nums_random(arena, count, CHALLENGE_WIDTH);
    check->exponents = nums_new(arena, count, 2 * CHALLENGE_WIDTH);
    nums_add_product(check->exponents, check->e, check->w);
    return true;
}

static bool shares_make_challenge(const struct root_check *check, size_t first, size_t count)
{
    ARENA(scratch);
    struct nums shares = nums_slice(check->e, first, count);
    return nums_zero_mask(shortfall_of(&scratch, shares, check->challenge));
}

/* Whether a and b, single numbers mod N^2, are equal once raised to lcm(1, ..., 46). */
static bool equal_up_to_small_order(const struct paillier_public *key, struct nums a, struct nums b)
{
    ARENA(scratch);
    if (nums_equal_mask(a, b))
        return true;
    struct nums both = nums_new(&scratch, 2, a.width);
    nums_copy(nums_slice(both, 0, 1), a);
    nums_copy(nums_slice(both, 1, 1), b);
    batch_pow_public(key->mod_n_squared, both, both, nums_from_uint(&scratch, SMALL_ORDERS));
    return nums_equal_mask(nums_slice(both, 0, 1), nums_slice(both, 1, 1));
}

/* (product of z_j^w_j)^N = product of A_j^w_j u_j^(e_j w_j) */
bool roots_hold(const struct root_check *check, struct nums bases, struct nums powers)
{
    ARENA(scratch);
    const struct paillier_public *key = check->key;
    struct root_groups groups = check->groups;
    for (size_t g = 0, first = 0; g < groups.count; first += groups.sizes[g++])
        TRY(shares_make_challenge(check, first, groups.sizes[g]));

    /* An N-th power mod N^2 depends only on its root mod N. */
    struct nums root = nums_new(&scratch, 1, key->width);
    struct nums right = nums_new(&scratch, 1, 2 * key->width);
    struct nums statements = nums_new(&scratch, 1, 2 * key->width);
    batch_multi_pow_var(key->mod_n, root, check->z, NULL, check->w);
    batch_multi_pow_var(key->mod_n_squared, right, check->A, NULL, check->w);
    batch_multi_pow_var(key->mod_n_squared, statements, bases, NULL, powers);
    batch_mul(key->mod_n_squared, right, right, statements);
    TRY(equal_up_to_small_order(key, paillier_encrypt_zeros(&scratch, key, root), right));
    return true;
}

/* z_j^N = A_j u_j^e_j, for each j */
bool roots_each_holds(const struct root_check *check, struct nums u)
{
    ARENA(scratch);
    const struct paillier_public *key = check->key;
    struct root_groups groups = check->groups;
    bool holds = true;
    trace_roots_challenge(check->trace, check->challenge, check->e);
    for (size_t g = 0, first = 0; g < groups.count; first += groups.sizes[g++]) {
        bool shares_fit = shares_make_challenge(check, first, groups.sizes[g]);
        trace_roots_shares(check->trace, first, groups.sizes[g], shares_fit);
        holds &= shares_fit;
    }

    struct nums left = paillier_encrypt_zeros(&scratch, key, check->z);
    struct nums right = nums_new(&scratch, u.count, u.width);
    batch_pow(key->mod_n_squared, right, u, check->e, 8 * CHALLENGE_SIZE);
    batch_mul(key->mod_n_squared, right, right, check->A);
    for (size_t j = 0; j < u.count; j++) {
        struct nums left_j = nums_slice(left, j, 1), right_j = nums_slice(right, j, 1);
        bool equal = equal_up_to_small_order(key, left_j, right_j);
        trace_roots_branch(check->trace, j, equal, nums_equal_mask(left_j, right_j));
        holds &= equal;
    }
    return holds;
}

struct nums roots_bases(struct arena *arena, const struct paillier_public *key, struct nums query,
                        struct nums divisor)
{
    INTEGER(inverse);
    struct nums bases = nums_new(arena, query.count + 1, query.width);
    mpz_invert(inverse, INTEGER_AT(divisor, 0), INTEGER_AT(key->n_squared, 0));
    nums_copy(nums_slice(bases, 0, query.count), query);
    nums_copy(nums_slice(bases, query.count, 1),
              nums_from_integer_var(arena, inverse, query.width));
    return bases;
}

void roots_add_power(const struct root_check *check, size_t branch, struct nums powers, size_t base,
                     struct nums times)
{
    limbs_add_product(nums_at(powers, base), powers.width, nums_at(check->exponents, branch),
                      check->exponents.width, times.limbs, times.width);
}
