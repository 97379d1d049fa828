/* Reads a lender's ledger, or a list of users, as a stream of rows. octo-ledger(5) has the rules.
 *
 * Each part includes only those above it, and tests/layers sees to that:
 *   words/      plain text, and every word that the reader knows
 *   records     a row of cells
 *   workbook/   an .xlsx file's rows
 *   id          the rule for ids
 *   options     what the user says
 *   cells/      cells to values: amounts, currencies, scales, labels, the shapes of ids
 *   rows/       bytes to rows: encodings, delimiters, sheets, the header, --where and --skip
 *   results     what the caller gets
 *   judge/      which rows are loans, and what their amounts mean; judge/journal.h has the rules */
#ifndef OCTO_LEDGER_LEDGER_H
#define OCTO_LEDGER_LEDGER_H

#include "ledger/results.h"

/* Offers the listener, in file order, each row that may be a person's. Only the whole file shows
 * which are: afterwards, drop those that ledger_withdrew(). `currency` is the consortium's code.
 * Release the summary whatever the result. */
bool ledger_read(const struct ledger_options *options, const char *currency,
                 ledger_listener *listener, void *context, struct ledger_summary *summary,
                 struct error *err);
void ledger_summary_release(struct ledger_summary *summary);

bool ledger_withdrew(const struct ledger_summary *summary, uint64_t line);

/* Gives an offered number its column's decimal mark, scale and sign. */
void ledger_settle(const struct column_summary *column, struct number *number);

/* The last check, once the distinct people are counted. `harm` says what a file that was cut short
 * would do, as in "would clear 4 borrowers"; if it is NULL, unexplained text only warns. */
bool ledger_check_complete(const struct ledger_options *options,
                           const struct ledger_summary *summary, uint64_t people, const char *harm,
                           struct error *err);

#endif
