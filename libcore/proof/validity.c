/* Proves and verifies that a query selects one slot. validity.h has the equations. */
#include "proof/validity.h"

#include "proof/query_trace.h"

static const char label[] = "validity proof";

static struct root_groups groups_of(struct arena *arena, const struct shape *shape)
{
    size_t nq = shape_query_length(shape), count = nq + shape->dimensions;
    size_t *sizes = arena_new(arena, count, sizeof *sizes);
    for (size_t g = 0; g < count; g++)
        sizes[g] = g < nq ? 2 : 1;
    return (struct root_groups){count, validity_branches(shape), sizes};
}

/* The logarithms of the u_j's randomness, from those of the q_k's. */
static struct nums branch_logs(struct arena *arena, const struct shape *shape, struct nums logs)
{
    struct nums out = nums_new(arena, validity_branches(shape), logs.width + 1);
    struct nums one = nums_from_limb(arena, 1, 1);
    for (size_t i = 0, k = 0; i < shape->dimensions; i++)
        for (size_t end = k + shape->sides[i]; k < end; k++) {
            nums_add_product(nums_slice(out, 2 * k, 2), nums_slice(logs, k, 1), one);
            nums_add_product(nums_slice(out, 2 * logs.count + i, 1), nums_slice(logs, k, 1), one);
        }
    return out;
}

struct root_proof validity_prove(struct arena *arena, const struct proof_scope *scope,
                                 const struct paillier_secret *key, const struct shape *shape,
                                 const struct query_secret *secret, struct span query)
{
    ARENA(scratch);
    const struct paillier_public *public = &key->public;
    struct root_groups groups = groups_of(&scratch, shape);
    struct nums bits = query_plaintexts(&scratch, shape, secret->slot);
    struct nums one = nums_from_limb(&scratch, 1, public->width);
    struct logs logs = query_logs(&scratch, key, shape, &secret->seed);
    uint64_t *real = arena_new(&scratch, groups.count, sizeof *real);
    struct root_witness witness = {.plaintexts = nums_new(&scratch, groups.branches, public->width),
                                   .real = real};
    for (size_t k = 0; k < bits.count; k++) {
        struct nums bit = nums_slice(witness.plaintexts, 2 * k, 1);
        real[k] = *bit.limbs = *nums_at(bits, k);
        nums_sub_mod(nums_slice(witness.plaintexts, 2 * k + 1, 1), bit, one, public->n);
    }
    for (size_t f = 0; f < FACTORS; f++)
        witness.logs.of[f] = branch_logs(&scratch, shape, logs.of[f]);

    struct transcript transcript;
    roots_transcript(&transcript, label, scope, public, shape, query);
    return roots_prove(arena, &transcript, key, groups, &witness);
}

/* Sets u_j to the product of `count` ciphertexts from q_first on, over 1 + N if `shifted`. */
static void set_branch(const struct root_check *check, struct nums bases, struct nums u, size_t j,
                       size_t first, size_t count, bool shifted)
{
    struct nums u_j = nums_slice(u, j, 1);
    batch_product(check->key->mod_n_squared, u_j, nums_slice(bases, first, count));
    if (shifted)
        batch_mul(check->key->mod_n_squared, u_j, u_j, nums_slice(bases, bases.count - 1, 1));
    trace_validity_branch(check->trace, u, j, first, count, shifted);
}

/* Computes each u_j, and checks the branches one by one. */
static bool each_branch_holds(const struct root_check *check, const struct shape *shape,
                              struct nums bases)
{
    ARENA(scratch);
    size_t nq = bases.count - 1;
    struct nums u = nums_new(&scratch, check->groups.branches, bases.width);
    for (size_t k = 0; k < nq; k++) {
        set_branch(check, bases, u, 2 * k, k, 1, false);
        set_branch(check, bases, u, 2 * k + 1, k, 1, true);
    }
    for (size_t i = 0, first = 0; i < shape->dimensions; first += shape->sides[i++])
        set_branch(check, bases, u, 2 * nq + i, first, shape->sides[i], true);
    return roots_each_holds(check, u);
}

bool validity_verify(const struct proof_scope *scope, const struct paillier_public *key,
                     const struct shape *shape, struct span query, const struct root_proof *proof)
{
    ARENA(scratch);
    size_t nq = shape_query_length(shape);
    struct transcript transcript;
    struct root_check check;
    struct nums q;
    trace_validity_statement(scope->trace, key, query);
    TRY(paillier_parse_ciphertexts(&scratch, key, query, nq, &q));
    roots_transcript(&transcript, label, scope, key, shape, query);
    TRY(roots_parse(&scratch, &transcript, key, groups_of(&scratch, shape), proof, &check));

    struct nums one = nums_from_limb(&scratch, 1, 1);
    struct nums generator = nums_from_limb(&scratch, 1, q.width);
    nums_add_product(generator, key->n, one);
    struct nums bases = roots_bases(&scratch, key, q, generator);
    struct nums powers = nums_new(&scratch, bases.count, check.exponents.width + 1);
    for (size_t i = 0, k = 0; i < shape->dimensions; i++) {
        for (size_t end = k + shape->sides[i]; k < end; k++) {
            roots_add_power(&check, 2 * k, powers, k, one);
            roots_add_power(&check, 2 * k + 1, powers, k, one);
            roots_add_power(&check, 2 * k + 1, powers, nq, one);
            roots_add_power(&check, 2 * nq + i, powers, k, one);
        }
        roots_add_power(&check, 2 * nq + i, powers, nq, one);
    }
    if (scope->trace)
        TRY(each_branch_holds(&check, shape, bases));
    TRY(roots_hold(&check, bases, powers));
    return true;
}
