/* A lender's book: what each borrower owes, since when, and what she owed just before.
 *
 * A row holds at time T if its `since` is at most T and no later one's is. Borrowers stay in
 * the book once they have repaid. store/book_import.h is the only way to change amounts.
 * As everywhere on store/db.h, a failure sticks in `db`: check it before acting on a result. */
#ifndef OCTO_STORE_BOOK_H
#define OCTO_STORE_BOOK_H

#include "base/limits.h"
#include "crypto/hash.h"
#include "store/db.h"

extern const struct db_table book_tables[];

/* What the book's latest import says of it, and a live response reports. */
struct book_facts {
    uint64_t figures;    /* the set that it has for every borrower; empty before the first import */
    uint64_t as_of;      /* the time that the last ledger was good for, or 0 */
    uint64_t last_given; /* the latest --as-of, or 0 */
    uint64_t shows_before; /* it is known to have every loan that was paid before this time */

    uint64_t restored; /* when it was last put back from a backup, or 0 */
    uint64_t booted;   /* clock_booted() at that time */
    bool behind;       /* there has been no whole import since */
    bool lost_holds;   /* loans may have been paid before then whose holds it does not have */
};

struct book_facts book_facts(struct db *db);
void book_keep_facts(struct db *db, const struct book_facts *facts);

/* Whether a restore may have left a loan in neither the book nor the holds. */
bool book_is_behind(const struct book_facts *facts);

/* Forgets a restore from before `horizon`, if the book has caught up with it. */
void book_prune_restore(struct db *db, uint64_t horizon);

/* Answering an inquiry. Call both inside one write transaction. */

struct book_entry {
    uint64_t serial;
    struct tag tag;
    uint64_t balance; /* above 0 and below BALANCE_LIMIT */
};

/* Promises that no later import takes effect at or before `opened`, whatever this clock says. */
void book_note_opening(struct db *db, uint64_t opened);

/* The time to store with a change to a hold: now, but after every earlier change and opening. */
uint64_t book_stamp(struct db *db, uint64_t now);

/* Whether the book is dated after `now`: this clock is slow, or was fast. */
bool book_postdated(struct db *db, uint64_t now);

/* When the last import at or before `time` took effect, or 0. It is exact for any time that an open
 * inquiry can have. */
uint64_t book_imported_by(struct db *db, uint64_t time);

/* The time for which that import's ledger was good, or 0. */
uint64_t book_as_of(struct db *db, uint64_t time);

/* Whether any of `count` serials from `first` has another balance now than it had at `time`. */
bool book_changed_since(struct db *db, uint64_t first, uint64_t count, uint64_t time);

/* When book_redate() or book_restored() last ran, or 0. The book cannot say what held before then.
 */
uint64_t book_redated(struct db *db);

/* The positive balances that held at `time` among `count` serials from `first`, in serial order.
 * Returns how many there are. */
size_t book_entries(struct db *db, struct arena *arena, uint64_t first, uint64_t count,
                    uint64_t time, struct book_entry **entries);

/* Statements. */

struct book_balance {
    uint64_t amount; /* may be 0 */
    uint64_t since;
};

struct book_account {
    struct tag tag;
    char id[MAX_ID_SIZE + 1]; /* as typed in the latest import that listed her */
    uint64_t epoch;           /* rises with each book_redate() and book_restored() */
    size_t count;             /* at least 1 */
    /* Newest first: the current one, then those that an inquiry still open could need. */
    struct book_balance *balances;
};

/* False if the book has never listed her. `lifetime` is an inquiry's, in microseconds. */
bool book_account(struct db *db, struct arena *arena, const struct tag *tag, uint64_t lifetime,
                  struct book_account *account);

bool book_lists(struct db *db, const struct tag *tag);

/* For someone whom the book has never listed: a zero, dated at the book's last change, so that it
 * replaces any earlier statement and yields to the next import. */
struct book_account book_empty_account(struct db *db, struct arena *arena, const struct tag *tag);

/* No open inquiry can need a balance that was replaced at or before this time. */
uint64_t book_horizon(uint64_t now, uint64_t lifetime);

/* Up to `count` borrowers whose current statement has not gone out, in tag order, after the tag
 * `after` unless that is NULL. Returns how many. */
size_t book_unsent(struct db *db, const struct tag *after, size_t count, struct tag *tags);

/* Records that this account's statement is safely written, unless an import has changed it. */
void book_mark_sent(struct db *db, const struct book_account *account);

/* What she owes now, leaving holds aside. */
struct figure_values book_debt(struct db *db, const struct tag *tag);

/* Calls `visit` for each borrower with a positive figure, in no useful order. */
typedef void book_visitor(void *context, const char *id, struct figure_values debt);
void book_each(struct db *db, book_visitor *visit, void *context);

/* Finds the serials of borrowers who were not registered, among the directory entries appended
 * since the last call. Call it inside their transaction. */
void book_place(struct db *db);

struct book_status {
    uint64_t borrowers;    /* with a positive balance */
    uint64_t unregistered; /* of those, not in the directory */
    uint64_t unsent;       /* statements that must go out */
    uint64_t imported;     /* when the last import took effect, or 0 */
    unsigned __int128 total;
};

/* Reads the whole book. */
struct book_status book_status(struct db *db);

#endif
