/* What the user says about a ledger, and how messages name a place in it. */
#ifndef OCTO_LEDGER_OPTIONS_H
#define OCTO_LEDGER_OPTIONS_H

#include "base/figure.h"
#include "ledger/id.h"
#include "ledger/words/text.h"

enum totals {
    TOTALS_AUTO,
    TOTALS_LAST,   /* the last row is a totals line, whatever it looks like */
    TOTALS_NONE,   /* no row is */
    TOTALS_GROUPS, /* any row is that adds up its neighbours, even if it looks like a loan */
};

/* What Cr after a number means. */
enum cr {
    CR_UNSAID,
    CR_CREDIT,
    CR_CRORE
};

enum {
    MAX_FLAG_VALUES = 16,
    MONTHS = 12
};

/* The values of a flag that may be given several times. */
struct flag_values {
    const char *values[MAX_FLAG_VALUES];
    size_t count;
};

/* Zero asks for the default, which is to find out from the file. A column is given by its name, or
 * by a position like @1; a figure's may be several, with + between them. */
struct ledger_options {
    const char *path;                    /* NULL or "-" for standard input */
    const char *id_column;               /* required */
    const char *amount_columns[FIGURES]; /* all NULL for a list of users */
    const char *inquiry_column, *side_column, *currency_column, *loan_column, *frequency_column;
    const char *encoding, *sheet, *id_pattern;
    struct flag_values where, where_not, skip, ditto, ignored_columns;
    char delimiter;
    char decimal_mark;
    enum totals totals;
    enum cr cr;
    unsigned payments; /* of an instalment, in a year */
    struct {
        bool given;
        int power; /* of ten */
    } scales[FIGURES];
    bool signs_given, negative[FIGURES]; /* the columns that write debts as negative */
    bool expects_rows;
    uint64_t expected_rows;
    bool no_header, all_sheets;
    bool ragged;    /* rows may have more or fewer cells than the header */
    bool fill_down; /* a row with no id has the one above it */
    bool merge_ids; /* ids that fall together are one person, however they are typed */

    /* These come from the caller, and not from flags. */
    bool partial;                        /* the file lists only changes */
    unsigned decimals;                   /* of the consortium's currency */
    const char *folder;                  /* for working files */
    const struct stored_ids *stored_ids; /* may be NULL */
    void (*passed_over)(uint64_t line, const char *reason, const char *text); /* may be NULL */
};

/* The set of figures that have a column. */
uint64_t ledger_figures(const struct ledger_options *options);

/* How many instalments a year a loan has, unless its row says otherwise. */
static inline unsigned ledger_payments(const struct ledger_options *options)
{
    return options->payments ? options->payments : MONTHS;
}

/* What messages call the file. */
const char *ledger_name(const struct ledger_options *options);
bool ledger_is_standard_input(const struct ledger_options *options);

/* Lines rise through a whole file: with --all-sheets, the bits from here on number the sheet. */
#define SHEET_SHIFT 40

/* Like "line 5", or "line 5 of sheet @2". */
struct quoted line_name(uint64_t line);
#define LINE(line) line_name(line).text

/* A cell that a later message may need to cite. */
struct cited_cell {
    uint64_t line; /* 0 if there is none */
    struct quoted cell;
};

/* Keeps the first cell that it is given. */
void cite_first(struct cited_cell *cited, uint64_t line, struct span cell);

/* Fails with the problem and its line if it is grave. Otherwise it warns, and returns true. */
bool ledger_notice(const struct ledger_options *options, uint64_t line, bool grave,
                   struct error *err, const char *format, ...)
    __attribute__((format(printf, 5, 6)));
#define ledger_warn(options, line, ...) ledger_notice(options, line, false, NULL, __VA_ARGS__)

#endif
