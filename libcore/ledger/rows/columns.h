/* The columns that flags ask for, by name or as @N by position. */
#ifndef OCTO_LEDGER_ROWS_COLUMNS_H
#define OCTO_LEDGER_ROWS_COLUMNS_H

#include "ledger/options.h"
#include "ledger/records.h"

enum column_role {
    ID_COLUMN,
    INQUIRY_COLUMN,
    SIDE_COLUMN,
    CURRENCY_COLUMN,
    LOAN_COLUMN,
    FREQUENCY_COLUMN,
    AMOUNT_COLUMN, /* and one after it for each enum figure */
    COLUMN_ROLES = AMOUNT_COLUMN + FIGURES
};

#define NO_COLUMN SIZE_MAX

enum {
    MAX_AMOUNT_COLUMNS = 32 /* of all the figures together */
};

struct columns {
    size_t of[COLUMN_ROLES]; /* from 0, or NO_COLUMN; of a figure with several, the first */
    size_t amount_count;
    struct amount_column {
        enum figure figure;
        size_t column;
    } amounts[MAX_AMOUNT_COLUMNS]; /* by figure */
};

/* Fails for a flag whose value could name no column of any file. */
bool columns_check_flags(const struct ledger_options *options, struct error *err);

/* The roles, as a bit for each, that the flags give by name and that the row has. With no row, all
 * that they give by name. */
unsigned columns_named(const struct record *row, const struct ledger_options *options);

bool columns_find(struct columns *columns, const struct record *header,
                  const struct ledger_options *options, struct error *err);

/* Finds one more, which `flag` gives. */
bool columns_find_one(size_t *column, const struct record *header, const char *text,
                      const char *flag, const struct ledger_options *options, struct error *err);

/* How many cells have this name; `*column` is set to one of them. */
size_t columns_called(const struct record *row, struct span name, size_t *column);

bool columns_want(const struct columns *columns, size_t column);

#endif
