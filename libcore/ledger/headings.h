/* What titles and headings say of the loans below them. */
#ifndef OCTO_LEDGER_HEADINGS_H
#define OCTO_LEDGER_HEADINGS_H

#include "ledger/journal.h"

/* Stops or warns at one that names another currency than the consortium's. */
bool headings_check_currency(const struct journal *journal, struct error *err);

/* Warns of debts under one like "Closed loans". */
void headings_warn_of_closed(const struct journal *journal);

#endif
