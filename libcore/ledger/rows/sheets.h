/* Which of a workbook's sheets are read, and which others seem to hold loans. */
#ifndef OCTO_LEDGER_ROWS_SHEETS_H
#define OCTO_LEDGER_ROWS_SHEETS_H

#include "ledger/rows/header.h"

/* The one that --sheet names, or the only visible one that has the wanted columns; with
 * --all-sheets, the first such. It also finds that sheet's header. */
bool sheets_choose(const struct workbook *workbook, const struct ledger_options *options,
                   size_t *index, struct header *header, struct error *err);

enum sheet_likeness {
    NO_LOANS,
    OTHER_COLUMNS, /* it seems to hold loans, but not under the wanted names */
    NO_HEADER,     /* its first row is a loan, laid out as the chosen sheet's are */
    SAME_COLUMNS,
};

/* Compares a sheet with the chosen one, which has this header and this id. `own`, which must be
 * zeroed, gets the sheet's header. It fails only at a limit of the workbook. */
bool sheets_compare(const struct workbook *workbook, size_t index,
                    const struct ledger_options *options, const struct header *chosen,
                    struct span id, struct header *own, enum sheet_likeness *likeness,
                    struct error *err);

#endif
