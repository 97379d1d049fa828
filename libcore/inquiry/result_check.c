/* Checking the bundle, the claim and the answer. */
#include "inquiry/result_check.h"

#include "base/secret.h"

bool result_read_bundle(struct step *step, struct result_check *checked)
{
    TRY(record_from_exchanger(step, &checked->opened, MESSAGE(bundle, &checked->bundle),
                              &checked->bundle_hash));
    TRY(roster_cited(step, &checked->opened, &checked->bundle.roster, &checked->roster));
    checked->responses =
        checked->bundle.responses.size / step->consortium->measures[MEASURE_RESPONSE];
    return checked->responses >= checked->roster.covered ||
           fail_publicly(
               step->err, FAULT_BAD_VALUE,
               "the bundle has fewer responses than lenders; tell the exchanger's operator");
}

bool result_check_claim(struct step *step, struct result_check *checked)
{
    const struct frame *frame;
    struct claim_message claim;
    TRY(inquiry_cited(&step->inquiry, FRAME_CLAIM, &checked->bundle.claim, &frame, step->err));
    TRY(inquiry_only(&step->inquiry, FRAME_CLAIM, &frame, step->err));
    TRY(message_open(step->arena, frame, step->consortium, (struct opener){.tau_o = checked->tau_o},
                     MESSAGE(claim, &claim), step->err));
    TRY(record_names_ctx(step, &checked->opened, frame, &claim.ctx));
    return (scalar_parse(&checked->r_o, claim.r_o) &&
            claim_verify(claim_scope(step, &checked->opened, &checked->bundle.roster), &claim.claim,
                         &checked->claimed)) ||
           fail_publicly_for(step->err, FAULT_INVALID_CLAIM);
}

bool result_check_total(struct step *step, const struct result_check *checked,
                        const struct retrieved *contents)
{
    struct point *commitments = arena_new(step->arena, checked->responses, sizeof *commitments);
    struct scalar delta_r;
    size_t count = 0;
    bool valid = scalar_parse(&delta_r, checked->bundle.delta_r);
    for (size_t i = 0; valid && i < checked->responses; i++)
        if (contents[i].type == 0)
            valid = point_parse(&commitments[count++], SPAN_OF(contents[i].value));
    if (!valid)
        return fail_publicly(step->err, FAULT_BAD_VALUE,
                             "the bundle holds a value that is not on the curve; a lender or the "
                             "exchanger is at fault");
    return claim_matches(answer_scope(step, &checked->opened, &checked->bundle.claim),
                         &checked->claimed, commitments, count, delta_r, checked->r_o) ||
           fail_publicly_for(step->err, FAULT_INCONSISTENT);
}

bool result_open_answer(struct step *step, struct result_check *checked)
{
    struct answer_message *answer = &checked->answer;
    const struct frame *frame;
    TRY(record_question(step, &checked->opened, checked->tau_o, &checked->question));
    if (!inquiry_only(&step->inquiry, FRAME_ANSWER, &frame, step->err))
        return step->err->fault == FAULT_CONFLICT &&
               fail_publicly_for(step->err, FAULT_SECOND_ANSWER);
    checked->answer_hash = *frame_hash(frame);
    TRY(message_open(step->arena, frame, step->consortium, (struct opener){.tau_o = checked->tau_o},
                     MESSAGE(answer, answer), step->err));
    TRY(record_names_ctx(step, &checked->opened, frame, &answer->ctx));
    TRY(record_link(step, FRAME_ANSWER, &answer->claim, FRAME_CLAIM, &checked->bundle.claim));
    return answer->asks == checked->question.asks ||
           fail_publicly(step->err, FAULT_INVALID_ANSWER,
                         "the answer is to another question than this inquiry's; the borrower must "
                         "apply again");
}

static uint128 divide_half_even(uint128 dividend, uint128 divisor)
{
    uint128 quotient = dividend / divisor, twice_rest = 2 * (dividend % divisor);
    return quotient + (twice_rest > divisor || (twice_rest == divisor && quotient % 2));
}

static bool check_figures(const struct proof_scope *scope, struct result_check *checked)
{
    const struct answer_message *answer = &checked->answer;
    struct finding *finding = &checked->finding;
    uint64_t lenders = checked->roster.covered;
    if (finding->asks & ASK_SUM)
        TRY(opening_verify(scope, &checked->claimed, CLAIM_SUM, &answer->sum, &finding->sum));
    if (finding->asks & ASK_COUNT)
        TRY(opening_verify(scope, &checked->claimed, CLAIM_COUNT, &answer->count, &finding->count));
    if (finding->asks & ASK_VARIANCE) {
        uint128 numerator;
        TRY(variance_verify(scope, &checked->claimed, lenders, &answer->variance, &numerator));
        finding->variance = divide_half_even(numerator, (uint128)lenders * lenders);
    }
    return true;
}

static bool check_comparison(const struct proof_scope *scope, struct result_check *checked)
{
    struct finding *finding = &checked->finding;
    if (finding->asks == ASK_PUBLIC_LIMIT) {
        finding->limit = checked->question.limit;
        return range_verify(scope, &checked->claimed, finding->limit, &checked->answer.range,
                            &finding->over_limit);
    }
    finding->limit = checked->private_limit;
    enum decision decision =
        compare_decide(scope, &checked->claimed, finding->limit, checked->ask_seed,
                       &checked->question.private, &checked->answer.private);
    DECLASSIFY(&finding->limit, sizeof finding->limit, "the result shows the originator its limit");
    finding->over_limit = decision == DECISION_OVER;
    return decision != DECISION_REJECTED;
}

bool result_check_answer(struct step *step, struct result_check *checked)
{
    const struct proof_scope *scope = answer_scope(step, &checked->opened, &checked->bundle.claim);
    checked->finding = (struct finding){.asks = checked->question.asks};
    if (checked->finding.asks & ASK_LIMIT ? check_comparison(scope, checked)
                                          : check_figures(scope, checked))
        return true;
    checked->finding = (struct finding){0};
    return fail_publicly_for(step->err, FAULT_INVALID_ANSWER);
}
