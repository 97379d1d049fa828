/* Finds a table in the start of a file: its delimiter and its header. Each of the first rows is
 * tried, cut into cells in each way. The header is the one with the most wanted names and then the
 * most cells. If it lacks a name, it still tells what columns there are. */
#ifndef OCTO_LEDGER_ROWS_HEADER_H
#define OCTO_LEDGER_ROWS_HEADER_H

#include "ledger/rows/columns.h"
#include "ledger/rows/dialect.h"
#include "ledger/workbook/workbook.h"

enum {
    MAX_TITLE_ROWS = 100 /* far more than a letterhead and a report's parameters take */
};

struct header {
    struct dialect dialect;
    uint64_t first_line; /* of the text that is left: 2 after Excel's sep= line, else 1 */
    uint64_t line;       /* where the header starts; 0 if the file has none */
    uint64_t last_line;  /* the same, unless it takes two rows to name the columns */
    struct record row;   /* of all the names; its count is the table's width */
    struct columns columns;
    struct arena arena;
};

/* `text` is the file's first piece, and all of it if `whole`. A sep= line is taken off it. */
bool header_find(struct header *header, struct span *text, bool whole,
                 const struct ledger_options *options, struct error *err);
bool header_find_in(struct header *header, const struct workbook *workbook,
                    const struct sheet *sheet, const struct ledger_options *options,
                    struct error *err);
void header_release(struct header *header);

/* Empty if the file has no header. */
struct span header_name(const struct header *header, size_t column);

/* Puts the line and the column before the message. Returns false. */
bool header_locate(const struct header *header, uint64_t line, size_t column, struct error *err);

#endif
