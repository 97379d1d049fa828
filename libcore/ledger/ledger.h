/* Reads a lender's ledger, or a list of users, as a stream of rows. octo-ledger(5) has the rules.
 * Every row is a person's, or is shown not to be, or stops the reading with its line, the cause
 * and the flag that settles it.
 *
 * While the file is read:
 *   table        gives rows of cells, from text (decoder, records, dialect) or a workbook
 *   header       finds the columns
 *   intake       offers each row that may be a person's, and notes every row in the journal
 *   id, column   read one id, and one column's amounts
 *   filter       applies --where and --skip
 *   companions   watches the other columns for currencies, sides and the like
 * Once it has been read, from the journal:
 *   census       tells people's ids from other text, by their shapes
 *   subtotals    finds the rows that add up others
 *   account      gives each remaining row its reason, or stops
 *   meaning      settles each column's decimal mark, scale and sign
 * And once the caller has sorted the rows by person:
 *   repeats      compares one person's rows */
#ifndef OCTO_LEDGER_LEDGER_H
#define OCTO_LEDGER_LEDGER_H

#include "ledger/column.h"
#include "ledger/id.h"

enum totals {
    TOTALS_AUTO,
    TOTALS_LAST,   /* the last row is a totals line, whatever it looks like */
    TOTALS_NONE,   /* no row is */
    TOTALS_GROUPS, /* any row is that adds up its neighbours, even if it looks like a loan */
};

/* A ledger's columns of amounts. */
enum amount_role {
    BALANCES,
    INSTALMENTS,
    ARREARS,
    AMOUNT_ROLES
};

/* "balance", "instalment" and "arrears", as flags name them. */
extern const char *const amount_role_names[AMOUNT_ROLES];

enum {
    LEAST_INQUIRY_DIGITS = 8,
    MAX_FLAG_VALUES = 16
};

/* The values of a flag that may be given several times. */
struct flag_values {
    const char *values[MAX_FLAG_VALUES];
    size_t count;
};

/* Zero asks for the default, which is to find out from the file. */
struct ledger_options {
    const char *path;          /* NULL or "-" for standard input */
    const char *id_column;     /* a name, or a position like @1; required */
    const char *amount_column; /* NULL for a list of users */
    const char *instalment_column, *arrears_column, *inquiry_column; /* each may be NULL */
    const char *side_column, *currency_column, *loan_column;         /* and so may these */
    const char *encoding, *sheet, *id_pattern;
    struct flag_values where, where_not, skip, ditto, ignored_columns;
    char delimiter;
    char decimal_mark;
    enum totals totals;
    enum cr cr;
    struct {
        bool given;
        int power; /* of ten */
    } scales[AMOUNT_ROLES];
    bool signs_given, negative[AMOUNT_ROLES]; /* the columns that write debts as negative */
    bool expects_rows;
    uint64_t expected_rows;
    bool no_header;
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

/* Hashes of a row's cells, for noticing a loan that is listed twice; 0 where there is no cell. */
struct row_prints {
    uint32_t whole, loan, date;
};

struct ledger_row {
    uint64_t line;
    struct id id;
    struct number amount;              /* empty in a list of users */
    struct number instalment, arrears; /* empty unless their columns are given */
    char inquiry[2 * DIGEST_SIZE + 1]; /* an id or its first digits, in lower case; or empty */
    struct row_prints prints;
};

/* What the whole of a column showed. ledger_settle() applies it to each number. */
struct column_summary {
    uint64_t empty_amounts;
    bool totals_differ; /* the line that --totals last left out is not the sum of the rows */
    struct notation notation;
    int power; /* of ten, by which the amounts are multiplied */
    bool negated;
};

struct ledger_summary {
    uint64_t file_rows;   /* all that are not blank: the sum of the next five */
    uint64_t rows;        /* people's */
    uint64_t header_rows; /* titles, headers, their repeats, and comments */
    uint64_t total_rows;  /* totals, subtotals and sums carried forward */
    uint64_t excluded;    /* by --where or --skip */
    uint64_t skipped;     /* notes, headings, and rows with neither an id nor an amount */
    uint64_t hidden;      /* people's rows that a workbook hides */
    uint64_t totals_line; /* of the total of all rows, or 0 */
    struct column_summary columns[AMOUNT_ROLES];

    struct writer withdrawn;       /* the lines that were offered and are no person's, rising */
    struct cited_cell unexplained; /* text that may mean that the export failed */
    bool ends_early;               /* that text says that more pages follow */
    struct cited_cell
        count_line; /* a count that is not of the rows, and so must be of the people */
    uint64_t count;
    bool count_may_be_partial; /* if it is not, it is unexplained text */
    struct quoted date_column; /* the one in row_prints */
    bool dates_are_snapshots;  /* its name says that it dates the balances */
};

void ledger_summary_release(struct ledger_summary *summary);

typedef bool ledger_listener(void *context, const struct ledger_row *row, struct error *err);

/* Offers the listener, in file order, each row that may be a person's. Only the whole file shows
 * which are: afterwards, drop those that ledger_withdrew(). `currency` is the consortium's code.
 * Release the summary whatever the result. */
bool ledger_read(const struct ledger_options *options, const char *currency,
                 ledger_listener *listener, void *context, struct ledger_summary *summary,
                 struct error *err);

bool ledger_withdrew(const struct ledger_summary *summary, uint64_t line);

/* Gives an offered number its column's decimal mark, scale and sign. */
void ledger_settle(const struct column_summary *column, struct number *number);

/* The last check, once the distinct people are counted. `harm` says what a file that was cut short
 * would do, as in "would clear 4 borrowers"; if it is NULL, unexplained text only warns. */
bool ledger_check_complete(const struct ledger_options *options,
                           const struct ledger_summary *summary, uint64_t people, const char *harm,
                           struct error *err);

/* What messages call the file. */
const char *ledger_name(const struct ledger_options *options);

/* A warning that names the file and the line. */
void ledger_warn(const struct ledger_options *options, uint64_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Fails with the problem and its line if it is grave, and otherwise warns of it. */
bool ledger_notice(const struct ledger_options *options, uint64_t line, bool grave,
                   struct writer *problem, struct error *err);

#endif
