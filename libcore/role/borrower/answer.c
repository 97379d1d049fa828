/* octo-cmp answer: the borrower answers a question about a limit. */
#include "role/borrower/steps.h"
#include "store/outputs.h"

static bool answer_comparison(struct step *step)
{
    WIPED(struct received_inquiry, received);
    const struct application *application = &received.application;
    const struct question_message *question = &received.question;
    TRY(borrower_receive(step, &received));
    if (!application->consented)
        return fail_publicly(
            step->err, FAULT_MISSING,
            "the borrower has not consented; octo-prove consent must come before this");
    if (step_repeat(step, FRAME_ANSWER, NULL))
        return true;
    /* Her consent and her answer are pruned together, so this is what bars a second answer if the
     * clock is set back. */
    if (!outputs_exist(step->db, &step->inquiry.id, FRAME_CONSENT))
        return fail_publicly_for(step->err, FAULT_EXPIRED);

    const struct proof_scope *scope = answer_scope(step, &received.opened, &application->claim);
    struct answer_message answer = {0};
    if (question->asks == ASK_PUBLIC_LIMIT)
        answer.range = range_prove(step->arena, scope, &application->secrets, question->limit);
    else if (!compare_answer(step->arena, scope, &application->secrets, &question->private,
                             &answer.private))
        return fail_publicly(step->err, FAULT_BAD_VALUE,
                             "the question is malformed: one of its values is not a point on the "
                             "curve; apply again");
    borrower_write_answer(step, &received, &answer);
    return true;
}

const struct step_kind step_answer = {ROLE_BORROWER, FRAME_ANSWER, answer_comparison};
