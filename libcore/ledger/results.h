/* What reading a ledger gives: each row that may be a person's, and a summary of the file. */
#ifndef OCTO_LEDGER_RESULTS_H
#define OCTO_LEDGER_RESULTS_H

#include "ledger/cells/number.h"
#include "ledger/rows/columns.h"

enum {
    LEAST_INQUIRY_DIGITS = 8
};

/* Hashes of a row's cells, for noticing a loan that is listed twice; 0 where there is no cell. */
struct row_prints {
    uint32_t whole, loan, date, part;
    uint32_t amounts[FIGURES]; /* these add up as the amounts do */
};

struct ledger_row {
    uint64_t line;
    struct id id;
    char inquiry[2 * DIGEST_SIZE + 1]; /* an id or its first digits, in lower case; or empty */
    struct row_prints prints;
    size_t amount_count; /* one for each column of amounts, by figure; none in a list of users */
    struct ledger_amount {
        enum figure figure;
        unsigned times; /* it counts so often, over its column's divisor; 0 if it is not owed */
        struct number number;
    } amounts[MAX_AMOUNT_COLUMNS];
};

typedef bool ledger_listener(void *context, const struct ledger_row *row, struct error *err);

/* What the whole of a column showed. ledger_settle() applies it to each number. */
struct column_summary {
    uint64_t empty_amounts;
    bool totals_differ; /* the line that --totals last left out is not the sum of the rows */
    struct notation notation;
    int power; /* of ten, by which the amounts are multiplied */
    unsigned divisor;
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
    struct column_summary columns[FIGURES];

    struct writer withdrawn;       /* the lines that were offered and are no person's, rising */
    struct cited_cell unexplained; /* text that may mean that the export failed */
    bool ends_early;               /* that text says that more pages follow */
    struct cited_cell count_line;  /* a count that is not of the rows, and so must be of people */
    uint64_t count;
    bool count_may_be_partial;              /* if it is not, it is unexplained text */
    struct quoted date_column, loan_column; /* those in row_prints; the second only if it is sure */
    struct quoted part_column;              /* of guarantors or ageing bands */
    bool dates_are_snapshots;               /* date_column's name says that it dates the balances */
};

#endif
