#include "proof/opening.h"

#include "base/error.h"
#include "base/secret.h"

struct opening opening_prove(struct arena *arena, const struct claim_secrets *secrets,
                             enum claim_part part)
{
    uint8_t value[OPENING_VALUE_SIZE];
    store_uint(value, sizeof value, (uint64_t)secrets->values[part]);
    DECLASSIFY(value, sizeof value, "it is the answer that the borrower allowed");
    return (struct opening){
        .value = span_copy(arena, SPAN_OF(value)),
        .blinding = scalars_publish(arena, &secrets->blindings[part], 1),
    };
}

bool opening_verify(const struct proof_scope *scope, const struct claimed *claimed,
                    enum claim_part part, const struct opening *opening, uint64_t *value)
{
    const struct trace *trace = scope->trace;
    struct scalar r;

    trace_statement(trace, part == CLAIM_SUM ? "K, which is K_sum, holds the total v."
                                             : "K, which is K_count, holds the count v.");
    TRY(opening->value.size == OPENING_VALUE_SIZE);
    TRY(scalar_parse(&r, opening->blinding));
    uint64_t v = load_uint(opening->value.data, OPENING_VALUE_SIZE);

    trace_point(trace, "K", claimed->commitments[part]);
    trace_point(trace, "G", claim_generator(part)->point);
    trace_scalar(trace, "v", scalar_from_uint(v));
    trace_scalar(trace, "r", r);
    bool opens = point_equal(claimed->commitments[part], commit(claim_generator(part), v, r));
    TRY(trace_check(trace, opens, "K = v * G + r * H"));
    *value = v;
    return true;
}
