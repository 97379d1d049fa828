/* An originator's secrets for each inquiry that it has begun. Until they are pruned, a result
 * can be worked out again, with its evidence, though the inquiry has expired. */
#ifndef OCTO_STORE_OWN_INQUIRIES_H
#define OCTO_STORE_OWN_INQUIRIES_H

#include "store/db.h"
#include "wire/messages.h"

extern const struct db_table own_inquiries_tables[];

struct own_inquiry {
    size_t key_index; /* in the home's list */
    char borrower[MAX_ID_SIZE + 1];
    uint64_t serial;
    struct key tau_o, query_seed, ask_seed;
    struct digest query;
    uint64_t asks;        /* 0 until the question is put */
    uint64_t limit;       /* for a comparison */
    struct digest answer; /* zero until one is examined */

    /* A live inquiry has these, and neither `asks` nor `limit`. */
    bool live;
    struct tag tag;
    struct key link;
    struct allowance allowed; /* but for the largest hold */
    uint64_t hold, hold_instalment;
    bool instalment_known;
    uint64_t hold_life; /* seconds for which it may wait for a result, or 0 for no limit */
    struct figure_question question; /* empty until it is put */
    uint64_t limits[FIGURES];
    struct digest items; /* zero until the responses are decrypted */
    bool begun_before_restore;
    bool gives_pass; /* `tag` is known to be that of the person whose identity was checked */
};

bool own_inquiries_find(struct db *db, const struct digest *inquiry, struct own_inquiry *own);
void own_inquiries_keep(struct db *db, const struct digest *inquiry, const struct own_inquiry *own);

/* How many ids begin with these hexadecimal digits, pruned ones included. */
uint64_t own_inquiries_count_like(struct db *db, const char *digits);

/* Whether the inquiry serves the case of this name. With `may_bind`, one that has no case yet takes
 * this one, and never another. */
bool own_inquiries_in_case(struct db *db, const struct digest *inquiry, const char *name,
                           bool may_bind);

/* Marks every live inquiry so far as begun before a restore. */
void own_inquiries_note_restore(struct db *db);

/* Deletes all but the id of each inquiry that was here before `horizon`, unless it has a hold or a
 * stored output. An inquiry has no date of its own, so its age counts from the first call that
 * sees it. */
void own_inquiries_prune(struct db *db, uint64_t now, uint64_t horizon);

/* For an inquiry that own_inquiries_find() does not find: whether it was once here. */
bool own_inquiries_pruned(struct db *db, const struct digest *inquiry);

#endif
