/* What the originator's steps share: its secrets for an inquiry, and the one question. */
#include "role/originator/steps.h"

#include "base/clock.h"
#include "base/secret.h"

bool originator_recall(struct step *step, struct own_inquiry *own, const struct keys **keys)
{
    if (!own_inquiries_find(step->db, &step->inquiry.id, own))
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

bool originator_resume(struct step *step, const struct opened *opened, struct own_inquiry *own,
                       const struct keys **keys)
{
    return originator_recall(step, own, keys) &&
           record_link(step, FRAME_CHALLENGE, &opened->challenge.query, FRAME_QUERY, &own->query);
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

bool originator_put_question(struct step *step, const struct keys *keys, struct own_inquiry *own,
                             uint64_t limit, struct question_message *question)
{
    if (own->asks) {
        uint64_t same = mask_equal(own->asks, question->asks) & mask_equal(own->limit, limit);
        DECLASSIFY(&same, sizeof same, "it says only whether the originator repeats itself");
        if (!same)
            return fail_publicly_for(step->err, FAULT_ASKED_ALREADY);
        return step_repeat(step, FRAME_QUESTION, NULL) ||
               fail_publicly_for(step->err, FAULT_EXPIRED);
    }
    size_t start = step->out->size;
    struct digest hash =
        step_write(step, (struct envelope){.signer = keys->identity, .tau_o = &own->tau_o},
                   MESSAGE(question, question));
    step_remember(step, FRAME_QUESTION, start, &hash, originator_retention(step));
    own->asks = question->asks;
    own->limit = limit;
    own_inquiries_keep(step->db, &step->inquiry.id, own);
    return true;
}
