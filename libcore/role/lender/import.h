/* A lender brings its book up to date from a ledger. */
#ifndef OCTO_ROLE_LENDER_IMPORT_H
#define OCTO_ROLE_LENDER_IMPORT_H

#include "ledger/ledger.h"
#include "store/book_import.h"
#include "store/home.h"

struct import_options {
    struct ledger_options file;
    bool update;  /* borrowers who are not listed keep their balances */
    bool dry_run; /* report, and change nothing */
    bool force;   /* allow an import that clears more than half of the borrowers */
    bool redate;  /* the clock is right now, and was fast at an earlier import */
};

struct import_report {
    struct ledger_summary file;
    uint64_t ids;            /* distinct, in the file */
    uint64_t borrowers;      /* of those, with a positive balance */
    unsigned __int128 total; /* of their balances */
    uint64_t rounded;        /* sums with more decimals than the currency has */
    uint64_t negative;       /* sums below zero, which count as zero */
    bool foreign_currency;   /* the amounts are marked with one that is not the charter's */
    struct book_changes changes;
    struct book_status book; /* afterwards */
};

/* Reads the whole file before it takes the write lock, and imports all of it or nothing. An import
 * that needs `force` fails with FAULT_REFUSED, and its report is complete even so. */
bool import_ledger(struct home *home, const struct key *directory_key,
                   const struct import_options *options, struct import_report *report,
                   struct error *err);

#endif
