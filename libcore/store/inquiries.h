/* The exchanger's open inquiries, their responses, and the id of every inquiry ever opened. */
#ifndef OCTO_STORE_INQUIRIES_H
#define OCTO_STORE_INQUIRIES_H

#include "store/db.h"
#include "wire/messages.h"

extern const struct db_table inquiries_tables[];

struct open_inquiry {
    struct digest id;
    char originator[MAX_NAME_SIZE + 1];
    uint64_t opened, expires;
    uint64_t lenders, answered;
};

/* What the exchanger keeps of the one consent. */
struct locked_consent {
    struct digest roster, claim;
    union {
        struct scalar delta_r_b;
        struct key kappa; /* all that a live inquiry keeps */
    };
};

bool inquiries_ever_opened(struct db *db, const struct digest *id);
void inquiries_open(struct db *db, const struct open_inquiry *inquiry);

/* Those that have not expired, oldest first. Returns how many. */
size_t inquiries_list(struct db *db, struct arena *arena, uint64_t now,
                      struct open_inquiry **inquiries);

/* How many of them are this originator's. */
uint64_t inquiries_count_of(struct db *db, const char *originator, uint64_t now);

void inquiries_lock_consent(struct db *db, const struct digest *id,
                            const struct locked_consent *consent);
bool inquiries_find_consent(struct db *db, const struct digest *id, struct locked_consent *consent);

/* An inquiry awaits a lender from when it could respond, until it does or is left out. */
void inquiries_await(struct db *db, const struct digest *id, const char *lender, uint64_t now);

/* For one lender, returning since when it was awaited, or 0 if it was not; and for all. */
uint64_t inquiries_end_wait(struct db *db, const struct digest *id, const char *lender);
void inquiries_end_waits(struct db *db, const struct digest *id);

/* How many unexpired inquiries have awaited this lender since before `since`. */
uint64_t inquiries_count_waiting(struct db *db, const char *lender, uint64_t since, uint64_t now);

/* The first response from a lender is the one that is kept: its ciphertexts or, in a live inquiry,
 * its seed and then its whole frame. */
void inquiries_keep_response(struct db *db, const struct digest *id, const char *lender,
                             struct span response);

/* False if this lender has not answered. `out`, unless NULL, gets the response's `size` bytes. */
bool inquiries_find_response(struct db *db, const struct digest *id, const char *lender,
                             uint8_t *out, size_t size);

/* The last time that the home was put back from a backup. */
struct restore {
    uint64_t time;   /* or 0 */
    uint64_t booted; /* clock_booted() at that time */
    enum restore_stage {
        RESTORE_OVER,    /* its time is settled */
        RESTORE_NOTED,   /* no live consent has come since */
        RESTORE_PAUSING, /* one has, and was refused */
    } stage;
};

struct restore inquiries_restore(struct db *db);
void inquiries_keep_restore(struct db *db, struct restore restore);
void inquiries_note_restore(struct db *db, uint64_t now);

/* Returns how many there were. */
uint64_t inquiries_drop_responses(struct db *db, const char *lender);

/* Once the bundle is out: wipes what would tell its responses from its noise. */
void inquiries_finish(struct db *db, const struct digest *id);

/* Forgets all but the ids of expired inquiries. */
void inquiries_prune(struct db *db, uint64_t now);

#endif
