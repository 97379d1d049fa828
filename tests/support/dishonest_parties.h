/* Steps that a dishonest originator or borrower takes in place of the honest ones. Each takes a
 * struct dishonesty as its options, and uses no home but its own. */
#ifndef OCTO_TESTS_DISHONEST_PARTIES_H
#define OCTO_TESTS_DISHONEST_PARTIES_H

#include "inquiry/step.h"

struct dishonesty {
    const char *how;
    uint64_t amount;
    uint64_t circuits;       /* bit i stands for circuit i */
    const struct keys *user; /* whose secret the borrower uses */
};

/* A query whose first plaintexts are the digits of `how`, with the best proof that it allows. The
 * other dimensions select their first coordinate. */
bool dishonest_query(struct step *step);

/* For a sum: a consent from the secret of `user`, to a claim with `amount` moved from K_sum to
 * K_count, and the answer that goes with it. */
bool dishonest_consent(struct step *step);

/* The best match proof that there is, whoever consented. */
bool dishonest_match(struct step *step);

/* If `how` is "total", an answer worked out as if she owed `amount`: for a variance, with the
 * square of that. Else a private answer in which `circuits` are "inverted", or have one branch of
 * the transfer for the limit's lowest bit "spoiled". */
bool dishonest_answer(struct step *step);

/* Writes a line for each circuit of a private answer: "seed", "key", or "seed key". */
bool dishonest_pry(struct step *step);

#endif
