/* The state of the exchanger's home, for its operator to see and to tidy. */
#ifndef OCTO_ROLE_SURVEY_H
#define OCTO_ROLE_SURVEY_H

#include "store/home.h"
#include "store/inquiries.h"

struct surveyed_inquiry {
    struct open_inquiry entry;
    const char *stage; /* "opened", "closed", "consented", "authorized" or "bundled" */
};

struct surveyed_pool {
    const char *originator;
    uint64_t pieces[MAX_DIMENSIONS + 1]; /* of each type */
    uint64_t inquiries;                  /* that they serve, on average */
};

struct survey {
    uint64_t users, lenders;
    struct surveyed_inquiry *inquiries; /* unexpired, oldest first */
    struct surveyed_pool *pools;        /* one for each originator */
    size_t inquiry_count, pool_count;
};

/* The survey lasts as long as the home is open. */
bool survey_take(struct home *home, struct survey *survey, struct error *err);

/* Opening an inquiry prunes too, so this matters only when none has been opened for a while. */
bool survey_prune(struct home *home, struct error *err);

/* For a home that has been put back from a backup, and so has forgotten what it did since: ends
 * every open inquiry, and discards all noise. */
bool survey_restored(struct home *home, struct error *err);

#endif
