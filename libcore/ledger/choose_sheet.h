/* Which of a workbook's sheets is the table. */
#ifndef OCTO_LEDGER_CHOOSE_SHEET_H
#define OCTO_LEDGER_CHOOSE_SHEET_H

#include "ledger/header.h"
#include "ledger/workbook/workbook.h"

/* The one that --sheet names, or else the only visible one that has the wanted columns. It also
 * finds that sheet's header. */
bool choose_sheet(const struct workbook *workbook, const struct ledger_options *options,
                  const struct sheet **sheet, struct header *header, struct error *err);

#endif
