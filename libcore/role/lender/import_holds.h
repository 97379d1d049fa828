/* Which paid holds an import ends. Each ledger that replaces a borrower's balance must account for
 * each loan that was paid to her, or that hold counts, whatever earlier ledgers showed. */
#ifndef OCTO_ROLE_LENDER_IMPORT_HOLDS_H
#define OCTO_ROLE_LENDER_IMPORT_HOLDS_H

#include "store/holds.h"

/* What the operator says of a ledger. */
struct ledger_terms {
    uint64_t time;          /* its --as-of if `dated`, and else its file's, which proves nothing */
    uint64_t booking_delay; /* in microseconds */
    bool dated;
    bool whole; /* it also speaks for those that it does not list */
    bool has_inquiries;
};

/* What a ledger has of one hold. */
struct sighting {
    bool listed;   /* its borrower */
    bool named;    /* its inquiry, in a row of hers */
    bool misfiled; /* its inquiry, under another id */
};

struct paid_holds {
    struct ledger_terms ledger;
    struct hold *list; /* paid and booked, in tag order */
    struct sighting *seen;
    struct hold **by_inquiry;
    size_t count, next;
    uint64_t exported_after; /* by --as-of, or since it names an inquiry of that time; or 0 */

    /* Set by paid_holds_finish(). */
    uint64_t shows_before; /* the ledger has every loan that was paid before this */
    bool instalment_ended;
};

struct paid_holds paid_holds_load(struct db *db, struct arena *arena, struct ledger_terms ledger);

/* For each of the ledger's rows, in tag order. `inquiry` is the digits that the row names, or
 * empty. */
void paid_holds_see_row(struct paid_holds *holds, struct db *db, const struct tag *tag,
                        const char *inquiry);

/* After book_import(). It leaves the holds that still count at the front of the list, and returns
 * how many it ended. */
size_t paid_holds_finish(struct paid_holds *holds, struct db *db);

#endif
