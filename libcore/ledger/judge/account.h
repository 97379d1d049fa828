/* Gives every row its verdict, by the rules in journal.h, and counts them in the summary. */
#ifndef OCTO_LEDGER_JUDGE_ACCOUNT_H
#define OCTO_LEDGER_JUDGE_ACCOUNT_H

#include "ledger/judge/journal.h"

bool account_for_rows(struct journal *journal, struct error *err);

#endif
