/* octo-cmp ask: the originator puts a question about a limit. */
#include "base/secret.h"
#include "role/originator/steps.h"

static bool ask(struct step *step)
{
    const struct ask_options *options = step->options;
    WIPED(struct own_inquiry, own);
    const struct keys *keys;
    const struct frame *query;
    TRY(inquiry_only(&step->inquiry, FRAME_QUERY, &query, step->err));
    TRY(originator_recall(step, &own, &keys));
    if (own.asks & ASK_FIGURES)
        return fail_publicly(
            step->err, FAULT_ASKED_ALREADY,
            "the inquiry has its question from octo-query --ask, and takes only one; "
            "for a limit, leave --ask out and start from a new application");

    struct question_message question = {options->asks};
    if (options->asks == ASK_PUBLIC_LIMIT)
        question.limit = options->limit;
    else
        question.private = compare_ask(step->arena, step_scope(step, NULL, NULL, 0), options->limit,
                                       &own.ask_seed);
    DECLASSIFY(&question.limit, sizeof question.limit, "it is zero unless the limit is public");
    return originator_put_question(step, keys, &own, options->limit, &question);
}

const struct step_kind step_ask = {ROLE_ORIGINATOR, FRAME_QUESTION, ask};
