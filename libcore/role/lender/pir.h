/* A lender's step in an inquiry. */
#ifndef OCTO_ROLE_LENDER_PIR_H
#define OCTO_ROLE_LENDER_PIR_H

#include "inquiry/item.h"
#include "inquiry/record.h"
#include "store/members_keys.h"

struct respond_options {
    uint64_t max_age; /* of the last ledger, in seconds; 0 accepts any book */
    bool warned;      /* set by the step, so that a batch warns once of a book with no import */
};

/* Step 4. */
extern const struct step_kind step_respond;

/* The entries of a response. Each returns how many there are. */

/* A commitment for each borrower of the group who owed something when the inquiry was opened. */
size_t commit_to_balances(struct step *step, const struct opened *opened, const struct key *lasting,
                          struct retrieval_entry **out);

/* An item for each borrower of the group who has owed something since then. `members_key` is NULL
 * unless the lender is on passes. */
size_t make_items(struct step *step, const struct opened *opened, const struct key *lasting,
                  const struct members_key *members_key, struct item_origin origin,
                  struct retrieval_entry **out);

#endif
