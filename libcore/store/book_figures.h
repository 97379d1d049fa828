/* What a book has for live inquiries alone: instalments and arrears, and the time that it is good
 * for. */
#ifndef OCTO_STORE_BOOK_FIGURES_H
#define OCTO_STORE_BOOK_FIGURES_H

#include "base/figure.h"
#include "crypto/hash.h"
#include "store/bulk.h"

struct book_facts {
    uint64_t figures;    /* the set that it has for every borrower; empty before the first import */
    uint64_t as_of;      /* the time that the last ledger was good for, or 0 */
    uint64_t last_given; /* the latest --as-of, or 0 */
    uint64_t restored;   /* when it was last put back from a backup, or 0 */
    bool behind;         /* no ledger since then has shown what the lender paid out */
};

/* After an import by the first release, which knows none of this, the book has only balances. */
struct book_facts book_facts(struct db *db);

/* They describe the book's latest import. */
void book_keep_facts(struct db *db, const struct book_facts *facts);

/* Her instalment and her arrears now. The balance is left zero. */
struct figure_values book_figures_of(struct db *db, const struct tag *tag);

/* Whether an import without those columns can leave all this out. */
bool book_figures_empty(struct db *db);

/* Importing, inside book_import()'s transaction: stage each listed borrower, and then apply. */

/* In place of an amount: what she has stays as it is. */
#define FIGURE_UNCHANGED UINT64_MAX

struct bulk book_figures_start(struct db *db);
void book_figures_stage(struct bulk *staged, const struct tag *tag, struct figure_values debt);

/* After bulk_finish(). With `replace`, those who were not staged have neither. History that ended
 * at or before `horizon` is dropped. */
void book_figures_apply(struct db *db, bool replace, uint64_t horizon);

#endif
