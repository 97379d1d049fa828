/* Accounting for every row. */
#ifndef OCTO_LEDGER_ACCOUNT_H
#define OCTO_LEDGER_ACCOUNT_H

#include "ledger/journal.h"

/* Gives each entry its final verdict and fills in the summary's counts, or fails at the first row
 * that nothing explains. */
bool account_for_rows(struct journal *journal, struct error *err);

#endif
