/* A lender's holds: loans that it may be about to make, and that its live responses already count.
 *
 *     open --> paid <--> booked
 *       +----> released, or lapsed
 *
 * Nothing opens a hold again. Every change happens inside the caller's write transaction. */
#ifndef OCTO_STORE_HOLDS_H
#define OCTO_STORE_HOLDS_H

#include "base/clock.h"
#include "base/limits.h"
#include "crypto/hash.h"
#include "store/db.h"

extern const struct db_table holds_tables[];

/* How long a hold stays open after its inquiry's result. */
#define HOLD_GRACE (3 * DAY)

enum hold_state {
    HOLD_OPEN,
    HOLD_PAID,
    HOLD_BOOKED, /* paid, and since replaced by a ledger that shows the loan */
    HOLD_RELEASED,
    HOLD_LAPSED,
};

struct hold {
    struct digest inquiry;
    struct tag tag;
    uint64_t serial;
    char borrower[MAX_ID_SIZE + 1];
    uint64_t amount, instalment;
    enum hold_state state;
    uint64_t opened;        /* its inquiry, by the exchanger's clock */
    uint64_t placed, ended; /* it counts from the one until just before the other */
    uint64_t lapses;        /* if it is still open then */
    uint64_t decided, paid; /* when its inquiry had a verified result, and when it was paid; or 0 */
    uint64_t shown;         /* the time of the ledger that booked it, or 0 */
    bool counted;           /* that result included this lender's own response, and so the hold */
};

const char *hold_state_name(enum hold_state state);

/* An open hold has lapsed once its time is up, whether or not that is stored yet. */
enum hold_state hold_state_at(const struct hold *hold, uint64_t now);

/* Adds an open hold. Of the times, it takes `opened` and `lapses`. */
void holds_place(struct db *db, const struct hold *hold, const struct key *link, uint64_t now);

/* Ends the open holds whose time is up. Call it before reading any hold that a decision rests on.
 */
void holds_lapse(struct db *db, uint64_t now);

bool holds_find(struct db *db, const struct digest *inquiry, struct hold *hold);

/* The holds whose inquiries' ids begin with these digits, oldest first; "" gives all. */
size_t holds_list(struct db *db, struct arena *arena, const char *digits, struct hold **holds);

/* In tag order: the paid ones that still count, and those paid at or after `paid_from` that a
 * ledger from after `shown_after` booked. */
size_t holds_list_paid(struct db *db, struct arena *arena, uint64_t shown_after, uint64_t paid_from,
                       struct hold **holds);

/* Each of these changes a hold only if it is in the state that it leaves. */
void holds_decide(struct db *db, const struct digest *inquiry, bool counted, uint64_t now);
void holds_pay(struct db *db, const struct digest *inquiry, uint64_t now);
void holds_release(struct db *db, const struct digest *inquiry, uint64_t now);
void holds_release_all(struct db *db, uint64_t now);

/* `imported` is when the import that shows the loan takes effect. */
void holds_book(struct db *db, const struct digest *inquiry, uint64_t imported, uint64_t shown);
void holds_unbook(struct db *db, const struct digest *inquiry);

/* Deletes those that ended before `horizon`. */
void holds_prune(struct db *db, uint64_t horizon);

/* The links of a borrower's newest `most` holds that counted at some time after `horizon`. */
struct span holds_links(struct db *db, struct arena *arena, const struct tag *tag, uint64_t horizon,
                        size_t most);

#endif
