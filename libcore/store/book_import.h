/* Changing a book's amounts. All of it happens inside the caller's write transaction. */
#ifndef OCTO_STORE_BOOK_IMPORT_H
#define OCTO_STORE_BOOK_IMPORT_H

#include "store/book.h"

/* One borrower in a ledger. */
struct book_listing {
    struct tag tag;
    char id[MAX_ID_SIZE + 1];
    struct figure_values debt;
};

/* Counts of borrowers. */
struct book_changes {
    uint64_t added;     /* owed nothing, and now do */
    uint64_t changed;   /* owe another amount */
    uint64_t cleared;   /* owed something, and now do not */
    uint64_t unchanged; /* are listed with what they owed already */
};

/* For a book that a fast clock has dated: whatever was to take effect later does so now, and its
 * statement is due again, in a new epoch that overrides the postdated one. */
void book_redate(struct db *db, uint64_t now);

/* For a book that is back from a backup: every balance holds from now, and its statement is due, in
 * an epoch that overrides all that the lender has written. */
void book_restored(struct db *db, uint64_t now);

/* Gives the next listing, in rising order of tag, or returns false at the end. */
typedef bool book_source(void *context, struct book_listing *listing);

/* Sets the debt of everyone whom `next` lists and, if `replace`, clears all others. The figures in
 * `kept` stay as they are for whoever still has a balance. The changes take effect now, but after
 * the last import and after every opening that was noted. History that no inquiry of this
 * `lifetime` can need is dropped. */
struct book_changes book_import(struct db *db, book_source *next, void *context, bool replace,
                                uint64_t kept, uint64_t lifetime);

#endif
