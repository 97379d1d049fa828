/* A debt in SQL: a column for each amount in base/figures.def. */
#ifndef OCTO_STORE_AMOUNTS_H
#define OCTO_STORE_AMOUNTS_H

#include "store/db.h"

#define AMOUNT_DEFINITION(id, name, noun, description, amount, ...) \
    ", " #amount " INTEGER NOT NULL DEFAULT 0"
#define AMOUNT_COLUMN(id, name, noun, description, amount, ...) ", " #amount
#define AMOUNT_MARK(...) ", ?"
#define AMOUNT_ZERO(...) ", 0"
#define AMOUNT_VALUE(id, ...) , INT_VALUE(debt->of[FIGURE_##id])

/* Each continues a list, and so begins with a comma. The values are those of `*debt`. */
#define AMOUNT_DEFINITIONS AMOUNT_ROWS(AMOUNT_DEFINITION)
#define AMOUNT_COLUMNS AMOUNT_ROWS(AMOUNT_COLUMN)
#define AMOUNT_MARKS AMOUNT_ROWS(AMOUNT_MARK)
#define AMOUNT_ZEROS AMOUNT_ROWS(AMOUNT_ZERO)
#define AMOUNT_VALUES AMOUNT_ROWS(AMOUNT_VALUE)

static inline struct figure_values rows_debt(struct rows *rows)
{
    struct figure_values debt = {0};
    FOR_EACH_FIGURE (figure, AMOUNT_FIGURES)
        debt.of[figure] = rows_int(rows, figure_words[figure].amount);
    return debt;
}

#endif
