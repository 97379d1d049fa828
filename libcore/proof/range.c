/* Proves and verifies on which side of a public limit X lies. range.h has the equations. */
#include "proof/range.h"

#include "base/error.h"
#include "base/secret.h"
#include "proof/claim_trace.h"

/* The public values, and the statement that points into them. */
struct instance {
    struct point K_sum, B[RANGE_BITS];
    uint8_t t[8], side;
    struct span context[3];
    struct clause clauses[RANGE_BITS];
};

/* For each j, B_j = s_j H or B_j - G_sum = s_j H. */
static struct linear_statement state(struct instance *instance, struct point K_sum,
                                     const struct generator *G, uint64_t t, bool over)
{
    ARENA(scratch);
    const struct point *less_one = points_sub(&scratch, instance->B, RANGE_BITS, G->point);
    instance->K_sum = K_sum;
    instance->side = over;
    instance->context[0] = SPAN_OF(instance->K_sum);
    instance->context[1] = uint_field(instance->t, t);
    instance->context[2] = SPAN_OF(instance->side);
    for (size_t j = 0; j < RANGE_BITS; j++)
        instance->clauses[j] = (struct clause){
            .branches = 2,
            .equations = 1,
            .secrets = 1,
            .branch[0][0] = {instance->B[j], {&H}},
            .branch[1][0] = {less_one[j], {&H}},
        };
    return (struct linear_statement){"proof/range", instance->context, COUNT_OF(instance->context),
                                     instance->clauses, RANGE_BITS};
}

struct range range_prove(struct arena *arena, const struct proof_scope *scope,
                         const struct claim_secrets *secrets, uint64_t t)
{
    ARENA(scratch);
    struct instance *instance = arena_new(&scratch, 1, sizeof *instance);
    struct witness *witnesses = arena_new(&scratch, RANGE_BITS, sizeof *witnesses);
    struct scalar *s = arena_new(&scratch, RANGE_BITS, sizeof *s);
    const struct generator *G = figure_generator(scope->figure);
    uint64_t total = (uint64_t)secrets->values[scope->figure], over = mask_less(t, total);
    DECLASSIFY(&over, sizeof over, "the side is the answer that the borrower allowed");
    uint64_t gap = over ? total - t - 1 : t - total;

    /* The sum of 2^j s_j must be the blinding of the gap's commitment, and s_0 makes it so. */
    struct scalar r_1 = secrets->blindings[scope->figure];
    struct scalar rest = over ? r_1 : scalar_sub((struct scalar){0}, r_1);
    for (size_t j = RANGE_BITS; j-- > 0;) {
        s[j] = j > 0 ? scalar_random() : rest;
        rest = scalar_sub(rest, scalar_mul(scalar_from_uint((uint128)1 << j), s[j]));
        witnesses[j] = (struct witness){gap >> j & 1, {s[j]}};
    }
    commitments_to_bits(instance->B, G, gap, s, RANGE_BITS);

    struct span bits = points_publish(arena, instance->B, RANGE_BITS);
    struct linear_statement statement =
        state(instance, figure_commitment(secrets, scope->figure), G, t, over != 0);
    return (struct range){
        .side = span_copy(arena, SPAN_OF(instance->side)),
        .bits = bits,
        .proof = linear_prove(arena, scope, &statement, witnesses),
    };
}

/* sum of 2^j B_j = t G_sum - K_sum, or, if over, K_sum - (t + 1) G_sum */
static bool bits_make_the_gap(const struct trace *trace, const struct instance *instance,
                              const struct generator *G, uint64_t t, bool over)
{
    struct point K_sum = instance->K_sum;
    struct point bound = generator_mul(scalar_from_uint((uint128)t + over), G);
    struct point gap = over ? point_sub(K_sum, bound) : point_sub(bound, K_sum);

    bool holds = point_equal(point_sum_binary(instance->B, RANGE_BITS), gap);
    trace_range_gap(trace, K_sum, G, t, instance->B, over, holds);
    return holds;
}

bool range_verify(const struct proof_scope *scope, const struct claimed *claimed, uint64_t t,
                  const struct range *range, bool *over)
{
    ARENA(scratch);
    struct instance *instance = arena_new(&scratch, 1, sizeof *instance);

    const struct generator *G = figure_generator(scope->figure);
    trace_figure(scope->trace, scope->figure);
    trace_range_statement(scope->trace);
    TRY(range->side.size == RANGE_SIDE_SIZE);
    TRY(range->side.data[0] <= 1);
    TRY(points_parse(instance->B, RANGE_BITS, range->bits));
    bool side = range->side.data[0] != 0;

    struct linear_statement statement =
        state(instance, claimed->commitments[scope->figure], G, t, side);
    TRY(bits_make_the_gap(scope->trace, instance, G, t, side));
    TRY(linear_verify(scope, &statement, &range->proof));
    *over = side;
    return true;
}
