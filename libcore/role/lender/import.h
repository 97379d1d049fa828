/* A lender brings its book up to date from a ledger. */
#ifndef OCTO_ROLE_LENDER_IMPORT_H
#define OCTO_ROLE_LENDER_IMPORT_H

#include "role/lender/import_rows.h"
#include "store/book.h"
#include "store/home.h"

struct import_options {
    struct ledger_options file;
    bool update;    /* borrowers who are not listed keep their balances */
    bool dry_run;   /* report, and change nothing */
    bool force;     /* allow an import that clears more than half of the borrowers */
    bool redate;    /* the clock is right now, and was fast at an earlier import */
    uint64_t as_of; /* the time that the ledger is good for, or 0 if that is not given */
    const char *expected_total; /* a control total, as a flag gives it; or NULL */
    uint64_t booking_delay;     /* seconds from a payment until the ledger is sure to show it */
    uint64_t max_age;           /* of the ledger, in seconds; 0 accepts any */
};

struct import_report {
    struct ledger_summary file;
    uint64_t ids; /* distinct, in the file */
    struct column_report columns[FIGURES];
    struct book_changes changes;
    struct book_status book; /* afterwards */
    struct book_facts facts; /* afterwards */
    uint64_t figures_lost;   /* the book had them, or was given them, and does not have them for
                                everyone */
    size_t holds_ended, holds_left; /* paid ones */
    const struct hold *left;        /* lasts as long as the home is open */
};

/* Reads the whole file before it takes the write lock, and imports all of it or nothing. An import
 * that needs `force` fails with FAULT_REFUSED, and its report is complete even so. */
bool import_ledger(struct home *home, const struct key *directory_key,
                   const struct import_options *options, struct import_report *report,
                   struct error *err);

#endif
