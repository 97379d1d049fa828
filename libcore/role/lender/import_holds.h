/* Which paid holds an import ends. A paid hold counts until a ledger is known to show its loan, and
 * again if an older ledger, which may lack the loan, then replaces that one. */
#ifndef OCTO_ROLE_LENDER_IMPORT_HOLDS_H
#define OCTO_ROLE_LENDER_IMPORT_HOLDS_H

#include "store/holds.h"

struct paid_holds {
    struct hold *list; /* in tag order */
    struct {
        bool listed, named; /* the ledger has its borrower, and its inquiry */
    } * seen;
    size_t count, next;
    uint64_t time;         /* the ledger's */
    uint64_t shown_before; /* it shows what was paid before this time; 0 if that is not known */
    bool instalment_ended;
};

/* The ledger's `time` is its --as-of if `given`, and else its file's. */
struct paid_holds paid_holds_load(struct db *db, struct arena *arena, uint64_t time, bool given,
                                  uint64_t booking_delay);

/* For each of the ledger's rows, in tag order. `inquiry` is the digits that the row names, or
 * empty. */
void paid_holds_see_row(struct paid_holds *holds, struct db *db, const struct tag *tag,
                        const char *inquiry);

/* After book_import(). With `whole`, the ledger also speaks for those that it does not list. It
 * leaves the holds that still count at the front of the list, and returns how many it ended. */
size_t paid_holds_finish(struct paid_holds *holds, struct db *db, bool whole);

#endif
