/* The one pass over the file. */
#ifndef OCTO_LEDGER_JUDGE_INTAKE_H
#define OCTO_LEDGER_JUDGE_INTAKE_H

#include "ledger/judge/journal.h"

/* Notes every row in the journal, and offers the listener those that can be read as a person's.
 * It stops at once only at a row that is plainly a person's and cannot be read. */
bool intake_read(struct journal *journal, ledger_listener *listener, void *context,
                 struct error *err);

#endif
