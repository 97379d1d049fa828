/* The four figures of a debt that a live inquiry can ask about. */
#ifndef OCTO_BASE_FIGURE_H
#define OCTO_BASE_FIGURE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* These numbers are in frames and hashes. */
enum figure {
    FIGURE_SUM,
    FIGURE_COUNT,
    FIGURE_INSTALMENT,
    FIGURE_ARREARS,
    FIGURES
};

/* A set of figures is a number with a bit for each. */
#define FIGURE_BIT(figure) (UINT64_C(1) << (figure))
#define ALL_FIGURES (FIGURE_BIT(FIGURES) - 1)
#define BALANCE_FIGURES (FIGURE_BIT(FIGURE_SUM) | FIGURE_BIT(FIGURE_COUNT))

/* NOLINTBEGIN(bugprone-macro-parentheses): `name` is being declared */
#define FOR_EACH_FIGURE(name, set)                     \
    for (enum figure name = 0; name < FIGURES; name++) \
        if ((set)&FIGURE_BIT(name))
/* NOLINTEND(bugprone-macro-parentheses) */

size_t figures_count(uint64_t set);

/* How many of the set come before this figure: its place in a column that has one item for each. */
size_t figures_rank(uint64_t set, enum figure figure);

/* As flags and results spell it: "sum", "count", "instalment" or "arrears". */
const char *figure_name(enum figure figure);

/* For a borrower, like "your total debt". */
const char *figure_description(enum figure figure);

/* A number for each figure. */
struct figure_values {
    uint64_t of[FIGURES];
};

/* What one person owes one lender. Each amount is below BALANCE_LIMIT. */
struct debt {
    uint64_t balance, instalment, arrears;
};

/* A live inquiry's question: the figures to open, or else those to compare with a limit. */
struct figure_question {
    uint64_t opened, public_limits, private_limits;
};

uint64_t question_limits(struct figure_question question);
uint64_t question_figures(struct figure_question question);
bool questions_equal(struct figure_question a, struct figure_question b);

/* What a borrower allows in a live inquiry. */
struct allowance {
    uint64_t opened, limits;        /* sets of figures */
    uint64_t hold, hold_instalment; /* the most that may be held */
    uint64_t min_group;
};

bool allowance_has(const struct allowance *allowed, struct figure_question question);

/* The min_group of a borrower who has not chosen one. */
#define DEFAULT_MIN_GROUP 100

#endif
