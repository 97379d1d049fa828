/* Comparing an inquiry with its invitation. */
#include "role/borrower/link_terms.h"

bool link_stored_terms(struct step *step, const struct allowed_invitation *allowed,
                       struct digest *hash, struct invitation_message *terms)
{
    struct span frames = allowed->frames;
    struct frame certificate, invitation;
    TRY(db_take_frame(step->db, &frames, &certificate, step->err) &&
        db_take_frame(step->db, &frames, &invitation, step->err));
    *hash = *frame_hash(&invitation);
    return message_read(&invitation, step->consortium, MESSAGE(invitation, terms), step->err);
}

bool link_check_terms(struct step *step, const struct received_inquiry *received,
                      uint64_t *coverage)
{
    struct allowed_invitation allowed;
    struct invitation_message terms;
    struct digest hash;
    if (!invitations_find_inquiry(step->db, step->arena, &step->inquiry.id, &allowed))
        return true;
    TRY(link_stored_terms(step, &allowed, &hash, &terms));
    *coverage = terms.min_coverage > *coverage ? terms.min_coverage : *coverage;
    if (allowed.choice == CHOICE_DECLINE)
        return fail_privately(step->err, FAULT_DECLINED,
                              "you have declined this inquiry; to apply again, ask for a new link");
    const char *changed = !digest_equal(&terms.certificate, &received->opened.originator.hash)
                              ? "certificate"
                          : !questions_equal(terms.figures, received->question.figures) ? "question"
                          : !span_equal_var(terms.limits, received->question.limits)    ? "limit"
                          : terms.hold != received->live.hold ||
                                  terms.hold_instalment != received->live.hold_instalment
                              ? "hold"
                              : NULL;
    return !changed ||
           fail_privately(step->err, FAULT_NOT_ALLOWED,
                          "the inquiry has another %s than the invitation that you allowed; "
                          "decline it, and ask the lender for a new link",
                          changed);
}
