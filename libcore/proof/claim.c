/* The borrower's claim: its commitments, their proof, and the total equation. */
#include "proof/claim.h"

#include "base/error.h"
#include "base/secret.h"
#include "proof/claim_trace.h"

void claim_start(struct claim_secrets *secrets, const struct key *seed)
{
    struct wide wide;
    *secrets = (struct claim_secrets){0};
    for (size_t part = 0; part < CLAIM_PARTS; part++) {
        PRF(&wide, seed, "claim/blinding", UINT_FIELD(part));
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

void claim_of_figures(struct claim_secrets *secrets, const uint64_t totals[FIGURES],
                      struct scalar blinding)
{
    for (size_t figure = FIGURES; figure-- > 0;) {
        secrets->values[figure] = totals[figure];
        secrets->blindings[figure] = figure > 0 ? scalar_random() : blinding;
        blinding = scalar_sub(blinding, secrets->blindings[figure]);
    }
}

static struct point commitment_over(const struct generator *G, const struct claim_secrets *secrets,
                                    size_t part)
{
    struct point K = commit(G, secrets->values[part], secrets->blindings[part]);
    DECLASSIFY(&K, sizeof K, "the claim is sent, and its blinding hides the value");
    return K;
}

struct point claim_commitment(const struct claim_secrets *secrets, enum claim_part part)
{
    return commitment_over(claim_generator(part), secrets, part);
}

struct point figure_commitment(const struct claim_secrets *secrets, enum figure figure)
{
    return commitment_over(figure_generator(figure), secrets, figure);
}

/* The parts of a claim: each one's generator, and its field. */
struct parts {
    size_t count;
    const struct generator *G[FIGURES];
    struct span *K[FIGURES];
};

static struct parts parts_of(const struct proof_scope *scope, struct claim *claim)
{
    if (!scope->live)
        return (struct parts){
            CLAIM_PARTS, {&G_sum, &G_count, &G_sq}, {&claim->k_sum, &claim->k_count, &claim->k_sq}};
#define FIELD_OF(id, name, ...) &claim->k_##name,
    struct parts parts = {FIGURES, .K = {FIGURE_ROWS(FIELD_OF)}};
    FOR_EACH_FIGURE (figure, ALL_FIGURES)
        parts.G[figure] = figure_generator(figure);
    return parts;
}

/* K = value G + blinding H */
static struct clause opens_over(struct point K, const struct generator *G)
{
    return (struct clause){
        .branches = 1, .equations = 1, .secrets = 2, .branch[0][0] = {K, {G, &H}}};
}

/* K_sum, K_count and K_sq; or K_sum, K_count, K_instalment and K_arrears. */
static struct linear_statement state(struct clause clauses[FIGURES], const struct parts *parts,
                                     const struct point *K)
{
    for (size_t part = 0; part < parts->count; part++)
        clauses[part] = opens_over(K[part], parts->G[part]);
    return (struct linear_statement){"proof/claim", NULL, 0, clauses, parts->count};
}

struct claim claim_prove(struct arena *arena, const struct proof_scope *scope,
                         const struct claim_secrets *secrets)
{
    ARENA(scratch);
    struct witness *witnesses = arena_new(&scratch, FIGURES, sizeof *witnesses);
    struct clause clauses[FIGURES];
    struct point K[FIGURES];
    struct claim claim = {0};
    struct parts parts = parts_of(scope, &claim);

    for (size_t part = 0; part < parts.count; part++) {
        K[part] = commitment_over(parts.G[part], secrets, part);
        *parts.K[part] = points_publish(arena, &K[part], 1);
        witnesses[part].secrets[0] = scalar_from_uint(secrets->values[part]);
        witnesses[part].secrets[1] = secrets->blindings[part];
    }
    struct linear_statement statement = state(clauses, &parts, K);
    claim.proof = linear_prove(arena, scope, &statement, witnesses);
    return claim;
}

bool claim_verify(const struct proof_scope *scope, const struct claim *claim, struct claimed *out)
{
    struct clause clauses[FIGURES];
    struct claim fields = *claim;
    struct parts parts = parts_of(scope, &fields);

    trace_claim_statement(scope->trace, scope->live);
    for (size_t part = 0; part < parts.count; part++)
        TRY(point_parse(&out->commitments[part], *parts.K[part]));
    struct linear_statement statement = state(clauses, &parts, out->commitments);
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

/* The live total equation: K_sum + K_count + K_instalment + K_arrears = sum of C */
bool claim_matches_items(const struct proof_scope *scope, const struct claimed *claimed,
                         const struct point *C, size_t count)
{
    bool holds = point_equal(point_sum(claimed->commitments, FIGURES), point_sum(C, count));
    trace_live_total(scope->trace, claimed, C, count, holds);
    return holds;
}
