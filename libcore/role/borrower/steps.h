/* A borrower's steps in an inquiry. What her wallet tells her stays with her: a refusal says little
 * more than that she declined. */
#ifndef OCTO_ROLE_BORROWER_STEPS_H
#define OCTO_ROLE_BORROWER_STEPS_H

#include "inquiry/record.h"
#include "store/applications.h"

struct consent_options {
    uint64_t min_coverage; /* in millionths */
    uint64_t min_group;
    bool ignore_repeats;
};

/* Step 5: the claim and the consent, and the answer too if the question asks for figures. */
extern const struct step_kind step_consent;

/* The answer to a comparison, once she has consented. It takes no options. */
extern const struct step_kind step_answer;

/* What both steps start from. */
struct received_inquiry {
    struct application application;
    struct opened opened;
    struct question_message question;
};

/* Requires an unexpired challenge to one of her own applications, and the one that she is bound to
 * if she has consented. */
bool borrower_receive(struct step *step, struct received_inquiry *received);

/* Writes the answer, whose proofs the caller has made, and stores it. */
void borrower_write_answer(struct step *step, const struct received_inquiry *received,
                           struct answer_message *answer);

#endif
