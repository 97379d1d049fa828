#include "proof/variance.h"

#include "base/error.h"
#include "base/secret.h"
#include "proof/claim_trace.h"

/* `bridge` is E, which is both an image and a base. */
static struct linear_statement state(struct clause *clause, struct point k_sum,
                                     const struct generator *bridge, struct point square)
{
    *clause = (struct clause){
        .branches = 1,
        .equations = 3,
        .secrets = 4,
        .branch[0] = {{k_sum, {&generator_sum, &generator_h, NULL, NULL}},
                      {bridge->point, {&generator_square, NULL, &generator_h, NULL}},
                      {square, {bridge, NULL, NULL, &generator_h}}},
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
    struct scalar x = scalar_from_uint(total), s_1 = scalar_random(), s_2 = scalar_random();
    struct witness witness = {.secrets = {x, secrets->blindings[CLAIM_SUM], s_1, s_2}};
    struct generator bridge = {"E", commit(&generator_square, total, s_1)};
    struct point square = point_add(point_mul(x, bridge.point), point_mul_base(s_2));
    struct clause clause;

    /* F = X^2 G_sq + (X s_1 + s_2) H */
    struct scalar r =
        scalar_sub(scalar_mul(scalar_from_uint(lenders), secrets->blindings[CLAIM_SQUARES]),
                   scalar_add(scalar_mul(x, s_1), s_2));
    struct linear_statement statement =
        state(&clause, claim_commitment(secrets, CLAIM_SUM), &bridge, square);
    struct variance variance = {
        .bridge = points_publish(arena, &bridge.point, 1),
        .square = points_publish(arena, &square, 1),
        .numerator =
            numerator_publish(arena, lenders * secrets->values[CLAIM_SQUARES] - total * total),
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
    struct generator bridge = {.name = "E"};
    struct point square, k_sq = claimed->commitments[CLAIM_SQUARES];
    struct scalar r, l = scalar_from_uint(lenders);
    struct clause clause;

    trace_variance_statement(trace);
    TRY(point_parse(&bridge.point, variance->bridge));
    TRY(point_parse(&square, variance->square));
    TRY(scalar_parse(&r, variance->blinding));
    TRY(variance->numerator.size == VARIANCE_NUMERATOR_SIZE);
    const uint8_t *bytes = variance->numerator.data;
    uint128 v = (uint128)load_uint(bytes, 8) << 64 | load_uint(bytes + 8, 8);

    struct linear_statement statement =
        state(&clause, claimed->commitments[CLAIM_SUM], &bridge, square);
    TRY(linear_verify(scope, &statement, &variance->proof));

    /* L K_sq - F = V G_sq + r H */
    bool opens =
        point_equal(point_sub(point_mul(l, k_sq), square), commit(&generator_square, v, r));
    trace_variance_check(trace, k_sq, square, l, v, r, opens);
    TRY(opens);
    *numerator = v;
    return true;
}
