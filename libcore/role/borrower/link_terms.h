/* Holding an inquiry to the invitation that she allowed. */
#ifndef OCTO_ROLE_BORROWER_LINK_TERMS_H
#define OCTO_ROLE_BORROWER_LINK_TERMS_H

#include "role/borrower/steps.h"
#include "store/invitations.h"

/* Requires the invitation's own certificate, question, public limits and hold, once the items are
 * bound, and raises `*coverage` to its least. An application that had no invitation passes. */
bool link_check_terms(struct step *step, const struct received_inquiry *received,
                      uint64_t *coverage);

/* The stored invitation's hash and terms. */
bool link_stored_terms(struct step *step, const struct allowed_invitation *allowed,
                       struct digest *hash, struct invitation_message *terms);

#endif
