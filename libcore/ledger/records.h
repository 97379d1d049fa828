/* A row of cells, from text or from a workbook. */
#ifndef OCTO_LEDGER_RECORDS_H
#define OCTO_LEDGER_RECORDS_H

#include "base/bytes.h"
#include "base/error.h"

enum {
    MAX_RECORD_SIZE = 16 * 1024 * 1024,
    MAX_COLUMNS = 65536
};

/* What a workbook knows of a cell. */
enum cell_trait {
    CELL_NUMBER = 1, /* so its dot is a decimal point */
    CELL_MERGED = 2, /* it repeats the cell above, with which it is merged */
    CELL_FORMULA = 4,
    CELL_UNCALCULATED = 8, /* a formula with no saved value */
    CELL_UNSURE = 16,      /* a formula whose 0 may stand for none */
    CELL_ERROR = 32,       /* like #N/A, which is its text */
    CELL_UNIT = 64,        /* a number whose format shows a unit that is no currency, like % */
    CELL_SUMS = 128,       /* a formula that is just a SUM or SUBTOTAL of cells in its own column */
};

struct record {
    const struct span *cells;
    size_t count; /* at least 1: empty lines are not records */
    uint64_t line;
    bool terminated;       /* by a line end, which the last record may lack */
    const uint8_t *traits; /* of each cell; NULL in text */
    bool hidden;
};

/* The record lasts for the call. Returning false stops the parse. */
typedef bool record_listener(void *context, const struct record *record, struct error *err);

/* The cell without the blanks around it; empty if the record is too short to have it. */
struct span record_cell(const struct record *record, size_t column);

/* The first cell that is not blank. */
struct span record_first(const struct record *record);

unsigned record_traits(const struct record *record, size_t column);

/* How many cells are not blank. */
size_t record_filled(const struct record *record);

/* The copy's cells replace whatever the arena held. */
void record_copy(struct record *copy, struct arena *arena, const struct record *record);

#endif
