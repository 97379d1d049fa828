/* Rule 5, for titles, headings, notes and the names of sheets and columns: what they state of the
 * amounts' scale, currency, period and kind. A word that is merely mentioned stops nothing. */
#ifndef OCTO_LEDGER_JUDGE_STATEMENTS_H
#define OCTO_LEDGER_JUDGE_STATEMENTS_H

#include "ledger/judge/journal.h"

/* It sets each column's scale in the summary. */
bool statements_check(struct journal *journal, struct error *err);

#endif
