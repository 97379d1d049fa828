/* The rows that are neither people's nor sums of them: counts, headings, notes, and faults. */
#ifndef OCTO_LEDGER_LEFTOVERS_H
#define OCTO_LEDGER_LEFTOVERS_H

#include "ledger/census.h"

/* Gives each open row a verdict, and checks the counts and totals that text states. */
bool leftovers_explain(struct journal *journal, const struct census *census, struct error *err);

#endif
