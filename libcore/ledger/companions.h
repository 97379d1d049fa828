/* The columns that nobody asked for. One of them may change what the amounts mean. */
#ifndef OCTO_LEDGER_COMPANIONS_H
#define OCTO_LEDGER_COMPANIONS_H

#include "ledger/outline.h"

enum {
    MAX_COMPANIONS = 256,
    MAX_COMPANION_VALUES = 24 /* a column with more holds no currencies, sides or statuses */
};

struct companion {
    bool ignored, has_blanks;
    size_t count;
    struct companion_value {
        uint8_t size, text[31];
        bool on_debt; /* some row with this value has a positive amount */
    } values[MAX_COMPANION_VALUES];
    uint64_t lines[MAX_COMPANION_VALUES]; /* where each first came, or first came on a debt */
};

struct companions {
    const struct header *header;
    const struct ledger_options *options;
    const char *currency;
    struct companion *columns;
    size_t count;
    bool guessed;
    size_t loan_column, date_column; /* as the first loan suggests, or NO_COLUMN */
    struct arena arena;
};

bool companions_start(struct companions *companions, const struct header *header,
                      const struct ledger_options *options, const char *currency,
                      struct error *err);
void companions_release(struct companions *companions);

/* For each row with an amount. It sets the row's prints. */
void companions_see(struct companions *companions, const struct record *record,
                    const struct outline *outline, struct ledger_row *row);

/* Whether the first column holds one short code for a kind of record, until another on this line.
 */
bool companions_kind_changes(const struct companions *companions, uint64_t line);

/* The power of ten that a column of units states, or 0. */
int companions_unit(const struct companions *companions, struct cited_cell *where);

/* Whether a caption says in what currency its column is, whatever the loans were made in. */
bool companions_names_currency(struct span caption, const char *local);

/* Stops at a column of currencies or of sides that no flag accounts for, and warns of closed loans.
 * `caption` is the amount column's. */
bool companions_check(const struct companions *companions, struct span caption,
                      struct ledger_summary *summary, struct error *err);

#endif
