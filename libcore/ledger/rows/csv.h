/* CSV records from pieces of text, by libcsv, with the line that each starts on. */
#ifndef OCTO_LEDGER_ROWS_CSV_H
#define OCTO_LEDGER_ROWS_CSV_H

#include <csv.h>

#include "ledger/records.h"

struct records {
    struct csv_parser parser;
    record_listener *listener;
    void *context;
    struct error *err;
    struct writer bytes, cells; /* of the record so far */
    uint64_t line;
    bool after_return; /* the last thing read was a carriage return */
    bool misquoted;    /* in this cell, text follows a closing quote */
    bool stopped;
};

/* Failures, the listener's too, go to `err`. */
void records_start(struct records *records, char delimiter, uint64_t first_line,
                   record_listener *listener, void *context, struct error *err);
void records_release(struct records *records);

bool records_feed(struct records *records, struct span piece);
bool records_finish(struct records *records);

#endif
