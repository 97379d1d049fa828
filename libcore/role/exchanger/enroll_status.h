/* The state of the exchanger's home, for its operator to see and to tidy. */
#ifndef OCTO_ROLE_EXCHANGER_ENROLL_STATUS_H
#define OCTO_ROLE_EXCHANGER_ENROLL_STATUS_H

#include "store/home.h"
#include "store/inquiries.h"

struct open_inquiry_status {
    struct open_inquiry entry;
    const char *stage; /* "opened", "closed", "locked", "authorized" or "bundled" */
    bool live;
};

struct pool_status {
    const char *originator;
    uint64_t pieces[MAX_DIMENSIONS + 1]; /* of each type */
    uint64_t inquiries;                  /* that they serve, on average */
};

struct exchanger_status {
    uint64_t users, lenders;
    uint64_t newest_group_users;
    struct open_inquiry_status *inquiries; /* unexpired, oldest first */
    struct pool_status *pools;             /* one for each originator */
    size_t inquiry_count, pool_count;
};

/* The survey lasts as long as the home is open. */
bool exchanger_read_status(struct home *home, struct exchanger_status *status, struct error *err);

/* Opening an inquiry prunes too, so this matters only when none has been opened for a while. */
bool exchanger_prune(struct home *home, struct error *err);

/* For a home that has been put back from a backup, and so has forgotten what it did since: ends
 * every open inquiry, and discards all noise. */
bool exchanger_restored(struct home *home, struct error *err);

#endif
