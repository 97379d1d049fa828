/* Checking the bundle, the claim and the answer. */
#include "inquiry/result_check.h"

#include "base/clock.h"
#include "base/secret.h"
#include "wire/columns.h"

bool result_read_bundle(struct step *step, struct result_check *checked)
{
    if (step->inquiry.live) {
        struct live_bundle bundle;
        TRY(live_bundle_read(step, &checked->opened, &bundle));
        checked->bundle = bundle.message;
        checked->bundle_hash = bundle.hash;
        checked->roster = checked->reporting = bundle.roster;
        checked->responses = bundle.roster.covered;
        return true;
    }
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

bool result_read_items(struct step *step, struct result_check *checked, uint64_t max_age)
{
    struct live_bundle bundle = {checked->bundle, checked->bundle_hash, checked->roster};
    uint64_t opened = checked->opened.challenge.opened, age = max_age * SECOND;
    TRY(record_question(step, &checked->opened, checked->tau_o, &checked->question));
    checked->reporting = live_bundle_reporting(step->arena, &checked->roster,
                                               question_figures(checked->question.figures),
                                               age && age < opened ? opened - age : 0);
    return live_bundle_items(step, &checked->opened, &bundle, checked->tau_o, &checked->items,
                             &checked->items_hash);
}

bool result_check_claim(struct step *step, struct result_check *checked)
{
    bool live = step->inquiry.live;
    const struct frame *frame;
    struct claim_message claim;
    TRY(live ||
        inquiry_cited(&step->inquiry, FRAME_CLAIM, &checked->bundle.claim, &frame, step->err));
    TRY(inquiry_only(&step->inquiry, FRAME_CLAIM, &frame, step->err));
    checked->claim_hash = *frame_hash(frame);
    TRY(message_open(step->arena, frame, step->consortium, (struct opener){.tau_o = checked->tau_o},
                     MESSAGE(claim, &claim), step->err));
    TRY(record_names_ctx(step, &checked->opened, frame, &claim.ctx));
    TRY(!live ||
        record_link(step, FRAME_LIVE_CLAIM, &claim.items, FRAME_ITEMS, &checked->items_hash));
    const struct proof_scope *scope =
        claim_scope(step, &checked->opened, live ? &checked->items_hash : &checked->bundle.roster);
    return ((live || scalar_parse(&checked->r_o, claim.r_o)) &&
            claim_verify(scope, &claim.claim, &checked->claimed)) ||
           fail_publicly_for(step->err, FAULT_INVALID_CLAIM);
}

static bool check_live_total(struct step *step, const struct result_check *checked)
{
    const struct item *items = (const void *)checked->items.items.data;
    struct point *C = arena_new(step->arena, checked->responses, sizeof *C);
    WRITER(column);
    for (size_t i = 0; i < checked->responses; i++)
        write_bytes(&column, SPAN_OF(items[i].C));
    if (!points_parse(C, checked->responses, writer_span(&column)))
        return fail_publicly(
            step->err, FAULT_BAD_VALUE,
            "an item holds a value that is not on the curve; the originator is at fault");
    return claim_matches_items(answer_scope(step, &checked->opened, &checked->claim_hash),
                               &checked->claimed, C, checked->responses) ||
           fail_publicly(step->err, FAULT_INCONSISTENT,
                         "the borrower's claim is not the sum of the items that she was sent; her "
                         "wallet is faulty, or was altered");
}

bool result_check_total(struct step *step, const struct result_check *checked,
                        const struct retrieved *contents)
{
    if (step->inquiry.live)
        return check_live_total(step, checked);
    struct point *commitments = arena_new(step->arena, checked->responses, sizeof *commitments);
    struct scalar delta_r;
    WRITER(column);
    for (size_t i = 0; i < checked->responses; i++)
        if (contents[i].type == 0)
            write_bytes(&column, SPAN(contents[i].value, POINT_SIZE));
    size_t count = column.size / POINT_SIZE;
    if (!scalar_parse(&delta_r, checked->bundle.delta_r) ||
        !points_parse(commitments, count, writer_span(&column)))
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
    TRY(record_link(step, FRAME_ANSWER, &answer->claim, FRAME_CLAIM, &checked->claim_hash));
    return (answer->asks == checked->question.asks &&
            questions_equal(answer->figures, checked->question.figures)) ||
           fail_publicly(step->err, FAULT_INVALID_ANSWER,
                         "the answer is to another question than this inquiry's; the borrower must "
                         "apply again");
}

static uint128 divide_half_even(uint128 dividend, uint128 divisor)
{
    uint128 quotient = dividend / divisor, twice_rest = 2 * (dividend % divisor);
    return quotient + (twice_rest > divisor || (twice_rest == divisor && quotient % 2));
}

static bool check_variance(const struct proof_scope *scope, struct result_check *checked)
{
    uint64_t lenders = checked->roster.covered;
    uint128 numerator;
    TRY(variance_verify(scope, &checked->claimed, lenders, &checked->answer.variance, &numerator));
    checked->finding.variance = divide_half_even(numerator, (uint128)lenders * lenders);
    return true;
}

static bool check_opening(const struct proof_scope *scope, struct result_check *checked)
{
    const struct answer_message *answer = &checked->answer;
    uint64_t set = checked->finding.figures.opened;
    struct opening opening = scope->figure == FIGURE_SUM ? answer->sum : answer->count;
    if (scope->live)
        COLUMNS_PICK(&opening, &answer->opening, figures_rank(set, scope->figure),
                     figures_count(set));
    return opening_verify(scope, &checked->claimed, scope->figure, &opening,
                          &checked->finding.values[scope->figure]);
}

static bool check_public_limit(const struct proof_scope *scope, struct result_check *checked)
{
    struct finding *finding = &checked->finding;
    enum figure figure = scope->figure;
    struct range range;
    bool over = false;
    COLUMNS_PICK(&range, &checked->answer.range,
                 figures_rank(finding->figures.public_limits, figure),
                 figures_count(finding->figures.public_limits));
    finding->limits[figure] = question_public_limit(&checked->question, figure);
    TRY(range_verify(scope, &checked->claimed, finding->limits[figure], &range, &over));
    finding->over |= over ? FIGURE_BIT(figure) : 0;
    return true;
}

static bool check_private_limit(const struct proof_scope *scope, struct result_check *checked)
{
    struct finding *finding = &checked->finding;
    enum figure figure = scope->figure;
    struct private_ask ask = question_private_ask(&checked->question, figure);
    struct private_answer answer;
    COLUMNS_PICK(&answer, &checked->answer.private,
                 figures_rank(finding->figures.private_limits, figure),
                 figures_count(finding->figures.private_limits));
    finding->limits[figure] = checked->private_limits[figure];
    enum decision decision = compare_decide(scope, &checked->claimed, finding->limits[figure],
                                            &checked->ask_seeds[figure], &ask, &answer);
    DECLASSIFY(&finding->limits[figure], sizeof *finding->limits,
               "the result shows the originator its limit");
    finding->over |= decision == DECISION_OVER ? FIGURE_BIT(figure) : 0;
    return decision != DECISION_REJECTED;
}

static bool check_figure(const struct proof_scope *scope, struct result_check *checked)
{
    struct figure_question asked = checked->finding.figures;
    if (asked.opened & FIGURE_BIT(scope->figure))
        return check_opening(scope, checked);
    if (asked.public_limits & FIGURE_BIT(scope->figure))
        return check_public_limit(scope, checked);
    return check_private_limit(scope, checked);
}

bool result_check_answer(struct step *step, struct result_check *checked)
{
    const struct proof_scope *scope = answer_scope(step, &checked->opened, &checked->claim_hash);
    const struct answer_message *answer = &checked->answer;
    struct figure_question asked = question_of(&checked->question);
    checked->finding = (struct finding){checked->question.asks, asked};
    bool valid = COLUMNS_DIVIDE(&answer->opening, figures_count(asked.opened)) &&
                 COLUMNS_DIVIDE(&answer->range, figures_count(asked.public_limits)) &&
                 COLUMNS_DIVIDE(&answer->private, figures_count(asked.private_limits));
    uint64_t to_check = valid ? question_figures(asked) : 0;
    /* Every comparison is decided, so the time does not tell her which one failed. */
    FOR_EACH_FIGURE (figure, to_check)
        valid &= check_figure(step_figure_scope(step, scope, figure), checked);
    if (valid && (checked->finding.asks & ASK_VARIANCE))
        valid &= check_variance(scope, checked);
    if (valid)
        return true;
    checked->finding = (struct finding){0};
    return fail_publicly_for(step->err, FAULT_INVALID_ANSWER);
}
