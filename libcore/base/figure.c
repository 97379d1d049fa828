/* Sets of figures, and their names. */
#include "base/figure.h"

static const struct {
    const char *name, *description;
} figures[FIGURES] = {
    {"sum", "your total debt"},
    {"count", "the number of lenders that you owe"},
    {"instalment", "the total of your monthly instalments"},
    {"arrears", "the total that you have overdue"},
};

size_t figures_count(uint64_t set)
{
    return (size_t)__builtin_popcountll(set);
}

size_t figures_rank(uint64_t set, enum figure figure)
{
    return figures_count(set & (FIGURE_BIT(figure) - 1));
}

const char *figure_name(enum figure figure)
{
    return figures[figure].name;
}

const char *figure_description(enum figure figure)
{
    return figures[figure].description;
}

uint64_t question_limits(struct figure_question question)
{
    return question.public_limits | question.private_limits;
}

uint64_t question_figures(struct figure_question question)
{
    return question.opened | question_limits(question);
}

bool questions_equal(struct figure_question a, struct figure_question b)
{
    return a.opened == b.opened && a.public_limits == b.public_limits &&
           a.private_limits == b.private_limits;
}

bool allowance_has(const struct allowance *allowed, struct figure_question question)
{
    return !(question.opened & ~allowed->opened) && !(question_limits(question) & ~allowed->limits);
}
