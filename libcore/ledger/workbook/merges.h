/* Cells that are merged with those below them. A sheet lists them after its last row. */
#ifndef OCTO_LEDGER_WORKBOOK_MERGES_H
#define OCTO_LEDGER_WORKBOOK_MERGES_H

#include "ledger/workbook/part.h"

enum {
    MAX_SHEET_COLUMNS = 16384
};

struct merge {
    uint32_t top, bottom, column; /* rows count from 1, and columns from 0 */
};

/* Appends them to `merges`, in the order of their top rows. */
bool merges_read(struct writer *merges, zip_t *archive, const char *part, struct error *err);

/* Takes a reference like AB12 off the front of the text. */
bool reference_take(const char **text, uint32_t *row, uint32_t *column);

#endif
