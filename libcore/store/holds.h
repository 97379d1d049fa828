/* A lender's holds: loans that it may be about to make, and that its live responses already count.
 *
 *     open --> paid <--> booked
 *       |       +--------+--> reversed
 *       +--> released, or lapsed
 *
 * Nothing opens a hold again. Every change happens inside the caller's write transaction, but for
 * holds_commit_lapses(). */
#ifndef OCTO_STORE_HOLDS_H
#define OCTO_STORE_HOLDS_H

#include "base/clock.h"
#include "base/limits.h"
#include "crypto/hash.h"
#include "store/db.h"

extern const struct db_table holds_tables[];

/* How long a hold stays open after its inquiry's result. */
#define HOLD_GRACE (3 * DAY)

enum {
    MAX_REVERSAL_REASON = 200
};

enum hold_state {
    HOLD_OPEN,
    HOLD_PAID,
    HOLD_BOOKED, /* paid, and since replaced by a ledger that shows the loan */
    HOLD_RELEASED,
    HOLD_LAPSED,
    HOLD_REVERSED, /* paid, but the money did not go */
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
    uint64_t shown;         /* the time of the ledger that last booked it, or 0 if none has */
    bool counted;           /* that result included this lender's own response, and so the hold */
    bool instalment_known;  /* else `instalment` is 0, which says nothing */
    bool misfiled;          /* a ledger has its loan under another id */
};

const char *hold_state_name(enum hold_state state);

/* An open hold has lapsed once its time is up, whether or not that is stored yet. */
enum hold_state hold_state_at(const struct hold *hold, uint64_t now);

/* Adds an open hold. Of the times, it takes `opened` and `lapses`. */
void holds_place(struct db *db, const struct hold *hold, const struct key *link, uint64_t now);

/* Ends the open holds whose time is up. Call it before reading any hold that a decision rests on.
 */
void holds_lapse(struct db *db, uint64_t now);

/* The same in a transaction of its own, before a hold's state is reported: a lapse that was only
 * reported could be undone by setting the clock back. It leaves a read-only home alone. */
bool holds_commit_lapses(struct db *db, uint64_t now, struct error *err);

bool holds_find(struct db *db, const struct digest *inquiry, struct hold *hold);

/* The holds whose inquiries' ids begin with these digits, oldest first; "" gives all. */
size_t holds_list(struct db *db, struct arena *arena, const char *digits, struct hold **holds);

/* Those that are paid or booked, in tag order. */
size_t holds_list_paid(struct db *db, struct arena *arena, struct hold **holds);

/* Whether a hold with an unknown instalment, other than that of `inquiry`, has counted since `time`
 * among `count` serials from `first`. */
bool holds_lack_instalment(struct db *db, uint64_t first, uint64_t count, uint64_t time,
                           const struct digest *inquiry);

/* Why it was reversed. */
struct span holds_reason(struct db *db, struct arena *arena, const struct digest *inquiry);

/* Has an open hold with no result lapse at this time, unless it would sooner. */
void holds_shorten(struct db *db, const struct digest *inquiry, uint64_t lapses);

/* Each of these changes a hold only if it is in the state that it leaves. */
void holds_decide(struct db *db, const struct digest *inquiry, bool counted, uint64_t now);
void holds_pay(struct db *db, const struct digest *inquiry, uint64_t now);
void holds_release(struct db *db, const struct digest *inquiry, uint64_t now);
void holds_reverse(struct db *db, const struct digest *inquiry, const char *reason, uint64_t now);

/* Returns how many were open. */
uint64_t holds_release_all(struct db *db, uint64_t now);

/* `imported` is when the import that shows the loan takes effect. */
void holds_book(struct db *db, const struct digest *inquiry, uint64_t imported, uint64_t shown);
void holds_unbook(struct db *db, const struct digest *inquiry);
void holds_note_misfiled(struct db *db, const struct digest *inquiry, bool misfiled);

/* Deletes those that ended before `horizon`. */
void holds_prune(struct db *db, uint64_t horizon);

/* The links of a borrower's newest `most` holds that counted at some time after `horizon`. */
struct span holds_links(struct db *db, struct arena *arena, const struct tag *tag, uint64_t horizon,
                        size_t most);

#endif
