/* A wallet's applications: to whom, what she allowed, what was asked, and what she is bound to. */
#ifndef OCTO_STORE_APPLICATIONS_H
#define OCTO_STORE_APPLICATIONS_H

#include "base/clock.h"
#include "store/db.h"
#include "wire/messages.h"

extern const struct db_table applications_tables[];

/* The charter's limit on repeats counts her consents over this long. */
#define REPEATS_PERIOD (365 * DAY)

struct application {
    struct digest inquiry;
    char originator[MAX_NAME_SIZE + 1];
    uint64_t applied, allowed;
    struct key tau_o;
    uint64_t asks, limit; /* 0 until a question is seen; the limit only if it is public */

    /* All zero until she consents. */
    uint64_t consented;
    struct digest ctx, claim;
    struct claim_secrets secrets;
};

bool applications_find(struct db *db, const struct digest *inquiry,
                       struct application *application);
void applications_keep(struct db *db, const struct application *application);

/* Oldest first. Returns how many. */
size_t applications_list(struct db *db, struct arena *arena, struct application **applications);

uint64_t applications_count_consents(struct db *db, const char *originator, uint64_t since);

/* The lenders on the roster of an inquiry of either kind that she has answered: names, each ending
 * in a NUL. */
void applications_keep_roster(struct db *db, const struct digest *inquiry, const char *originator,
                              struct span names);

/* The same for her answer to that originator before this one; empty if none is known. */
struct span applications_previous_roster(struct db *db, struct arena *arena,
                                         const struct digest *inquiry);

/* Deletes the applications of both kinds from before `horizon`, but no consent that was given after
 * `counted_since`, nor the last roster of any originator. */
void applications_prune(struct db *db, uint64_t horizon, uint64_t counted_since);

#endif
