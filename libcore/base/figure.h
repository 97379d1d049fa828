/* The figures of base/figures.def: their names, sets of them, and a number for each. */
#ifndef OCTO_BASE_FIGURE_H
#define OCTO_BASE_FIGURE_H

#include "base/bytes.h"
#include "base/figures.def"

/* X(ID, name, ...) for each row, or for each amount's. */
#define FIGURE_ROWS(X) FIGURE_TABLE(X, X)
#define AMOUNT_ROWS(X) FIGURE_TABLE(X, FIGURE_OMITTED)
#define FIGURE_OMITTED(...)

#define FIGURE_CONSTANT(id, ...) FIGURE_##id,
enum figure {
    FIGURE_ROWS(FIGURE_CONSTANT) FIGURES
};

/* A set of figures is a number with a bit for each. */
#define FIGURE_BIT(figure) (UINT64_C(1) << (figure))
#define OR_FIGURE_BIT(id, ...) | FIGURE_BIT(FIGURE_##id)
#define ALL_FIGURES (FIGURE_BIT(FIGURES) - 1)
#define AMOUNT_FIGURES (0 AMOUNT_ROWS(OR_FIGURE_BIT))
/* Every book has these. It has an optional figure only if its ledger has a column for it. */
#define BALANCE_FIGURES (FIGURE_BIT(FIGURE_SUM) | FIGURE_BIT(FIGURE_COUNT))
#define OPTIONAL_FIGURES (ALL_FIGURES & ~BALANCE_FIGURES)
#define AMOUNTS ((size_t)__builtin_popcountll(AMOUNT_FIGURES))

/* String literals, for help: " sum count ..." and " balance ...". */
#define SPACED_NAME(id, name, ...) " " #name
#define SPACED_AMOUNT(id, name, noun, description, amount, ...) " " #amount
#define FIGURE_NAMES FIGURE_ROWS(SPACED_NAME)
#define AMOUNT_NAMES AMOUNT_ROWS(SPACED_AMOUNT)

/* NOLINTBEGIN(bugprone-macro-parentheses): `name` is being declared */
#define FOR_EACH_FIGURE(name, set)                     \
    for (enum figure name = 0; name < FIGURES; name++) \
        if ((set)&FIGURE_BIT(name))
/* NOLINTEND(bugprone-macro-parentheses) */

size_t figures_count(uint64_t set);

/* How many of the set come before this figure: its place in a column that has one item for each. */
size_t figures_rank(uint64_t set, enum figure figure);

/* A row of the table. The last four are NULL unless it is an amount. */
struct figure_words {
    const char *name, *noun, *description;
    const char *amount, *column_flag, *scale_flag, *contents;
};
extern const struct figure_words figure_words[FIGURES];

/* As flags and results spell it. */
const char *figure_name(enum figure figure);

/* FIGURES if none has that name. */
enum figure figure_find(struct span name);

bool figure_is_money(enum figure figure);

/* The names in a set, each after `prefix`, with `joint` between them but `last_joint` before the
 * last: "sum, count or arrears". */
struct figure_list {
    char text[FIGURES * 32];
};
struct figure_list figures_join(uint64_t set, const char *prefix, const char *joint,
                                const char *last_joint);

/* A number for each figure. What one person owes one lender, a debt, is such a thing with each
 * amount below BALANCE_LIMIT and the other figures zero. */
struct figure_values {
    uint64_t of[FIGURES];
};

/* The figures that are not zero. */
uint64_t figures_nonzero(const struct figure_values *values);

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
