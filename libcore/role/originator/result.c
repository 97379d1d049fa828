/* octo-verify result: the originator decrypts the bundle, and checks her answer. */
#include "role/originator/result.h"

#include <string.h>

#include "base/secret.h"
#include "crypto/retrieval_peel.h"
#include "role/originator/steps.h"
#include "store/holds.h"

static bool undecryptable(struct step *step)
{
    return fail_publicly(step->err, FAULT_BAD_VALUE,
                         "the bundle holds a response that does not decrypt; a lender or the "
                         "exchanger is at fault");
}

/* The answer is on record before it is examined: each further try at a private comparison would
 * teach the borrower which circuits are opened. */
static bool bind_to_answer(struct step *step, struct own_inquiry *own, const struct digest *answer)
{
    if (!digest_is_zero(&own->answer))
        return digest_equal(&own->answer, answer) ||
               fail_publicly_for(step->err, FAULT_SECOND_ANSWER);
    own->answer = *answer;
    own_inquiries_keep(step->db, &step->inquiry.id, own);
    return step_checkpoint(step);
}

static void add_private_limits(struct step *step, const struct result_check *checked,
                               struct evidence_message *evidence)
{
    WRITER(limits);
    WRITER(seeds);
    FOR_EACH_FIGURE (figure, checked->finding.figures.private_limits) {
        evidence->limit = checked->private_limits[figure];
        evidence->ask_seed = checked->ask_seeds[figure];
        DECLASSIFY(&evidence->limit, sizeof evidence->limit, "evidence discloses the limit");
        DECLASSIFY(&evidence->ask_seed, sizeof evidence->ask_seed, "the ask has been decided");
        write_uint(&limits, 8, evidence->limit);
        write_bytes(&seeds, SPAN_OF(evidence->ask_seed));
    }
    evidence->limits = span_copy(step->arena, writer_span(&limits));
    evidence->ask_seeds = span_copy(step->arena, writer_span(&seeds));
}

static bool write_evidence(struct step *step, const struct result_check *checked,
                           const struct keys *keys)
{
    WIPED(struct evidence_message, evidence);
    struct live_bundle bundle = {checked->bundle, checked->bundle_hash, checked->roster};
    struct span responses = checked->bundle.responses;
    struct paillier_secret key;
    evidence.ctx = checked->opened.ctx;
    evidence.bundle = checked->bundle_hash;
    evidence.tau_o = *checked->tau_o;
    add_private_limits(step, checked, &evidence);
    TRY(!step->inquiry.live || live_bundle_responses(step, &checked->opened, &bundle, &responses));
    TRY(originator_paillier(step, keys, &key));
    if (!retrieval_open(step->arena, &key, step_retrieval(step), responses, &evidence.openings))
        return undecryptable(step);

    write_bytes(step->out,
                stream_find(step->inquiry.stream, &checked->opened.originator.hash)->bytes);
    for (size_t i = 0; i < step->inquiry.count; i++) {
        enum frame_type type = frame_type(step->inquiry.frames[i]);
        if (type != FRAME_REFUSAL && !layout_of(type)->confidential)
            write_bytes(step->out, step->inquiry.frames[i]->bytes);
    }
    step_write(step, (struct envelope){0}, MESSAGE(evidence, &evidence));
    return true;
}

/* A borrower can search for two applications whose ids begin alike, so the digits must single out
 * one among all that this home has taken. */
static bool check_expected(struct step *step, const char *digits)
{
    if (!digits)
        return true;
    if (!digest_begins_with(&step->inquiry.id, digits))
        return fail_privately(
            step->err, FAULT_UNEXPECTED,
            "it is not the inquiry %s that --inquiry names; use that inquiry's stream", digits);
    return strlen(digits) == 2 * DIGEST_SIZE || own_inquiries_count_like(step->db, digits) <= 1 ||
           fail_privately(step->err, FAULT_UNEXPECTED,
                          "several inquiries begin with %s; give --inquiry the whole id", digits);
}

static bool check_recent(struct step *step, const struct opened *opened, uint64_t seconds)
{
    uint64_t time = opened->challenge.opened;
    if (!seconds)
        return true;
    TRY(record_not_postdated(step, opened));
    return time + seconds * SECOND >= step->now ||
           fail_privately(
               step->err, FAULT_TOO_OLD,
               "it was opened at %s, longer ago than --opened-within allows; the borrower must "
               "apply again",
               clock_format(time).text);
}

static bool check_statement_claim(struct step *step, struct result_check *checked,
                                  const struct keys *keys)
{
    const struct result_options *options = step->options;
    struct paillier_secret key;
    TRY(roster_check_coverage(&checked->roster, options->min_coverage, step->err));
    TRY(result_check_claim(step, checked) && originator_paillier(step, keys, &key));
    struct retrieved *contents = arena_new(step->arena, checked->responses, sizeof *contents);
    if (!retrieval_peel(&key, step_retrieval(step), checked->bundle.responses, contents))
        return undecryptable(step);
    return result_check_total(step, checked, contents);
}

/* The items must be those that this home decrypted. */
static bool check_live_claim(struct step *step, struct result_check *checked,
                             const struct own_inquiry *own)
{
    const struct result_options *options = step->options;
    TRY(result_read_items(step, checked, options->max_age));
    TRY(record_link(step, FRAME_LIVE_CLAIM, &checked->items_hash, FRAME_ITEMS, &own->items));
    TRY(live_bundle_check_coverage(&checked->reporting, &checked->roster,
                                   question_figures(checked->question.figures),
                                   options->min_coverage, step->err));
    return result_check_claim(step, checked) && result_check_total(step, checked, NULL);
}

/* Else she could have the hold released by a refusal, borrow elsewhere, and then send her answer.
 */
static bool check_hold(struct step *step, const struct own_inquiry *own)
{
    struct hold hold;
    if (!own->hold)
        return true;
    holds_lapse(step->db, step->now);
    return (holds_find(step->db, &step->inquiry.id, &hold) &&
            (hold.decided || hold.state == HOLD_OPEN)) ||
           fail_publicly_for(step->err, FAULT_HOLD_ENDED);
}

static void decide_hold(struct step *step, const struct result_check *checked,
                        const struct keys *keys)
{
    const struct result_options *options = step->options;
    const struct roster_entry *asker = roster_find(&checked->roster, keys->name);
    holds_decide(step->db, &step->inquiry.id, asker && asker->covered, step->now);
    if (checked->finding.over && !options->keep_hold)
        holds_release(step->db, &step->inquiry.id, step->now);
}

static bool result(struct step *step)
{
    struct result_options *options = step->options;
    struct result_check *checked = arena_new(step->arena, 1, sizeof *checked);
    struct own_inquiry *own = arena_new(step->arena, 1, sizeof *own);
    const struct keys *keys;
    options->checked = checked;
    TRY(check_expected(step, options->inquiry));
    TRY(record_opened(step, &checked->opened));
    TRY(originator_resume(step, &checked->opened, own, &keys));
    TRY(originator_check_applicant(step, own->borrower, options->applicant));
    TRY(check_recent(step, &checked->opened, options->opened_within));
    checked->tau_o = &own->tau_o;
    FOR_EACH_FIGURE (figure, ALL_FIGURES) {
        originator_ask_seed(&checked->ask_seeds[figure], own, figure);
        checked->private_limits[figure] = own->live ? own->limits[figure] : own->limit;
    }

    TRY(result_read_bundle(step, checked));
    TRY(own->live ? check_live_claim(step, checked, own)
                  : check_statement_claim(step, checked, keys));
    TRY(result_open_answer(step, checked) && bind_to_answer(step, own, &checked->answer_hash));
    TRY(check_hold(step, own) && result_check_answer(step, checked));
    if (own->hold)
        decide_hold(step, checked, keys);
    return !options->evidence || write_evidence(step, checked, keys);
}

const struct step_kind step_result = {ROLE_ORIGINATOR, 0, result, result, originator_release_hold};

const char *result_borrower(const struct step *step)
{
    struct own_inquiry *own = arena_new(step->arena, 1, sizeof *own);
    return own_inquiries_find(step->db, &step->inquiry.id, own) ? own->borrower : NULL;
}

const char *result_hold_state(const struct step *step)
{
    struct hold hold;
    struct error ignored;
    uint64_t now = clock_now();
    return holds_commit_lapses(step->db, now, &ignored) &&
                   holds_find(step->db, &step->inquiry.id, &hold)
               ? hold_state_name(hold_state_at(&hold, now))
               : NULL;
}
