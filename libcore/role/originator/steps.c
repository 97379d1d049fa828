/* What the originator's steps share: its secrets for an inquiry, and the one question. */
#include "role/originator/steps.h"

#include <string.h>

#include "base/secret.h"
#include "base/warning.h"
#include "inquiry/derive.h"
#include "store/holds.h"

bool originator_recall(struct step *step, struct own_inquiry *own, const struct keys **keys)
{
    bool found = own_inquiries_find(step->db, &step->inquiry.id, own);
    if (!found && own_inquiries_pruned(step->db, &step->inquiry.id))
        return fail_publicly(step->err, FAULT_EXPIRED,
                             "the inquiry is old, and octo-book prune has deleted its secrets; "
                             "audit its evidence, or have the borrower apply again");
    if (!found)
        return fail_publicly(step->err, FAULT_UNKNOWN_INQUIRY,
                             "this originator did not begin the inquiry; use the home that ran "
                             "octo-query");
    if (own->key_index >= step->home->key_count)
        return fail_privately(step->err, FAULT_SYSTEM,
                              "%s/key.%zu is missing; restore it from a backup", step->home->path,
                              own->key_index + 1);
    *keys = step->home->keys[own->key_index];
    return true;
}

bool originator_paillier(struct step *step, const struct keys *keys, struct paillier_secret *key)
{
    return paillier_secret_load(step->arena, keys->secrets.paillier, key) ||
           fail_privately(step->err, FAULT_SYSTEM,
                          "the Paillier key in %s is damaged; restore it from a backup",
                          step->home->path);
}

struct query_secret originator_query_secret(const struct step *step, const struct own_inquiry *own)
{
    struct query_secret secret = {.seed = own->query_seed};
    secret_divide(own->serial, step->consortium->slots, &secret.slot);
    return secret;
}

uint64_t originator_retention(const struct step *step)
{
    return step->now + step->consortium->lifetime + 7 * DAY;
}

bool originator_resume(struct step *step, const struct opened *opened, struct own_inquiry *own,
                       const struct keys **keys)
{
    TRY(originator_recall(step, own, keys));
    if (own->live != step->inquiry.live)
        return fail_publicly_for(step->err, FAULT_OTHER_KIND);
    return record_link(step, FRAME_CHALLENGE, &opened->challenge.query, FRAME_QUERY, &own->query);
}

static bool is_same_question(const struct own_inquiry *own, const uint64_t limits[FIGURES],
                             const struct question_message *question)
{
    uint64_t same = own->live ? mask_bytes_equal(own->limits, limits, sizeof own->limits)
                              : mask_equal(own->limit, limits[FIGURE_SUM]);
    DECLASSIFY(&same, sizeof same, "it says only whether the originator repeats itself");
    return same && own->asks == question->asks && questions_equal(own->question, question->figures);
}

static bool check_allowed(struct step *step, const struct allowance *allowed,
                          struct figure_question question)
{
    FOR_EACH_FIGURE (figure, (question.opened & ~allowed->opened) |
                                 (question_limits(question) & ~allowed->limits))
        return fail_publicly(step->err, FAULT_NOT_ALLOWED,
                             "the borrower did not allow this question; she must apply again, with "
                             "%s%s in her --allow",
                             question.opened        ? ""
                             : figure == FIGURE_SUM ? "limit"
                                                    : "limit:",
                             question.opened || figure != FIGURE_SUM ? figure_name(figure) : "");
    return true;
}

void originator_warn_of_instalment(const struct own_inquiry *own)
{
    if (own->hold && !own->instalment_known)
        warn_user("the hold has no instalment, so this inquiry counts none for the loan, and while "
                  "the hold counts this lender cannot answer others' questions about instalments; "
                  "give octo-query --hold-instalment, even if it is 0");
}

bool originator_put_question(struct step *step, const struct keys *keys, struct own_inquiry *own,
                             const uint64_t limits[FIGURES], struct question_message *question)
{
    /* A look's question is empty, so only its frame shows that it has been put. */
    if (own->asks || question_figures(own->question) || step_done(step, FRAME_QUESTION)) {
        if (!is_same_question(own, limits, question))
            return fail_publicly_for(step->err, FAULT_ASKED_ALREADY);
        return step_repeat(step, FRAME_QUESTION, NULL) ||
               fail_publicly_for(step->err, FAULT_EXPIRED);
    }
    TRY(!own->live || check_allowed(step, &own->allowed, question->figures));
    if (question_figures(question->figures) & FIGURE_BIT(FIGURE_INSTALMENT))
        originator_warn_of_instalment(own);
    size_t start = step->out->size;
    struct digest hash =
        step_write(step, (struct envelope){.signer = keys->identity, .tau_o = &own->tau_o},
                   MESSAGE(question, question));
    step_remember(step, FRAME_QUESTION, start, &hash, originator_retention(step));
    own->asks = question->asks;
    own->question = question->figures;
    if (own->live)
        memcpy(own->limits, limits, sizeof own->limits);
    else
        own->limit = limits[FIGURE_SUM];
    own_inquiries_keep(step->db, &step->inquiry.id, own);
    return true;
}

/* Not if another flag, or an undamaged copy of the stream, could still give a result. */
static bool is_final(enum fault fault)
{
    return fault == FAULT_BAD_VALUE || fault == FAULT_INVALID_CLAIM ||
           fault == FAULT_INCONSISTENT || fault == FAULT_INVALID_ANSWER ||
           fault == FAULT_SECOND_ANSWER;
}

void originator_release_hold(struct step *step, bool relayed)
{
    struct hold hold;
    holds_lapse(step->db, step->now); /* the refusal may have said that its time is up */
    if (!relayed && !is_final(step->err->fault))
        return;
    if (holds_find(step->db, &step->inquiry.id, &hold) && hold.state == HOLD_OPEN && !hold.decided)
        holds_release(step->db, &step->inquiry.id, step->now);
}

void originator_ask_seed(struct key *out, const struct own_inquiry *own, enum figure figure)
{
    if (own->live)
        derive_ask_seed(out, &own->ask_seed, figure);
    else
        *out = own->ask_seed;
}
