/* An .xlsx workbook: its sheets, and what their cells share. It gives cells, and judges nothing. */
#ifndef OCTO_LEDGER_WORKBOOK_WORKBOOK_H
#define OCTO_LEDGER_WORKBOOK_WORKBOOK_H

#include "ledger/records.h"
#include "ledger/workbook/formats.h"
#include "ledger/workbook/strings.h"

enum {
    MAX_SHEETS = 256
};

struct sheet {
    const char *name, *relation;
    struct part *part; /* a chart has none */
    bool hidden, related;
};

/* Zero-initialise it. */
struct workbook {
    struct archive archive;
    struct part *main_part, *strings_part, *styles_part;
    struct sheet sheets[MAX_SHEETS];
    size_t sheet_count;
    bool wants_calculation; /* whatever wrote it may not have calculated its formulas */
    struct shared_strings strings;
    struct formats formats;
};

/* `start` is what has been read from `fd` already. A pipe is first copied into `folder`. */
bool workbook_open(struct workbook *workbook, int fd, struct span start, const char *folder,
                   marks_reader *read_marks, struct error *err);
void workbook_close(struct workbook *workbook);

/* Gives the listener each row, with at least `width` cells. With `merged`, a cell that is merged
 * with those below it is repeated in them, at the cost of reading the sheet twice. */
bool sheet_read(const struct workbook *workbook, const struct sheet *sheet, size_t width,
                bool merged, record_listener *listener, void *context, struct error *err);

#endif
