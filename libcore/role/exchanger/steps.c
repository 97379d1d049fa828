/* What the exchanger's steps share: signing, and taking up an open inquiry again. */
#include "role/exchanger/steps.h"

#include "store/inquiries.h"
#include "store/members.h"

struct envelope exchanger_signs(const struct step *step)
{
    return (struct envelope){.signer = step->home->keys[0]->identity};
}

bool not_a_member(struct step *step, const struct certificate_message *certificate)
{
    return fail_publicly(step->err, FAULT_NOT_MEMBER,
                         "the certificate of %s has been revoked or replaced; it must enrol again, "
                         "and the borrower apply again",
                         certificate->name);
}

bool exchanger_resume(struct step *step, struct opened *opened)
{
    const struct certificate_message *certificate = &opened->originator.certificate;
    struct frame frame;
    TRY(record_challenge(step, opened) && record_unexpired(step, opened));
    if (!step_done(step, FRAME_CHALLENGE))
        return fail_publicly_for(step->err, inquiries_ever_opened(step->db, &step->inquiry.id)
                                                ? FAULT_EXPIRED
                                                : FAULT_UNKNOWN_INQUIRY);
    /* Reading the challenge again finds a conflict if it is not the one on record here. */
    TRY(step_restore(step, FRAME_CHALLENGE) && step_restore(step, FRAME_CLOSURE));
    TRY(record_challenge(step, opened));

    struct span reply = members_reply(step->db, step->arena, &opened->challenge.certificate);
    TRY(db_take_frame(step->db, &reply, &frame, step->err));
    TRY(record_certificate(step, &frame, &opened->originator));
    return !members_key_revoked(step->db, certificate->name, &certificate->signing_key) ||
           not_a_member(step, certificate);
}
