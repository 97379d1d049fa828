/* An originator's secrets for each inquiry that it has begun. They are kept for good: a result can
 * be worked out again, with its evidence, long after the inquiry has expired. */
#ifndef OCTO_STORE_ASKED_H
#define OCTO_STORE_ASKED_H

#include "store/db.h"
#include "wire/messages.h"

extern const char asked_schema[];

struct asked {
    size_t key_index; /* in the home's list */
    char borrower[MAX_ID_SIZE + 1];
    uint64_t serial;
    struct key tau_o, query_seed, ask_seed;
    struct digest query;
    uint64_t asks;        /* 0 until the question is put */
    uint64_t limit;       /* for a comparison */
    struct digest answer; /* zero until one is examined */
};

bool asked_find(struct db *db, const struct digest *inquiry, struct asked *asked);
void asked_keep(struct db *db, const struct digest *inquiry, const struct asked *asked);

#endif
