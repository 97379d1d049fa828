/* Rule 5, for the columns that nobody asked for: one may hold currencies, sides, periods, statuses,
 * dates or loans' numbers. One whose name says that it describes, as "branch" does, holds none. */
#ifndef OCTO_LEDGER_JUDGE_COMPANIONS_H
#define OCTO_LEDGER_JUDGE_COMPANIONS_H

#include "ledger/judge/outline.h"
#include "ledger/results.h"
#include "ledger/rows/header.h"

enum {
    RECENT_NUMBERS = 8192,    /* few enough to stay in the processor's cache */
    MAX_COMPANIONS = 256,     /* bounds the work for each row */
    MAX_COMPANION_VALUES = 24 /* a column with more holds no currencies, sides or statuses */
};

struct companion {
    bool ignored, is_free, has_blanks; /* a free one has too many values to list */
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
    size_t named_loan_column;        /* as --loan-column or its own name says, or NO_COLUMN */
    size_t loan_column, date_column; /* that, or as the first loan suggests */
    size_t part_column; /* of guarantors or ageing bands, for each of which a loan may come again */
    struct recent_number {
        uint64_t loan, person, line; /* hashes of a number with its balance, and of an id */
    } * numbers;
    uint64_t shared_lines[2]; /* the first loan that came under two ids */
    bool guessed, loans_have_codes;
    struct arena arena;
};

bool companions_start(struct companions *companions, const struct header *header,
                      const struct ledger_options *options, const char *currency,
                      struct error *err);
void companions_release(struct companions *companions);

/* For each row with a balance. It sets the prints of its cells. */
void companions_see(struct companions *companions, const struct record *record,
                    const struct outline *outline, bool is_debt, struct row_prints *prints);

/* After that, notices a loan's number and balance that have come under another id. */
void companions_see_number(struct companions *companions, const struct record *record,
                           const struct outline *outline, const struct ledger_row *row);

/* Any column's, as a flag takes it. */
struct quoted companions_name(const struct companions *companions, size_t column);

/* The power of ten that a column of units states, or 0. */
int companions_unit(const struct companions *companions, struct cited_cell *where);

/* Whether a caption says in what currency its column is, whatever the loans were made in. */
bool companions_names_currency(struct span caption, const char *local);

/* Stops at a column of currencies or of sides that no flag accounts for, and warns of periods and
 * of closed loans. `converted` says that the amounts name their own currency. */
bool companions_check(const struct companions *companions, bool converted,
                      struct ledger_summary *summary, struct error *err);

#endif
