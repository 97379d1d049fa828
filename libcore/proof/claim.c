#include "proof/claim.h"

#include "base/error.h"
#include "base/secret.h"
#include "proof/claim_trace.h"

void claim_start(struct claim_secrets *secrets, const struct key *seed)
{
    struct wide wide;
    for (size_t part = 0; part < CLAIM_PARTS; part++) {
        PRF(&wide, seed, "claim/blinding", UINT_FIELD(part));
        secrets->values[part] = 0;
        secrets->blindings[part] = scalar_from_wide(&wide);
    }
    sodium_memzero(&wide, sizeof wide);
}

void claim_add(struct claim_secrets *secrets, uint64_t balance)
{
    secrets->values[CLAIM_SUM] += balance;
    secrets->values[CLAIM_COUNT] += ~mask_equal(balance, 0) & 1;
    secrets->values[CLAIM_SQUARES] += (uint128)balance * balance;
}

struct scalar claim_blinding(const struct claim_secrets *secrets)
{
    const struct scalar *r = secrets->blindings;
    return scalar_add(scalar_add(r[CLAIM_SUM], r[CLAIM_COUNT]), r[CLAIM_SQUARES]);
}

const struct generator *claim_generator(enum claim_part part)
{
    static const struct generator *const generators[CLAIM_PARTS] = {
        &generator_sum, &generator_count, &generator_square};
    return generators[part];
}

struct point claim_commitment(const struct claim_secrets *secrets, enum claim_part part)
{
    struct point k = commit(claim_generator(part), secrets->values[part], secrets->blindings[part]);
    DECLASSIFY(&k, sizeof k, "the claim is sent, and its blinding hides the value");
    return k;
}

static struct linear_statement state(struct clause clauses[CLAIM_PARTS], const struct point *k)
{
    for (enum claim_part part = 0; part < CLAIM_PARTS; part++)
        clauses[part] = (struct clause){
            .branches = 1,
            .equations = 1,
            .secrets = 2,
            .branch[0][0] = {k[part], {claim_generator(part), &generator_h}},
        };
    return (struct linear_statement){"proof/claim", NULL, 0, clauses, CLAIM_PARTS};
}

struct claim claim_prove(struct arena *arena, const struct proof_scope *scope,
                         const struct claim_secrets *secrets)
{
    ARENA(scratch);
    struct witness *witnesses = arena_new(&scratch, CLAIM_PARTS, sizeof *witnesses);
    struct clause clauses[CLAIM_PARTS];
    struct point k[CLAIM_PARTS];

    for (enum claim_part part = 0; part < CLAIM_PARTS; part++) {
        k[part] = claim_commitment(secrets, part);
        witnesses[part].secrets[0] = scalar_from_uint(secrets->values[part]);
        witnesses[part].secrets[1] = secrets->blindings[part];
    }
    struct linear_statement statement = state(clauses, k);
    return (struct claim){
        .k_sum = points_publish(arena, &k[CLAIM_SUM], 1),
        .k_count = points_publish(arena, &k[CLAIM_COUNT], 1),
        .k_sq = points_publish(arena, &k[CLAIM_SQUARES], 1),
        .proof = linear_prove(arena, scope, &statement, witnesses),
    };
}

bool claim_verify(const struct proof_scope *scope, const struct claim *claim, struct claimed *out)
{
    struct point *k = out->commitments;
    struct clause clauses[CLAIM_PARTS];

    trace_claim_statement(scope->trace);
    TRY(point_parse(&k[CLAIM_SUM], claim->k_sum));
    TRY(point_parse(&k[CLAIM_COUNT], claim->k_count));
    TRY(point_parse(&k[CLAIM_SQUARES], claim->k_sq));
    struct linear_statement statement = state(clauses, k);
    return linear_verify(scope, &statement, &claim->proof);
}

/* The total equation: K_sum + K_count + K_sq = (sum of C) + (delta_r + r_o) H */
bool claim_matches(const struct proof_scope *scope, const struct claimed *claimed,
                   const struct point *C, size_t count, struct scalar delta_r, struct scalar r_o)
{
    struct point K_sum = claimed->commitments[CLAIM_SUM];
    struct point K_count = claimed->commitments[CLAIM_COUNT];
    struct point K_sq = claimed->commitments[CLAIM_SQUARES];
    bool holds =
        point_equal(point_add(point_add(K_sum, K_count), K_sq),
                    point_add(point_sum(C, count), point_mul_base(scalar_add(delta_r, r_o))));
    trace_total(scope->trace, claimed, C, count, delta_r, r_o, holds);
    return holds;
}
