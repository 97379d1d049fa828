/* Auditing a result, from the originator's evidence. */
#include <string.h>

#include "inquiry/derive.h"
#include "role/auditor/audit.h"

struct evidence_check {
    struct evidence_message evidence;
    struct result_check checked;
    struct retrieved *contents;
};

static bool take_private_limits(struct step *step, const struct evidence_message *evidence,
                                struct result_check *checked)
{
    uint64_t set = checked->question.figures.private_limits;
    if (evidence->limits.size != 8 * figures_count(set) ||
        evidence->ask_seeds.size != KEY_SIZE * figures_count(set))
        return fail_privately(
            step->err, FAULT_BAD_VALUE,
            "it does not hold one limit and one seed for each private limit of the question");
    FOR_EACH_FIGURE (figure, set) {
        checked->private_limits[figure] =
            load_uint(span_item(evidence->limits, figures_rank(set, figure), 8).data, 8);
        memcpy(&checked->ask_seeds[figure],
               span_item(evidence->ask_seeds, figures_rank(set, figure), KEY_SIZE).data, KEY_SIZE);
    }
    return true;
}

/* The inquiry's id commits to tau_o, so the evidence cannot open the frames in another way. */
static bool read_evidence(struct step *step, struct evidence_check *recheck)
{
    struct evidence_message *evidence = &recheck->evidence;
    struct result_check *checked = &recheck->checked;
    const struct frame *frame;
    TRY(inquiry_only(&step->inquiry, FRAME_EVIDENCE, &frame, step->err));
    TRY(message_read(frame, step->consortium, MESSAGE(evidence, evidence), step->err));
    TRY(record_opened(step, &checked->opened) && result_read_bundle(step, checked));
    const char *name = checked->opened.originator.certificate.name;
    struct digest id = step->inquiry.live ? derive_live_inquiry(name, &evidence->tau_o)
                                          : derive_inquiry(name, &evidence->tau_o);
    if (!digest_equal(&id, &step->inquiry.id))
        return fail_privately(step->err, FAULT_FOREIGN_INQUIRY,
                              "its tau_o does not give this inquiry's id");
    checked->tau_o = &evidence->tau_o;
    if (step->inquiry.live)
        return result_read_items(step, checked, 0) && take_private_limits(step, evidence, checked);
    checked->ask_seeds[FIGURE_SUM] = evidence->ask_seed;
    checked->private_limits[FIGURE_SUM] = evidence->limit;
    TRY(record_question(step, &checked->opened, checked->tau_o, &checked->question));
    return checked->question.asks == ASK_PRIVATE_LIMIT ||
           (!evidence->limit && sodium_is_zero(evidence->ask_seed.bytes, KEY_SIZE)) ||
           fail_privately(step->err, FAULT_BAD_VALUE,
                          "it holds a private limit, and the question has none");
}

static bool check_claim(struct step *step, void *recheck)
{
    return result_check_claim(step, &((struct evidence_check *)recheck)->checked);
}

static bool check_decryption(struct step *step, void *argument)
{
    struct evidence_check *recheck = argument;
    const struct result_check *checked = &recheck->checked;
    const struct openings *openings = &recheck->evidence.openings;
    struct live_bundle bundle = {checked->bundle, checked->bundle_hash, checked->roster};
    struct span responses = checked->bundle.responses;
    TRY(!step->inquiry.live || live_bundle_responses(step, &checked->opened, &bundle, &responses));
    recheck->contents = arena_new(step->arena, checked->responses, sizeof *recheck->contents);
    if (!openings_verify(step->trace, &checked->opened.originator.key, step_retrieval(step),
                         responses, openings, recheck->contents))
        return fail_privately(step->err, FAULT_BAD_VALUE,
                              "the evidence's decryptions do not give the bundle");
    return !step->inquiry.live ||
           (sodium_is_zero(openings->types.data, openings->types.size) &&
            span_equal_var(openings->values, checked->items.items)) ||
           fail_privately(step->err, FAULT_BAD_VALUE,
                          "the items that the borrower was sent are not what the responses hold");
}

static bool check_total(struct step *step, void *argument)
{
    const struct evidence_check *recheck = argument;
    return result_check_total(step, &recheck->checked, recheck->contents);
}

static bool check_answer(struct step *step, void *argument)
{
    struct result_check *checked = &((struct evidence_check *)argument)->checked;
    return result_open_answer(step, checked) && result_check_answer(step, checked);
}

/* Each of the result's proofs rests on those before it. */
void audit_result(struct audit *audit)
{
    static const struct {
        const char *name;
        bool (*check)(struct step *, void *);
    } proofs[] = {{"claim", check_claim},
                  {"decryption", check_decryption},
                  {"total", check_total},
                  {"answer", check_answer}};
    struct evidence_check *recheck = arena_new(audit->step.arena, 1, sizeof *recheck);
    bool offered = inquiry_has(&audit->step.inquiry, FRAME_EVIDENCE);
    if (!offered && audit->auditor->wants_results)
        audit_note(audit, AUDIT_LACKING, "record", "evidence",
                   "the evidence is not for this inquiry; get this inquiry's evidence, or audit it "
                   "without --evidence");
    bool ok =
        offered && audit_outcome(audit, read_evidence(&audit->step, recheck), "record", "evidence");
    for (size_t i = 0; i < COUNT_OF(proofs); i++)
        if (ok)
            ok = audit_proof(audit, proofs[i].name, proofs[i].check, recheck);
        else
            audit_note(audit, AUDIT_HIDDEN, "proof", proofs[i].name,
                       offered ? "it depends on an earlier check that did not pass"
                               : "it needs the originator's evidence; give --evidence");
    if (ok && recheck->checked.finding.figures.private_limits)
        audit_note(
            audit, AUDIT_HIDDEN, "record", "the answer is as the borrower made it",
            "the originator could rewrite her answer if she cheated or shared a secret with it");
    if (ok && audit->part.verdict <= AUDIT_HIDDEN)
        audit->part.checked = &recheck->checked;
}
