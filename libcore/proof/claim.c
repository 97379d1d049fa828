#include "proof/claim.h"

#include "base/error.h"
#include "base/secret.h"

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

    trace_statement(scope->trace, "The borrower can open K_sum, K_count and K_sq (Y_0, Y_1 and "
                                  "Y_2), each over its own generator and H alone.");
    TRY(point_parse(&k[CLAIM_SUM], claim->k_sum));
    TRY(point_parse(&k[CLAIM_COUNT], claim->k_count));
    TRY(point_parse(&k[CLAIM_SQUARES], claim->k_sq));
    struct linear_statement statement = state(clauses, k);
    return linear_verify(scope, &statement, &claim->proof);
}

bool claim_matches(const struct proof_scope *scope, const struct claimed *claimed,
                   const struct point *commitments, size_t count, struct scalar delta_r,
                   struct scalar r_o)
{
    const struct trace *trace = scope->trace;
    struct point claim = point_sum(claimed->commitments, CLAIM_PARTS);
    struct point records = point_sum(commitments, count);
    struct point blinding = point_mul_base(scalar_add(delta_r, r_o));

    trace_statement(trace, "The claim holds the same amounts as the bundle's commitments.");
    trace_point(trace, "K_sum", claimed->commitments[CLAIM_SUM]);
    trace_point(trace, "K_count", claimed->commitments[CLAIM_COUNT]);
    trace_point(trace, "K_sq", claimed->commitments[CLAIM_SQUARES]);
    trace_points(trace, "C", commitments, count);
    trace_scalar(trace, "delta_r", delta_r);
    trace_scalar(trace, "r_o", r_o);
    bool holds = point_equal(claim, point_add(records, blinding));
    return trace_check(trace, holds, "K_sum + K_count + K_sq = sum(C_i) + (delta_r + r_o) * H");
}
