/* Reads a ledger, or a list of users, as lenders export them: see octo-ledger(5).
 *
 * A file is read exactly, or refused with the line, the column, the cause and the remedy.
 *
 *   decoder   turns bytes into UTF-8
 *   records   turns text into rows of cells
 *   header    finds the delimiter and the columns
 *   table     joins those three, and checks each row's width
 *   ledger    tells people's rows from totals and notes, with the words in label
 *   id        reads one id
 *   column    reads the amounts, each by number, and decides their notation */
#ifndef OCTO_LEDGER_LEDGER_H
#define OCTO_LEDGER_LEDGER_H

#include "ledger/id.h"
#include "ledger/number.h"

enum totals {
    TOTALS_AUTO,
    TOTALS_LAST, /* the last row is a totals line, whatever it looks like */
    TOTALS_NONE, /* no row is */
};

/* A ledger's columns of amounts. */
enum amount_role {
    BALANCES,
    INSTALMENTS,
    ARREARS,
    AMOUNT_ROLES
};

enum {
    LEAST_INQUIRY_DIGITS = 8
};

/* Zero asks for the default, which is to find out from the file. */
struct ledger_options {
    const char *path;          /* NULL or "-" for standard input */
    const char *id_column;     /* a name, or a position like @1; required */
    const char *amount_column; /* NULL for a list of users */
    const char *instalment_column, *arrears_column, *inquiry_column; /* each may be NULL */
    const char *encoding;
    char delimiter;
    char decimal_mark;
    enum totals totals;
    bool no_header;
    bool ragged;                         /* rows may have more or fewer cells than the header */
    const struct stored_ids *stored_ids; /* may be NULL */
};

struct ledger_row {
    uint64_t line;
    struct id id;
    struct number amount;              /* empty in a list of users */
    struct number instalment, arrears; /* empty unless their columns are given */
    char inquiry[2 * DIGEST_SIZE + 1]; /* an id or its first digits, in lower case; or empty */
};

struct ledger_summary {
    uint64_t rows;            /* given to the listener */
    uint64_t empty_amounts;   /* among those */
    uint64_t skipped;         /* rows that are not blank, but have neither an id nor an amount */
    uint64_t totals_line;     /* where one was left out, or 0 */
    bool totals_differ;       /* it is not the sum of the rows */
    struct notation notation; /* of the whole column; it settles every undecided number */

    /* The same for the other two columns of amounts, by enum amount_role; BALANCES is not used. */
    struct {
        uint64_t empty_amounts;
        bool totals_differ;
        struct notation notation;
    } others[AMOUNT_ROLES];
};

typedef bool ledger_listener(void *context, const struct ledger_row *row, struct error *err);

/* Gives each person's row to the listener, in file order. The file may yet be refused after the
 * last of them. `currency` is the consortium's code. */
bool ledger_read(const struct ledger_options *options, const char *currency,
                 ledger_listener *listener, void *context, struct ledger_summary *summary,
                 struct error *err);

/* What messages call the file. */
const char *ledger_name(const struct ledger_options *options);

#endif
