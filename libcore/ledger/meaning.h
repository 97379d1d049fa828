/* What a column's numbers mean: their decimal mark, their scale and their sign. */
#ifndef OCTO_LEDGER_MEANING_H
#define OCTO_LEDGER_MEANING_H

#include "ledger/journal.h"

/* Before the rows are judged: decides each column's mark, and corrects the journal's values. */
bool meaning_settle_marks(struct journal *journal, struct error *err);

/* Afterwards: fills in the summary's columns, or stops where the file says that its amounts are
 * not what they seem and no flag says what they are. */
bool meaning_settle(struct journal *journal, struct error *err);

#endif
