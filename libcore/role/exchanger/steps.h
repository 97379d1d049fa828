/* The exchanger's three checks, and what all its steps share. */
#ifndef OCTO_ROLE_EXCHANGER_STEPS_H
#define OCTO_ROLE_EXCHANGER_STEPS_H

#include "inquiry/record.h"

struct open_options {
    const char *from; /* the member that must have made the query, or NULL for any */
};

/* Step 3: checks the query, and opens the inquiry with a roster and a challenge. */
extern const struct step_kind step_open;

/* Step 6: locks the one consent, and then publishes the table. */
extern const struct step_kind step_lock_consent;

/* Step 8: checks the match proof, and authorizes the inquiry. */
extern const struct step_kind step_authorize;

/* The one consent on offer. */
bool exchanger_sole_consent(struct step *step, const struct frame **consent);

/* For a live inquiry, in the transaction that opens it: checks the consent, locks it and writes the
 * table. */
bool exchanger_lock_live_consent(struct step *step, const struct opened *opened,
                                 const struct frame *consent);

/* For the later steps: requires an unexpired inquiry that this home opened, for an originator that
 * has not been revoked. It adds the roster and any closure to the inquiry's frames. */
bool exchanger_resume(struct step *step, struct opened *opened);

/* Fails: the originator has been revoked, or has new keys. */
bool not_a_member(struct step *step, const struct certificate_message *certificate);

struct envelope exchanger_signs(const struct step *step);

/* For what the exchanger signs outside an inquiry. */
struct envelope from_exchanger(const struct home *home);

/* Requires that a live consent of this date cannot have been used before the last restore. */
bool exchanger_check_pause(struct step *step, uint64_t date);

/* An after_rejection: stores the end of the pause that a refusal has named. */
void exchanger_keep_pause(struct step *step, bool relayed);

/* For the nightly prune: has the pause now, which spares a quiet consortium's next borrower. */
void exchanger_settle_restore(struct db *db, uint64_t now);

#endif
