/* The rows of a table in a file, whether that is text, a sheet, or several sheets. */
#ifndef OCTO_LEDGER_ROWS_TABLE_H
#define OCTO_LEDGER_ROWS_TABLE_H

#include "ledger/rows/header.h"

enum place {
    SHEET_NAME, /* no row, but it may say as much as a title */
    ABOVE_HEADER,
    IN_HEADER,
    REPEATED_HEADER,
    IN_COMMENT,
    IN_BODY
};

typedef bool table_listener(void *context, const struct record *record, enum place place,
                            struct error *err);

/* Fills in `header`, which must be zeroed, then gives the listener each row that is not blank. A
 * later sheet's cells come in the order of the first's. A line with a cell past the header's last
 * is refused, since a stray delimiter may have moved its amount; short rows are passed on. */
bool table_read(const struct ledger_options *options, struct header *header,
                table_listener *listener, void *context, struct error *err);

#endif
