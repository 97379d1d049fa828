/* Sets of figures, and their names. */
#include "base/figure.h"

#include <stdio.h>
#include <string.h>

#define AMOUNT_WORDS(id, name, noun, description, amount, ...) \
    {#name, noun, description, #amount, __VA_ARGS__},
#define DERIVED_WORDS(id, name, ...) {#name, __VA_ARGS__},
const struct figure_words figure_words[FIGURES] = {FIGURE_TABLE(AMOUNT_WORDS, DERIVED_WORDS)};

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
    return figure_words[figure].name;
}

enum figure figure_find(struct span name)
{
    enum figure figure = 0;
    while (figure < FIGURES && !span_equal_var(name, span_of_text(figure_name(figure))))
        figure++;
    return figure;
}

bool figure_is_money(enum figure figure)
{
    return AMOUNT_FIGURES & FIGURE_BIT(figure);
}

struct figure_list figures_join(uint64_t set, const char *prefix, const char *joint,
                                const char *last_joint)
{
    struct figure_list list = {""};
    FOR_EACH_FIGURE (figure, set) {
        size_t length = strlen(list.text);
        const char *before = set >> figure > 1 ? joint : last_joint;
        snprintf(list.text + length, sizeof list.text - length, "%s%s%s", length ? before : "",
                 prefix, figure_name(figure));
    }
    return list;
}

uint64_t figures_nonzero(const struct figure_values *values)
{
    uint64_t set = 0;
    FOR_EACH_FIGURE (figure, ALL_FIGURES)
        set |= (uint64_t)(values->of[figure] != 0) << figure;
    return set;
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
