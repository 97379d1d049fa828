/* Rule 3: explaining the amounts of rows that are nobody's, as sums of the loans around them. */
#ifndef OCTO_LEDGER_JUDGE_SUBTOTALS_H
#define OCTO_LEDGER_JUDGE_SUBTOTALS_H

#include "ledger/judge/journal.h"

/* The ways in which a file may fairly add up all its loans. */
struct grand_totals {
    struct running all, kept; /* before and after --where */
    tally debits[FIGURES], credits[FIGURES];
};

struct grand_totals subtotals_of_all(const struct journal *journal);

/* Whether `value`, which has so many decimals, is one of them, give or take rounding. */
bool subtotals_is_grand(const struct grand_totals *totals, enum figure figure, tally value,
                        unsigned decimals);

/* The first figure in which an entry is none of them, or FIGURES. */
enum figure subtotals_differ(const struct journal *journal, const struct grand_totals *totals,
                             size_t index);

struct subtotals {
    bool has_total;    /* a total agrees with all the loans */
    tally stated;      /* or else the last unexplained balance above or below them all */
    uint64_t unproven; /* the first line of a sum that the user should be told of, or 0 */
};

/* Gives IS_SUBTOTAL or IS_TOTAL to each row that is nobody's and whose amounts are the sums of the
 * loans back to an earlier break in the table, or on to a later one. It takes back what it found
 * before. */
struct subtotals subtotals_find(struct journal *journal);

#endif
