#include "proof/range.h"

#include "base/error.h"
#include "base/secret.h"
#include "proof/claim_trace.h"

/* The public values, and the statement that points into them. */
struct instance {
    struct point k_sum, bits[RANGE_BITS];
    uint8_t limit[8], side;
    struct span context[3];
    struct clause clauses[RANGE_BITS];
};

static struct linear_statement state(struct instance *instance, struct point k_sum, uint64_t limit,
                                     bool over)
{
    instance->k_sum = k_sum;
    instance->side = over;
    instance->context[0] = SPAN_OF(instance->k_sum);
    instance->context[1] = uint_field(instance->limit, limit);
    instance->context[2] = SPAN_OF(instance->side);
    for (size_t j = 0; j < RANGE_BITS; j++)
        instance->clauses[j] = (struct clause){
            .branches = 2,
            .equations = 1,
            .secrets = 1,
            .branch[0][0] = {instance->bits[j], {&generator_h}},
            .branch[1][0] = {point_sub(instance->bits[j], generator_sum.point), {&generator_h}},
        };
    return (struct linear_statement){"proof/range", instance->context, COUNT_OF(instance->context),
                                     instance->clauses, RANGE_BITS};
}

struct range range_prove(struct arena *arena, const struct proof_scope *scope,
                         const struct claim_secrets *secrets, uint64_t limit)
{
    ARENA(scratch);
    struct instance *instance = arena_new(&scratch, 1, sizeof *instance);
    struct witness *witnesses = arena_new(&scratch, RANGE_BITS, sizeof *witnesses);
    uint64_t total = (uint64_t)secrets->values[CLAIM_SUM], over = mask_less(limit, total);
    DECLASSIFY(&over, sizeof over, "the side is the answer that the borrower allowed");
    uint64_t gap = over ? total - limit - 1 : limit - total;

    /* The sum of 2^j s_j must be the blinding of the gap's commitment, and s_0 makes it so. */
    struct scalar r_1 = secrets->blindings[CLAIM_SUM];
    struct scalar rest = over ? r_1 : scalar_sub((struct scalar){0}, r_1);
    for (size_t j = RANGE_BITS; j-- > 0;) {
        struct scalar s = j > 0 ? scalar_random() : rest;
        struct point zero = point_mul_base(s), one = point_add(zero, generator_sum.point);
        rest = scalar_sub(rest, scalar_mul(scalar_from_uint((uint128)1 << j), s));
        witnesses[j] = (struct witness){gap >> j & 1, {s}};
        instance->bits[j] = point_select(mask_from_bit(gap >> j), one, zero);
    }

    struct span bits = points_publish(arena, instance->bits, RANGE_BITS);
    struct linear_statement statement =
        state(instance, claim_commitment(secrets, CLAIM_SUM), limit, over != 0);
    return (struct range){
        .side = span_copy(arena, SPAN_OF(instance->side)),
        .bits = bits,
        .proof = linear_prove(arena, scope, &statement, witnesses),
    };
}

/* sum of 2^j B_j = t G_sum - K_sum, or, if over, K_sum - (t + 1) G_sum */
static bool bits_make_the_gap(const struct trace *trace, const struct instance *instance,
                              uint64_t limit, bool over)
{
    struct point k_sum = instance->k_sum;
    struct point bound = generator_mul(scalar_from_uint((uint128)limit + over), &generator_sum);
    struct point gap = over ? point_sub(k_sum, bound) : point_sub(bound, k_sum);

    bool holds = point_equal(point_sum_binary(instance->bits, RANGE_BITS), gap);
    trace_range_gap(trace, k_sum, limit, instance->bits, over, holds);
    return holds;
}

bool range_verify(const struct proof_scope *scope, const struct claimed *claimed, uint64_t limit,
                  const struct range *range, bool *over)
{
    ARENA(scratch);
    struct instance *instance = arena_new(&scratch, 1, sizeof *instance);

    trace_range_statement(scope->trace);
    TRY(range->side.size == RANGE_SIDE_SIZE);
    TRY(range->side.data[0] <= 1);
    TRY(points_parse(instance->bits, RANGE_BITS, range->bits));
    bool side = range->side.data[0] != 0;

    struct linear_statement statement =
        state(instance, claimed->commitments[CLAIM_SUM], limit, side);
    TRY(bits_make_the_gap(scope->trace, instance, limit, side));
    TRY(linear_verify(scope, &statement, &range->proof));
    *over = side;
    return true;
}
