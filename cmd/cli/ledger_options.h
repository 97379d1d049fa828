/* The flags and the summary lines that reading a ledger and reading a list of users share. */
#ifndef OCTO_CLI_LEDGER_OPTIONS_H
#define OCTO_CLI_LEDGER_OPTIONS_H

#include "cli/show/summary.h"
#include "ledger/ledger.h"

/* A command's shared_flags. They fill in `ledger_options`. */
extern const struct flag ledger_flags[];
extern struct ledger_options ledger_options;

flag_parser flag_repeated; /* struct flag_values */

/* Takes the file from the call's operand, if it has one; else it is standard input. A dry run
 * lists the rows that are passed over. */
bool ledger_options_finish(const struct call *call, bool dry_run, struct error *err);

/* Adds what reading the file showed to a summary. */
void summarise_ledger(struct summary *summary, const struct ledger_summary *file);

#endif
