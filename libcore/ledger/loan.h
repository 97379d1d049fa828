/* Reading the wanted cells of one row. */
#ifndef OCTO_LEDGER_LOAN_H
#define OCTO_LEDGER_LOAN_H

#include "ledger/journal.h"

/* Zero-initialise it. */
struct loan_reader {
    struct ledger_row row;
    struct cited_cell thousands[2]; /* ids like 12.000, and like 1234.000 */
    struct cited_cell unsure;       /* a formula whose 0 may never have been calculated */
    bool any_calculated;            /* some formula has another value */
    bool any_short;                 /* some row has fewer cells than the header */
};

/* Reads the record into `reader->row`, with `id` for its id. Its amounts then count as evidence of
 * their columns' notation. */
bool loan_read(struct loan_reader *reader, struct journal *journal, const struct record *record,
               struct span id, struct error *err);

/* Reads the amounts alone, and draws no conclusions. False if a cell is no amount; its number is
 * then empty. `marks` gets the decimal marks that the cells show. */
bool loan_peek(struct loan_reader *reader, const struct journal *journal,
               const struct record *record, char marks[AMOUNT_ROLES]);

/* Fails if the row lacks a wanted cell, or the file ends in the middle of it. */
bool loan_check_width(struct loan_reader *reader, const struct journal *journal,
                      const struct record *record, struct error *err);

bool loan_finish(const struct loan_reader *reader, const struct journal *journal,
                 struct error *err);

struct number *loan_number(struct loan_reader *reader, enum amount_role role);

#endif
