/* A column of amounts: one decimal mark and one currency throughout. */
#ifndef OCTO_LEDGER_CELLS_COLUMN_H
#define OCTO_LEDGER_CELLS_COLUMN_H

#include "ledger/cells/number.h"
#include "ledger/options.h"

struct column {
    const char *local;        /* the consortium's currency */
    struct notation notation; /* as far as the cells have shown it */
    bool mark_given;
    enum cr cr;
    struct cited_cell marked, undecided,
        priced;             /* the first to show a mark, none, and a currency */
    uint64_t unpriced_line; /* of the first amount with no currency */

    /* For doubting a mark that has been shown: */
    struct cited_cell three_places[2];         /* the first like 1.234, and like 1,234 */
    bool pads_three_places;                    /* one of those ends in 0 */
    bool shows_three_places, marked_by_amount; /* a cell that shows it has three, or is not zero */

    /* And for doubting that Cr is a credit: */
    struct cited_cell small_credits[2]; /* the first below 100, and the first from there to 1000 */
    bool shows_sides;                   /* there is a Dr, or a Cr that is too large for crore */
};

struct amount_cell {
    struct span text;
    bool is_number; /* in a workbook: its dot is a decimal point, whatever the column's text has */
};

/* `decimal_mark` is the user's, or 0. */
void column_init(struct column *column, const char *local, char decimal_mark);

/* Reads the next cell, which must agree with those before it. */
bool column_add(struct column *column, uint64_t line, struct amount_cell cell,
                struct number *number, struct error *err);

/* Reads a cell that is not part of the column, and gives the mark that it shows. If it is no
 * amount, the number is empty. */
bool column_peek(const struct column *column, struct amount_cell cell, struct number *number,
                 char *decimal_mark);

/* Fails if the cell `undecided` is still so at the end. */
bool column_check_decided(const struct column *column, struct error *err);

#endif
