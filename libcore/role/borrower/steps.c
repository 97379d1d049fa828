/* What the borrower's two steps share: reading the challenge, and writing the answer. */
#include "role/borrower/steps.h"

#include <string.h>

bool borrower_receive(struct step *step, struct received_inquiry *received)
{
    struct application *application = &received->application;
    struct opened *opened = &received->opened;
    TRY(record_opened_unexpired(step, opened));
    if (!applications_find(step->db, &step->inquiry.id, application))
        return fail_privately(
            step->err, FAULT_UNKNOWN_INQUIRY,
            "this wallet made no application for the inquiry; use the home that ran "
            "octo-wallet apply");
    if (strcmp(opened->originator.certificate.name, application->originator) != 0)
        return fail_privately(
            step->err, FAULT_DECLINED,
            "you applied to %s, but the inquiry was opened for %s; do not go on with it",
            application->originator, opened->originator.certificate.name);
    if (application->consented && !digest_equal(&application->ctx, &opened->ctx))
        return fail_privately(
            step->err, FAULT_DECLINED,
            "you have already consented to another challenge for this application, and an "
            "application can be used for only one inquiry; apply again");
    return record_question(step, opened, &application->tau_o, &received->question);
}

void borrower_write_answer(struct step *step, const struct received_inquiry *received,
                           struct answer_message *answer)
{
    size_t start = step->out->size;
    answer->ctx = received->opened.ctx;
    answer->claim = received->application.claim;
    answer->asks = received->question.asks;
    step_write(step, (struct envelope){.tau_o = &received->application.tau_o},
               MESSAGE(answer, answer));
    step_remember(step, FRAME_ANSWER, start, &answer->ctx, received->opened.challenge.expires);
}
