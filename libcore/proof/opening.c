/* Opens the commitment to one figure, and verifies such an opening. */
#include "proof/opening.h"

#include "base/error.h"
#include "base/secret.h"
#include "proof/claim_trace.h"

struct opening opening_prove(struct arena *arena, const struct claim_secrets *secrets,
                             enum figure figure)
{
    uint8_t value[OPENING_VALUE_SIZE];
    store_uint(value, sizeof value, (uint64_t)secrets->values[figure]);
    DECLASSIFY(value, sizeof value, "it is the answer that the borrower allowed");
    return (struct opening){
        .value = span_copy(arena, SPAN_OF(value)),
        .blinding = scalars_publish(arena, &secrets->blindings[figure], 1),
    };
}

bool opening_verify(const struct proof_scope *scope, const struct claimed *claimed,
                    enum figure figure, const struct opening *opening, uint64_t *value)
{
    const struct trace *trace = scope->trace;
    struct scalar r;

    trace_opening_statement(trace, figure);
    TRY(opening->value.size == OPENING_VALUE_SIZE);
    TRY(scalar_parse(&r, opening->blinding));
    uint64_t v = load_uint(opening->value.data, OPENING_VALUE_SIZE);

    /* K_sum = v G_sum + r H, or K_count = v G_count + r H */
    struct point K = claimed->commitments[figure];
    const struct generator *G = figure_generator(figure);
    bool opens = point_equal(K, commit(G, v, r));
    trace_opening_check(trace, K, G->point, v, r, opens);
    TRY(opens);
    *value = v;
    return true;
}
