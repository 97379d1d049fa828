/* A borrower's steps in an inquiry. What her wallet tells her stays with her: a refusal says little
 * more than that she declined. */
#ifndef OCTO_ROLE_BORROWER_STEPS_H
#define OCTO_ROLE_BORROWER_STEPS_H

#include "inquiry/record.h"
#include "role/borrower/review.h"
#include "store/applications.h"
#include "store/live_applications.h"

struct consent_options {
    uint64_t min_coverage; /* in millionths */
    uint64_t min_group;
    bool ignore_repeats;
};

/* Step 5: the claim and the consent, and the answer too if the question asks for figures. */
extern const struct step_kind step_consent;

struct claim_options {
    uint64_t min_coverage; /* in millionths, for each figure that is asked about */
    struct review *review; /* filled in, unless NULL, once the items have been examined */
};

/* For a live inquiry: checks the items, and writes the claim, and the answer too if the question
 * opens figures. In a look, where she has allowed nothing, it only stores the lenders' reports. */
extern const struct step_kind step_claim;

/* The answer to a comparison, once she has consented. It takes no options. */
extern const struct step_kind step_answer;

/* What the steps start from. */
struct received_inquiry {
    struct application application; /* whichever of the two kinds it is */
    struct live_application live;
    struct key tau_o;
    const struct digest *claim; /* in that application; zero until she has claimed */
    const struct claim_secrets *secrets;
    struct opened opened;
    struct question_message question;
};

/* Requires an unexpired challenge to one of her own applications, and the one that she is bound to
 * if she has consented. */
bool borrower_receive(struct step *step, struct received_inquiry *received);

/* Writes the answer, whose proofs the caller has made, and stores it. */
void borrower_write_answer(struct step *step, const struct received_inquiry *received,
                           struct answer_message *answer);

/* Writes again the claim or the consent, and perhaps the answer that went with it. */
bool borrower_repeat(struct step *step, enum frame_type product, bool with_answer);

/* Requires that the inquiry is about her own group, and that it is large enough. */
bool borrower_check_group(struct step *step, const struct challenge_message *challenge,
                          uint64_t min_group);

/* Stores the roster of an inquiry that she answers, and warns if lenders have left it since her
 * last answer to that originator. It does not look at her loans, so nobody who sees the warning
 * learns whom she owes. */
void borrower_note_roster(struct step *step, const struct opened *opened);

#endif
