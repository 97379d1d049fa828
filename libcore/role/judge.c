#include "role/judge.h"

#include "base/secret.h"

bool judge_bundle(struct step *step, struct trial *trial)
{
    TRY(record_from_exchanger(step, &trial->opened, MESSAGE(bundle, &trial->bundle),
                              &trial->bundle_hash));
    TRY(roster_cited(step, &trial->opened, &trial->bundle.roster, &trial->roster));
    trial->responses = trial->bundle.responses.size / step->consortium->measures[MEASURE_RESPONSE];
    return trial->responses >= trial->roster.covered ||
           fail_openly(step->err, FAULT_BAD_VALUE, "the bundle has fewer responses than lenders");
}

bool judge_claim(struct step *step, struct trial *trial)
{
    const struct frame *frame;
    struct claim_message claim;
    TRY(inquiry_cited(&step->inquiry, FRAME_CLAIM, &trial->bundle.claim, &frame, step->err));
    TRY(inquiry_only(&step->inquiry, FRAME_CLAIM, &frame, step->err));
    TRY(message_open(step->arena, frame, step->consortium, (struct opener){.tau_o = trial->tau_o},
                     MESSAGE(claim, &claim), step->err));
    TRY(record_names_ctx(step, &trial->opened, frame, &claim.ctx));
    return (scalar_parse(&trial->r_o, claim.r_o) &&
            claim_verify(claim_setting(step, &trial->opened, &trial->bundle.roster), &claim.claim,
                         &trial->claimed)) ||
           refuse(step->err, FAULT_INVALID_CLAIM);
}

bool judge_consistency(struct step *step, const struct trial *trial,
                       const struct retrieved *contents)
{
    struct point *commitments = arena_new(step->arena, trial->responses, sizeof *commitments);
    struct scalar delta_r;
    size_t count = 0;
    bool valid = scalar_parse(&delta_r, trial->bundle.delta_r);
    for (size_t i = 0; valid && i < trial->responses; i++)
        if (contents[i].type == 0)
            valid = point_parse(&commitments[count++], SPAN_OF(contents[i].value));
    if (!valid)
        return fail_openly(step->err, FAULT_BAD_VALUE,
                           "the bundle holds a value that is not on the curve; a lender or the "
                           "exchanger is at fault");
    return claim_matches(answer_setting(step, &trial->opened, &trial->bundle.claim),
                         &trial->claimed, commitments, count, delta_r, trial->r_o) ||
           refuse(step->err, FAULT_INCONSISTENT);
}

bool judge_open_answer(struct step *step, struct trial *trial)
{
    struct answer_message *answer = &trial->answer;
    const struct frame *frame;
    TRY(record_question(step, &trial->opened, trial->tau_o, &trial->question));
    if (!inquiry_only(&step->inquiry, FRAME_ANSWER, &frame, step->err))
        return step->err->fault == FAULT_CONFLICT && refuse(step->err, FAULT_SECOND_ANSWER);
    trial->answer_hash = *frame_hash(frame);
    TRY(message_open(step->arena, frame, step->consortium, (struct opener){.tau_o = trial->tau_o},
                     MESSAGE(answer, answer), step->err));
    TRY(record_names_ctx(step, &trial->opened, frame, &answer->ctx));
    TRY(record_link(step, FRAME_ANSWER, &answer->claim, FRAME_CLAIM, &trial->bundle.claim));
    return answer->asks == trial->question.asks ||
           fail_openly(step->err, FAULT_INVALID_ANSWER, "the answer is to another question");
}

static uint128 divide_half_even(uint128 dividend, uint128 divisor)
{
    uint128 quotient = dividend / divisor, twice_rest = 2 * (dividend % divisor);
    return quotient + (twice_rest > divisor || (twice_rest == divisor && quotient % 2));
}

static bool check_figures(const struct setting *setting, struct trial *trial)
{
    const struct answer_message *answer = &trial->answer;
    struct finding *finding = &trial->finding;
    uint64_t lenders = trial->roster.covered;
    if (finding->asks & ASK_SUM)
        TRY(opening_verify(setting, &trial->claimed, CLAIM_SUM, &answer->sum, &finding->sum));
    if (finding->asks & ASK_COUNT)
        TRY(opening_verify(setting, &trial->claimed, CLAIM_COUNT, &answer->count, &finding->count));
    if (finding->asks & ASK_VARIANCE) {
        uint128 numerator;
        TRY(variance_verify(setting, &trial->claimed, lenders, &answer->variance, &numerator));
        finding->variance = divide_half_even(numerator, (uint128)lenders * lenders);
    }
    return true;
}

static bool check_comparison(const struct setting *setting, struct trial *trial)
{
    struct finding *finding = &trial->finding;
    if (finding->asks == ASK_PUBLIC_LIMIT) {
        finding->limit = trial->question.limit;
        return range_verify(setting, &trial->claimed, finding->limit, &trial->answer.range,
                            &finding->over_limit);
    }
    finding->limit = trial->private_limit;
    enum decision decision =
        compare_decide(setting, &trial->claimed, finding->limit, trial->ask_seed,
                       &trial->question.private, &trial->answer.private);
    DECLASSIFY(&finding->limit, sizeof finding->limit, "the result shows the originator its limit");
    finding->over_limit = decision == DECISION_OVER;
    return decision != DECISION_REJECTED;
}

bool judge_answer(struct step *step, struct trial *trial)
{
    const struct setting *setting = answer_setting(step, &trial->opened, &trial->bundle.claim);
    trial->finding = (struct finding){.asks = trial->question.asks};
    if (trial->finding.asks & ASK_LIMIT ? check_comparison(setting, trial)
                                        : check_figures(setting, trial))
        return true;
    trial->finding = (struct finding){0};
    return refuse(step->err, FAULT_INVALID_ANSWER);
}
