/* Explaining the amounts of rows that are nobody's, as sums of the loans around them. */
#ifndef OCTO_LEDGER_SUBTOTALS_H
#define OCTO_LEDGER_SUBTOTALS_H

#include "ledger/journal.h"

/* The sums of the loans above some place in the file. */
struct running {
    tally sums[AMOUNT_ROLES];
    uint64_t rows, terms; /* terms are rows with an amount */
};

/* The ways in which a file may fairly add up all its loans. */
struct grand_totals {
    struct running all, kept; /* before and after --where */
    tally debits[AMOUNT_ROLES], credits[AMOUNT_ROLES];
};

struct grand_totals subtotals_of_all(const struct journal *journal);

/* Whether `value` is that sum of so many terms, given that each may have been rounded. */
bool subtotals_is_near(tally sum, uint64_t terms, tally value, unsigned decimals);

/* Whether `value`, which has so many decimals, is one of them, given that each amount may have been
 * rounded for display. */
bool subtotals_is_grand(const struct grand_totals *totals, enum amount_role role, tally value,
                        unsigned decimals);

/* Changes IS_OPEN to IS_SUBTOTAL or IS_TOTAL for each row whose amounts are the sums of the loans
 * back to an earlier break in the table, or on to a later one. */
void subtotals_find(struct journal *journal);

#endif
