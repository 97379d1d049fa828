/* Finds a table in the start of a file: its delimiter, its header, and the columns asked for. */
#ifndef OCTO_LEDGER_HEADER_H
#define OCTO_LEDGER_HEADER_H

#include "ledger/dialect.h"
#include "ledger/ledger.h"

enum column_role {
    ID_COLUMN,
    AMOUNT_COLUMN,
    INSTALMENT_COLUMN,
    ARREARS_COLUMN,
    INQUIRY_COLUMN,
    SIDE_COLUMN,
    CURRENCY_COLUMN,
    LOAN_COLUMN,
    COLUMN_ROLES,
    HEADER_ROLES = INSTALMENT_COLUMN /* the header is found by the first two */
};

#define NO_COLUMN SIZE_MAX

struct header {
    struct dialect dialect;
    uint64_t first_line;          /* of the text that is left: 2 after Excel's sep= line, else 1 */
    uint64_t line;                /* where the header starts; 0 if the file has none */
    uint64_t last_line;           /* the same, unless it takes two rows to name the columns */
    size_t width;                 /* in cells */
    size_t columns[COLUMN_ROLES]; /* from 0; NO_COLUMN for one that is not wanted */
    struct quoted names[COLUMN_ROLES]; /* as the file spells them */
    struct record row;                 /* of all the names */
    struct quoted sheet;               /* the name of a workbook's; else empty */
    struct arena arena;
};

/* `text` is the file's first piece, and all of it if `whole`. A sep= line is taken off it. */
bool header_find(struct header *header, struct span *text, bool whole,
                 const struct ledger_options *options, struct error *err);

/* The same among rows that are already cells. The source gives them from the first, each time that
 * it is called, until the listener returns false; only its own failures set `err`. */
typedef bool row_source(void *context, record_listener *listener, void *search, struct error *err);
bool header_find_in(struct header *header, row_source *source, void *context,
                    const struct ledger_options *options, struct error *err);

void header_release(struct header *header);

/* Finds another column, which `flag` gives by name or as @N. */
bool header_column(const struct header *header, const char *text, const char *flag, size_t *column,
                   struct error *err);

/* Puts the line and the column before the message. Returns false. */
bool header_locate(const struct header *header, uint64_t line, enum column_role role,
                   struct error *err);

#endif
