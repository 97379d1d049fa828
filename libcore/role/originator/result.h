/* Step 10: the originator decrypts the bundle, and learns the answer if the claim matches it. */
#ifndef OCTO_ROLE_ORIGINATOR_RESULT_H
#define OCTO_ROLE_ORIGINATOR_RESULT_H

#include "inquiry/result_check.h"

struct id;

struct result_options {
    uint64_t min_coverage; /* in millionths */
    bool evidence;         /* write the inquiry's frames and an evidence frame */

    /* What the inquiry must be. NULL or 0 accepts any. */
    const struct id *applicant;
    const char *inquiry;    /* its id, or the first digits */
    uint64_t opened_within; /* seconds */

    /* For a live inquiry. */
    uint64_t max_age; /* of a book that counts, in seconds; 0 accepts any */
    bool keep_hold;   /* even if a figure is over its limit */

    /* Set by the step, in its arena: as far as the inquiry got. It counts no responses until the
     * bundle has been read. The finding counts only if the step succeeded. */
    const struct result_check *checked;
};

extern const struct step_kind step_result;

/* The id on the applicant's card, or NULL if this home did not begin the inquiry. */
const char *result_borrower(const struct step *step);

/* What has become of the inquiry's hold, or NULL if it placed none here. */
const char *result_hold_state(const struct step *step);

#endif
