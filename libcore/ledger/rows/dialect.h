/* The ways in which text is cut into cells. */
#ifndef OCTO_LEDGER_ROWS_DIALECT_H
#define OCTO_LEDGER_ROWS_DIALECT_H

#include "ledger/rows/csv.h"

enum {
    MAX_FIXED_COLUMNS = 128
};

struct dialect {
    enum {
        DELIMITED,
        WHOLLY_QUOTED, /* each line is one quoted cell, with a delimited row inside it */
        FIXED_WIDTH,
    } form;
    char delimiter;
    size_t columns, starts[MAX_FIXED_COLUMNS]; /* of fixed width, in characters */
};

/* Takes the columns from a line like "----- ---", if the text has one. */
bool dialect_find_widths(struct dialect *dialect, struct span text);

/* Feed and finish `records` as csv.h says. The splitter must stay where it is. */
struct splitter {
    struct records records;
    const struct dialect *dialect;
    record_listener *listener;
    void *context;
    const struct record *outer;
};

void splitter_start(struct splitter *splitter, const struct dialect *dialect, uint64_t first_line,
                    record_listener *listener, void *context, struct error *err);
void splitter_release(struct splitter *splitter);

#endif
