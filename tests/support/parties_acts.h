/* Between parties.c, which keeps the homes, and parties_acts.c, which says what each party can do.
 */
#ifndef OCTO_TESTS_PARTIES_ACTS_H
#define OCTO_TESTS_PARTIES_ACTS_H

#include "ledger/ledger.h"
#include "support/parties.h"

/* Runs one act on the cast's stream, and says whose home it used. Aborts if there is none. */
enum fault act_run(const char *name, enum party *party);

/* In the cast's temporary folder: a path with nothing at it, and a ledger with this text. */
const char *parties_vacant_path(const char *name);
struct ledger_options parties_ledger(const char *text, const char *amount_column);

#endif
