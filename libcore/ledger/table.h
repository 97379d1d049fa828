/* The rows of a table in a file: those below its header that are not blank. */
#ifndef OCTO_LEDGER_TABLE_H
#define OCTO_LEDGER_TABLE_H

#include "ledger/header.h"
#include "ledger/records.h"

/* Fills in `header`, then gives the listener each row. A row with a cell past the header's last is
 * refused, since a stray delimiter may have moved its amount; rows that are short are passed on. */
bool table_read(const struct ledger_options *options, struct header *header,
                record_listener *listener, void *context, struct error *err);

#endif
