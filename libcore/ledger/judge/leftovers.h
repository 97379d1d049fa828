/* Rule 4: gives each row that is still open its reason, or stops at it. */
#ifndef OCTO_LEDGER_JUDGE_LEFTOVERS_H
#define OCTO_LEDGER_JUDGE_LEFTOVERS_H

#include "ledger/judge/census.h"

bool leftovers_explain(struct journal *journal, const struct census *census, struct error *err);

#endif
