/* octo-cmp answer: the borrower answers a question about limits. */
#include "role/borrower/steps.h"
#include "wire/columns.h"

static bool answer_figure(struct step *step, const struct received_inquiry *received,
                          enum figure figure, struct answer_message *answer)
{
    const struct question_message *question = &received->question;
    const struct proof_scope *scope =
        step_figure_scope(step, answer_scope(step, &received->opened, received->claim), figure);
    if (question_of(question).public_limits & FIGURE_BIT(figure)) {
        struct range range = range_prove(step->arena, scope, received->secrets,
                                         question_public_limit(question, figure));
        COLUMNS_APPEND(step->arena, &answer->range, &range);
        return true;
    }
    struct private_ask ask = question_private_ask(question, figure);
    struct private_answer private;
    if (!compare_answer(step->arena, scope, received->secrets, &ask, &private))
        return fail_publicly(step->err, FAULT_BAD_VALUE,
                             "the question is malformed: one of its values is not a point on the "
                             "curve; apply again");
    COLUMNS_APPEND(step->arena, &answer->private, &private);
    return true;
}

static bool answer_comparison(struct step *step)
{
    WIPED(struct received_inquiry, received);
    bool live = step->inquiry.live;
    TRY(borrower_receive(step, &received));
    if (digest_is_zero(received.claim))
        return fail_publicly(
            step->err, FAULT_MISSING, "%s",
            live ? "the borrower has made no claim; octo-prove claim must come before this"
                 : "the borrower has not consented; octo-prove consent must come before this");
    if (step_repeat(step, FRAME_ANSWER, NULL))
        return true;
    /* Her claim and her answer are pruned together, so this is what bars a second answer if the
     * clock is set back. */
    if (!step_done(step, live ? FRAME_CLAIM : FRAME_CONSENT))
        return fail_publicly_for(step->err, FAULT_EXPIRED);

    struct answer_message answer = {0};
    FOR_EACH_FIGURE (figure, question_limits(question_of(&received.question)))
        TRY(answer_figure(step, &received, figure, &answer));
    borrower_write_answer(step, &received, &answer);
    return true;
}

const struct step_kind step_answer = {ROLE_BORROWER, FRAME_ANSWER, answer_comparison,
                                      answer_comparison};
