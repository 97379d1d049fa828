/* A ledger's rows, sorted by borrower and added up. */
#ifndef OCTO_ROLE_LENDER_IMPORT_ROWS_H
#define OCTO_ROLE_LENDER_IMPORT_ROWS_H

#include "base/sorter.h"
#include "ledger/cells/sum.h"
#include "ledger/judge/repeats.h"
#include "ledger/ledger.h"
#include "role/lender/import_holds.h"
#include "store/book_import.h"

/* What adding up one column of amounts showed. */
struct column_report {
    uint64_t borrowers;      /* with a positive sum */
    unsigned __int128 total; /* of those sums */
    uint64_t rounded;        /* sums with more decimals than the currency has */
    uint64_t negative;       /* borrowers whose credits leave nothing, and count as zero */
};

struct import_rows {
    const struct ledger_options *file;
    const struct key *directory_key;
    unsigned decimals;
    struct sorter *sorter;
    bool wants_net;

    struct ledger_summary summary;
    uint64_t ids; /* distinct, so far */
    struct column_report columns[FIGURES];
    struct sum net; /* of all the balances, negative ones too; only with `wants_net` */
    struct repeats repeats;
    struct error failure;

    struct span next; /* the row that is waiting, if it has a size */
    struct sum sums[FIGURES];
    uint64_t figures, prepaid; /* those with a column; those in which a credit did not count */
};

/* Reads the whole file, once the first five members are set. */
bool import_rows_read(struct import_rows *rows, const char *currency, struct error *err);
void import_rows_release(struct import_rows *rows);

/* Adds up the next borrower's rows, and shows each to the holds. False at the end, or with
 * `failure` set. */
bool import_rows_next(struct import_rows *rows, struct paid_holds *holds, struct db *db,
                      struct book_listing *listing);

#endif
