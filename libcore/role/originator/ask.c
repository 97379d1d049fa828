/* octo-cmp ask: the originator puts a question about a limit. */
#include "base/secret.h"
#include "role/originator/steps.h"
#include "wire/columns.h"

static bool check_limits(struct step *step, const struct ask_options *options)
{
    if (step->inquiry.live)
        return !options->repeated ||
               fail_privately(step->err, FAULT_USAGE, "a figure has two limits; give one for each");
    return question_limits(options->figures) == FIGURE_BIT(FIGURE_SUM) ||
           fail_privately(step->err, FAULT_USAGE,
                          "a statement inquiry takes a limit on the sum alone; for the other "
                          "figures, begin with --live");
}

static void add_public_limits(struct step *step, const struct ask_options *options,
                              struct question_message *question)
{
    WRITER(limits);
    FOR_EACH_FIGURE (figure, options->figures.public_limits) {
        question->limit = options->limits[figure];
        DECLASSIFY(&question->limit, sizeof question->limit, "the limit is public");
        write_uint(&limits, 8, question->limit);
    }
    question->limits = span_copy(step->arena, writer_span(&limits));
}

static void add_private_limits(struct step *step, const struct ask_options *options,
                               const struct own_inquiry *own, struct question_message *question)
{
    FOR_EACH_FIGURE (figure, options->figures.private_limits) {
        WIPED(struct key, ask_seed);
        originator_ask_seed(&ask_seed, own, figure);
        struct private_ask ask = compare_ask(
            step->arena, step_figure_scope(step, step_scope(step, NULL, NULL, 0), figure),
            options->limits[figure], &ask_seed);
        COLUMNS_APPEND(step->arena, &question->private, &ask);
    }
}

static bool ask(struct step *step)
{
    const struct ask_options *options = step->options;
    WIPED(struct own_inquiry, own);
    const struct keys *keys;
    const struct frame *query;
    TRY(inquiry_only(&step->inquiry, FRAME_QUERY, &query, step->err));
    TRY(originator_recall(step, &own, &keys));
    step->inquiry.live = own.live;
    if ((own.asks & ASK_FIGURES) || own.question.opened)
        return fail_publicly(
            step->err, FAULT_ASKED_ALREADY,
            "the inquiry has its question from octo-query --ask, and takes only one; "
            "for a limit, leave --ask out and start from a new application");

    struct question_message question = {0};
    TRY(check_limits(step, options));
    if (own.live)
        question.figures = options->figures;
    else
        question.asks = options->figures.public_limits ? ASK_PUBLIC_LIMIT : ASK_PRIVATE_LIMIT;
    add_public_limits(step, options, &question);
    add_private_limits(step, options, &own, &question);
    return originator_put_question(step, keys, &own, options->limits, &question);
}

const struct step_kind step_ask = {ROLE_ORIGINATOR, FRAME_QUESTION, ask, ask};
