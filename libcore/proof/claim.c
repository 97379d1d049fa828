/* The borrower's claim: its commitments, their proof, and the total equation. */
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
    static const struct generator *const generators[CLAIM_PARTS] = {&G_sum, &G_count, &G_sq};
    return generators[part];
}

struct point claim_commitment(const struct claim_secrets *secrets, enum claim_part part)
{
    struct point K = commit(claim_generator(part), secrets->values[part], secrets->blindings[part]);
    DECLASSIFY(&K, sizeof K, "the claim is sent, and its blinding hides the value");
    return K;
}

/* K = value G + blinding H */
static struct clause opens_over(struct point K, const struct generator *G)
{
    return (struct clause){
        .branches = 1, .equations = 1, .secrets = 2, .branch[0][0] = {K, {G, &H}}};
}

static struct linear_statement state(struct clause clauses[CLAIM_PARTS], struct point K_sum,
                                     struct point K_count, struct point K_sq)
{
    clauses[CLAIM_SUM] = opens_over(K_sum, &G_sum);
    clauses[CLAIM_COUNT] = opens_over(K_count, &G_count);
    clauses[CLAIM_SQUARES] = opens_over(K_sq, &G_sq);
    return (struct linear_statement){"proof/claim", NULL, 0, clauses, CLAIM_PARTS};
}

struct claim claim_prove(struct arena *arena, const struct proof_scope *scope,
                         const struct claim_secrets *secrets)
{
    ARENA(scratch);
    struct witness *witnesses = arena_new(&scratch, CLAIM_PARTS, sizeof *witnesses);
    struct clause clauses[CLAIM_PARTS];
    struct point K[CLAIM_PARTS];

    for (enum claim_part part = 0; part < CLAIM_PARTS; part++) {
        K[part] = claim_commitment(secrets, part);
        witnesses[part].secrets[0] = scalar_from_uint(secrets->values[part]);
        witnesses[part].secrets[1] = secrets->blindings[part];
    }
    struct linear_statement statement =
        state(clauses, K[CLAIM_SUM], K[CLAIM_COUNT], K[CLAIM_SQUARES]);
    return (struct claim){
        .k_sum = points_publish(arena, &K[CLAIM_SUM], 1),
        .k_count = points_publish(arena, &K[CLAIM_COUNT], 1),
        .k_sq = points_publish(arena, &K[CLAIM_SQUARES], 1),
        .proof = linear_prove(arena, scope, &statement, witnesses),
    };
}

bool claim_verify(const struct proof_scope *scope, const struct claim *claim, struct claimed *out)
{
    struct point *K = out->commitments;
    struct clause clauses[CLAIM_PARTS];

    trace_claim_statement(scope->trace);
    TRY(point_parse(&K[CLAIM_SUM], claim->k_sum));
    TRY(point_parse(&K[CLAIM_COUNT], claim->k_count));
    TRY(point_parse(&K[CLAIM_SQUARES], claim->k_sq));
    struct linear_statement statement =
        state(clauses, K[CLAIM_SUM], K[CLAIM_COUNT], K[CLAIM_SQUARES]);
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
