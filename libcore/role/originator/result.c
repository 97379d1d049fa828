/* octo-verify result: the originator decrypts the bundle, and checks her answer. */
#include "role/originator/result.h"

#include <string.h>

#include "base/clock.h"
#include "base/secret.h"
#include "crypto/retrieval_peel.h"
#include "role/originator/steps.h"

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

static bool write_evidence(struct step *step, const struct result_check *checked,
                           const struct paillier_secret *key)
{
    WIPED(struct evidence_message, evidence);
    evidence.ctx = checked->opened.ctx;
    evidence.bundle = checked->bundle_hash;
    evidence.tau_o = *checked->tau_o;
    if (checked->question.asks == ASK_PRIVATE_LIMIT) {
        evidence.limit = checked->private_limit;
        evidence.ask_seed = *checked->ask_seed;
        DECLASSIFY(&evidence.limit, sizeof evidence.limit, "evidence discloses the limit");
        DECLASSIFY(&evidence.ask_seed, sizeof evidence.ask_seed, "the ask has been decided");
    }
    if (!retrieval_open(step->arena, key, &step->consortium->retrieval, checked->bundle.responses,
                        &evidence.openings))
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

static bool result(struct step *step)
{
    struct result_options *options = step->options;
    struct result_check *checked = arena_new(step->arena, 1, sizeof *checked);
    struct own_inquiry *own = arena_new(step->arena, 1, sizeof *own);
    const struct keys *keys;
    struct paillier_secret key;
    options->checked = checked;
    TRY(check_expected(step, options->inquiry));
    TRY(record_opened(step, &checked->opened));
    TRY(originator_resume(step, &checked->opened, own, &keys));
    TRY(originator_check_applicant(step, own->borrower, options->applicant));
    TRY(check_recent(step, &checked->opened, options->opened_within));
    checked->tau_o = &own->tau_o;
    checked->ask_seed = &own->ask_seed;
    checked->private_limit = own->limit;

    TRY(result_read_bundle(step, checked));
    TRY(roster_check_coverage(&checked->roster, options->min_coverage, step->err));
    TRY(result_check_claim(step, checked) && originator_paillier(step, keys, &key));
    struct retrieved *contents = arena_new(step->arena, checked->responses, sizeof *contents);
    if (!retrieval_peel(&key, &step->consortium->retrieval, checked->bundle.responses, contents))
        return undecryptable(step);
    TRY(result_check_total(step, checked, contents));

    TRY(result_open_answer(step, checked) && bind_to_answer(step, own, &checked->answer_hash));
    TRY(result_check_answer(step, checked));
    return !options->evidence || write_evidence(step, checked, &key);
}

const struct step_kind step_result = {ROLE_ORIGINATOR, 0, result};

const char *result_borrower(const struct step *step)
{
    struct own_inquiry *own = arena_new(step->arena, 1, sizeof *own);
    return own_inquiries_find(step->db, &step->inquiry.id, own) ? own->borrower : NULL;
}
