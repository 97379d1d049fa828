/* Reading the wanted cells of one row. */
#ifndef OCTO_LEDGER_JUDGE_LOAN_H
#define OCTO_LEDGER_JUDGE_LOAN_H

#include "base/sorter.h"
#include "ledger/judge/journal.h"

/* What is said once, of the first loan that has it. */
enum oddity {
    JOINT_AMOUNT,
    ID_IN_UNITS,
    AMOUNT_IN_UNITS,
    INSTALMENT_NOT_OWED,
    INSTALMENT_OF_CREDIT,
    UNKNOWN_PERIOD,
    ODDITIES
};

/* Zero-initialise it, but for the folder and the memory of `numbers`. */
struct loan_reader {
    struct ledger_row row;
    tally values[FIGURES];          /* of the row, as the file's own totals would count it */
    struct sorter numbers;          /* with --loan-column */
    struct cited_cell thousands[2]; /* ids like 12.000, and like 1234.000 */
    struct cell_place {
        uint64_t line;
        size_t column;
    } unsure,
        oddities[ODDITIES]; /* the first is a formula whose 0 may never have been calculated */
    bool any_calculated;    /* some formula has another value */
    bool any_short;         /* some row has fewer cells than the header */
    struct id above;        /* the last person's id; intake keeps it */
};

/* Reads the record into `reader->row`, with `id` for its id. Its amounts then count as evidence of
 * their columns' notation. */
bool loan_read(struct loan_reader *reader, struct journal *journal, const struct record *record,
               struct span id, struct error *err);

/* Reads the amounts alone, and draws no conclusions. False if a cell is no amount; its number is
 * then empty. `marks` gets the decimal marks that the cells show, and may be NULL. */
bool loan_peek(struct loan_reader *reader, const struct journal *journal,
               const struct record *record, char marks[FIGURES]);

/* Fails if the row lacks a wanted cell, or the file ends in the middle of it. */
bool loan_check_width(struct loan_reader *reader, const struct journal *journal,
                      const struct record *record, struct error *err);

/* After the last row: stops at what only the whole file shows, and warns of the oddities. */
bool loan_finish(struct loan_reader *reader, const struct journal *journal, struct error *err);

#endif
