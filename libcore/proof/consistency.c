#include "proof/consistency.h"

#include "base/error.h"
#include "base/secret.h"
#include "proof/claim_trace.h"

enum {
    CLAUSES = AMOUNT_BITS + 1
};

/* The public values, and the statement that points into them. */
struct instance {
    struct point k_sum, halves[2];
    struct generator key, negated_key;
    struct span context[3];
    struct clause clauses[CLAUSES];
};

static struct linear_statement state(struct arena *arena, struct point k_sum,
                                     const struct point halves[2],
                                     const struct encrypted_bits *bits)
{
    static const struct point identity;
    struct instance *instance = arena_new(arena, 1, sizeof *instance);
    instance->k_sum = k_sum;
    instance->context[0] = SPAN_OF(instance->k_sum);
    for (size_t b = 0; b < 2; b++) {
        instance->halves[b] = halves[b];
        instance->context[1 + b] = SPAN_OF(instance->halves[b]);
    }
    instance->key = (struct generator){"W", bits->key};
    instance->negated_key = (struct generator){"minus_W", point_sub(identity, bits->key)};

    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        struct equation first_half = {bits->u[j], {&generator_h}};
        struct point less_one = point_sub(bits->v[j], generator_sum.point);
        instance->clauses[j] = (struct clause){
            .branches = 2,
            .equations = 2,
            .secrets = 1,
            .branch[0] = {first_half, {bits->v[j], {&instance->key}}},
            .branch[1] = {first_half, {less_one, {&instance->key}}},
        };
    }
    struct point u = point_sum_binary(bits->u, AMOUNT_BITS);
    struct point v = point_sum_binary(bits->v, AMOUNT_BITS);
    instance->clauses[AMOUNT_BITS] = (struct clause){
        .branches = 1,
        .equations = 2,
        .secrets = 2,
        .branch[0] = {{u, {&generator_h, NULL}},
                      {point_sub(k_sum, v), {&instance->negated_key, &generator_h}}},
    };
    return (struct linear_statement){"proof/consistency", instance->context,
                                     COUNT_OF(instance->context), instance->clauses, CLAUSES};
}

struct consistency consistency_prove(struct arena *arena, const struct proof_scope *scope,
                                     const struct claim_secrets *secrets,
                                     const struct scalar trapdoor[2],
                                     const struct scalar randomness[AMOUNT_BITS])
{
    ARENA(scratch);
    struct witness *witnesses = arena_new(&scratch, CLAUSES, sizeof *witnesses);
    WIPED(struct scalar, w);
    w = scalar_add(trapdoor[0], trapdoor[1]);
    struct point halves[2] = {point_mul_base(trapdoor[0]), point_mul_base(trapdoor[1])};
    struct encrypted_bits bits = {.key = point_mul_base(w)};
    uint64_t total = (uint64_t)secrets->values[CLAIM_SUM];
    struct scalar r = {0};
    struct consistency consistency;

    for (size_t j = AMOUNT_BITS; j-- > 0;) {
        struct point zero = point_mul_base(scalar_mul(randomness[j], w));
        struct point one = point_add(zero, generator_sum.point);
        bits.u[j] = point_mul_base(randomness[j]);
        bits.v[j] = point_select(mask_from_bit(total >> j), one, zero);
        witnesses[j] = (struct witness){total >> j & 1, {randomness[j]}};
        r = scalar_add(scalar_add(r, r), randomness[j]);
    }
    witnesses[AMOUNT_BITS] = (struct witness){.secrets = {r, secrets->blindings[CLAIM_SUM]}};

    consistency.u = points_publish(arena, bits.u, AMOUNT_BITS);
    consistency.v = points_publish(arena, bits.v, AMOUNT_BITS);
    struct linear_statement statement =
        state(&scratch, claim_commitment(secrets, CLAIM_SUM), halves, &bits);
    consistency.proof = linear_prove(arena, scope, &statement, witnesses);
    return consistency;
}

bool consistency_verify(const struct proof_scope *scope, const struct claimed *claimed,
                        const struct point halves[2], const struct consistency *consistency,
                        struct encrypted_bits *out)
{
    ARENA(scratch);
    trace_consistency_statement(scope->trace, claimed->commitments[CLAIM_SUM], halves);
    out->key = point_add(halves[0], halves[1]);
    TRY(points_parse(out->u, AMOUNT_BITS, consistency->u));
    TRY(points_parse(out->v, AMOUNT_BITS, consistency->v));
    struct linear_statement statement =
        state(&scratch, claimed->commitments[CLAIM_SUM], halves, out);
    return linear_verify(scope, &statement, &consistency->proof);
}

uint64_t consistency_decrypt(const struct encrypted_bits *bits, struct scalar w)
{
    uint64_t value = 0;
#pragma omp parallel for reduction(| : value)
    for (size_t j = 0; j < AMOUNT_BITS; j++)
        value |= ~mask_points_equal(point_mul(w, bits->u[j]), bits->v[j]) & UINT64_C(1) << j;
    return value;
}
