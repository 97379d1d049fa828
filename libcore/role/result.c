#include "role/result.h"

#include <string.h>

#include "base/clock.h"
#include "base/secret.h"
#include "crypto/retrieval_peel.h"
#include "role/originator.h"

static bool undecryptable(struct step *step)
{
    return fail_openly(step->err, FAULT_BAD_VALUE,
                       "the bundle holds a response that does not decrypt; a lender or the "
                       "exchanger is at fault");
}

/* The answer is on record before it is examined: each further try at a private comparison would
 * teach the borrower which circuits are opened. */
static bool bind_to_answer(struct step *step, struct asked *asked, const struct digest *answer)
{
    if (!digest_is_zero(&asked->answer))
        return digest_equal(&asked->answer, answer) || refuse(step->err, FAULT_SECOND_ANSWER);
    asked->answer = *answer;
    asked_keep(step->db, &step->inquiry.id, asked);
    return step_checkpoint(step);
}

static bool write_evidence(struct step *step, const struct trial *trial,
                           const struct paillier_secret *key)
{
    WIPED(struct evidence_message, evidence);
    evidence.ctx = trial->opened.ctx;
    evidence.bundle = trial->bundle_hash;
    evidence.tau_o = *trial->tau_o;
    if (trial->question.asks == ASK_PRIVATE_LIMIT) {
        evidence.limit = trial->private_limit;
        evidence.ask_seed = *trial->ask_seed;
        DECLASSIFY(&evidence.limit, sizeof evidence.limit, "evidence discloses the limit");
        DECLASSIFY(&evidence.ask_seed, sizeof evidence.ask_seed, "the ask has been decided");
    }
    if (!retrieval_open(step->arena, key, &step->consortium->retrieval, trial->bundle.responses,
                        &evidence.openings))
        return undecryptable(step);

    write_bytes(step->out,
                stream_find(step->inquiry.stream, &trial->opened.originator.hash)->bytes);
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
        return fail(step->err, FAULT_UNEXPECTED,
                    "it is not the inquiry %s that --inquiry names; use that inquiry's stream",
                    digits);
    return strlen(digits) == 2 * DIGEST_SIZE || asked_count_like(step->db, digits) <= 1 ||
           fail(step->err, FAULT_UNEXPECTED,
                "several inquiries begin with %s; give --inquiry the whole id", digits);
}

static bool check_recent(struct step *step, const struct opened *opened, uint64_t seconds)
{
    uint64_t time = opened->challenge.opened;
    if (!seconds)
        return true;
    TRY(record_not_postdated(step, opened));
    return time + seconds * SECOND >= step->now ||
           fail(step->err, FAULT_TOO_OLD,
                "it was opened at %s, longer ago than --opened-within allows; the borrower must "
                "apply again",
                clock_format(time).text);
}

static bool result(struct step *step)
{
    struct result_options *options = step->options;
    struct trial *trial = arena_new(step->arena, 1, sizeof *trial);
    struct asked *asked = arena_new(step->arena, 1, sizeof *asked);
    const struct keys *keys;
    struct paillier_secret key;
    options->trial = trial;
    TRY(check_expected(step, options->inquiry));
    TRY(record_opened(step, &trial->opened));
    TRY(originator_resume(step, &trial->opened, asked, &keys));
    TRY(originator_check_applicant(step, asked->borrower, options->applicant));
    TRY(check_recent(step, &trial->opened, options->opened_within));
    trial->tau_o = &asked->tau_o;
    trial->ask_seed = &asked->ask_seed;
    trial->private_limit = asked->limit;

    TRY(judge_bundle(step, trial));
    TRY(roster_check_coverage(&trial->roster, options->min_coverage, step->err));
    TRY(judge_claim(step, trial) && originator_paillier(step, keys, &key));
    struct retrieved *contents = arena_new(step->arena, trial->responses, sizeof *contents);
    if (!retrieval_peel(&key, &step->consortium->retrieval, trial->bundle.responses, contents))
        return undecryptable(step);
    TRY(judge_consistency(step, trial, contents));

    TRY(judge_open_answer(step, trial) && bind_to_answer(step, asked, &trial->answer_hash));
    TRY(judge_answer(step, trial));
    return !options->evidence || write_evidence(step, trial, &key);
}

const struct step_kind step_result = {ROLE_ORIGINATOR, 0, result};

const char *result_borrower(const struct step *step)
{
    struct asked *asked = arena_new(step->arena, 1, sizeof *asked);
    return asked_find(step->db, &step->inquiry.id, asked) ? asked->borrower : NULL;
}
