/* The rows of a table in a file, whether that is text or a workbook. */
#ifndef OCTO_LEDGER_TABLE_H
#define OCTO_LEDGER_TABLE_H

#include "ledger/header.h"

enum place {
    ABOVE_HEADER,
    IN_HEADER,
    REPEATED_HEADER,
    IN_COMMENT,
    IN_BODY
};

typedef bool table_listener(void *context, const struct record *record, enum place place,
                            struct error *err);

/* Fills in `header`, which must be zeroed, then gives the listener each row that is not blank. A
 * line with a cell past the header's last is refused, since a stray delimiter may have moved its
 * amount; rows that are short are passed on. */
bool table_read(const struct ledger_options *options, struct header *header,
                table_listener *listener, void *context, struct error *err);

#endif
