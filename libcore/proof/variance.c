/* Proves and verifies V = L Q - X^2. variance.h has the equations. */
#include "proof/variance.h"

#include "base/error.h"
#include "base/secret.h"
#include "proof/claim_trace.h"

/* K_sum = X G_sum + r_1 H, E = X G_sq + s_1 H and F = X E + s_2 H. So E is both a Y and a P. */
static struct linear_statement state(struct clause *clause, struct point K_sum,
                                     const struct generator *E, struct point F)
{
    *clause = (struct clause){
        .branches = 1,
        .equations = 3,
        .secrets = 4,
        .branch[0] = {{K_sum, {&G_sum, &H, NULL, NULL}},
                      {E->point, {&G_sq, NULL, &H, NULL}},
                      {F, {E, NULL, NULL, &H}}},
    };
    return (struct linear_statement){"proof/square", NULL, 0, clause, 1};
}

static struct span numerator_publish(struct arena *arena, uint128 numerator)
{
    uint8_t bytes[VARIANCE_NUMERATOR_SIZE];
    store_uint(bytes, 8, (uint64_t)(numerator >> 64));
    store_uint(bytes + 8, 8, (uint64_t)numerator);
    DECLASSIFY(bytes, sizeof bytes, "it is the answer that the borrower allowed");
    return span_copy(arena, SPAN_OF(bytes));
}

struct variance variance_prove(struct arena *arena, const struct proof_scope *scope,
                               const struct claim_secrets *secrets, uint64_t lenders)
{
    uint128 total = secrets->values[CLAIM_SUM];
    struct scalar X = scalar_from_uint(total), s_1 = scalar_random(), s_2 = scalar_random();
    struct witness witness = {.secrets = {X, secrets->blindings[CLAIM_SUM], s_1, s_2}};
    struct generator E = {"E", commit(&G_sq, total, s_1)};
    struct point F = point_add(point_mul(X, E.point), point_mul_base(s_2));
    struct clause clause;

    /* F = X^2 G_sq + (X s_1 + s_2) H */
    struct scalar r =
        scalar_sub(scalar_mul(scalar_from_uint(lenders), secrets->blindings[CLAIM_SQUARES]),
                   scalar_add(scalar_mul(X, s_1), s_2));
    uint128 V = lenders * secrets->values[CLAIM_SQUARES] - total * total;
    struct linear_statement statement = state(&clause, claim_commitment(secrets, CLAIM_SUM), &E, F);
    struct variance variance = {
        .bridge = points_publish(arena, &E.point, 1),
        .square = points_publish(arena, &F, 1),
        .numerator = numerator_publish(arena, V),
        .blinding = scalars_publish(arena, &r, 1),
        .proof = linear_prove(arena, scope, &statement, &witness),
    };
    sodium_memzero(&witness, sizeof witness);
    return variance;
}

bool variance_verify(const struct proof_scope *scope, const struct claimed *claimed,
                     uint64_t lenders, const struct variance *variance, uint128 *numerator)
{
    const struct trace *trace = scope->trace;
    struct generator E = {.name = "E"};
    struct point F, K_sq = claimed->commitments[CLAIM_SQUARES];
    struct scalar r, L = scalar_from_uint(lenders);
    struct clause clause;

    trace_variance_statement(trace);
    TRY(point_parse(&E.point, variance->bridge));
    TRY(point_parse(&F, variance->square));
    TRY(scalar_parse(&r, variance->blinding));
    TRY(variance->numerator.size == VARIANCE_NUMERATOR_SIZE);
    const uint8_t *bytes = variance->numerator.data;
    uint128 V = (uint128)load_uint(bytes, 8) << 64 | load_uint(bytes + 8, 8);

    struct linear_statement statement = state(&clause, claimed->commitments[CLAIM_SUM], &E, F);
    TRY(linear_verify(scope, &statement, &variance->proof));

    /* L K_sq - F = V G_sq + r H */
    bool opens = point_equal(point_sub(point_mul(L, K_sq), F), commit(&G_sq, V, r));
    trace_variance_check(trace, K_sq, F, L, V, r, opens);
    TRY(opens);
    *numerator = V;
    return true;
}
