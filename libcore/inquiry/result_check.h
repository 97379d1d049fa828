/* From the bundle to the answer: the checks that the originator makes, and that an auditor who has
 * its evidence makes again. Call them in this order. */
#ifndef OCTO_INQUIRY_RESULT_CHECK_H
#define OCTO_INQUIRY_RESULT_CHECK_H

#include "inquiry/roster.h"

/* The answer to a question. Only the members that `asks` names are set. */
struct finding {
    uint64_t asks;
    uint64_t sum, count;
    uint128 variance; /* in squared minor units, rounded half to even */
    uint64_t limit;
    bool over_limit;
};

struct result_check {
    struct opened opened;
    const struct key *tau_o, *ask_seed; /* set these and the limit before result_check_claim() */
    uint64_t private_limit;

    struct bundle_message bundle;
    struct digest bundle_hash;
    size_t responses; /* in the bundle */
    struct roster roster;
    struct question_message question;
    struct claimed claimed;
    struct scalar r_o;
    struct answer_message answer;
    struct digest answer_hash;
    struct finding finding;
};

/* Reads the bundle, and the roster that it names. */
bool result_read_bundle(struct step *step, struct result_check *checked);

/* Opens the claim that the bundle names, and checks its proof. */
bool result_check_claim(struct step *step, struct result_check *checked);

/* Requires that the claim is the sum of the commitments that the responses hold. */
bool result_check_total(struct step *step, const struct result_check *checked,
                        const struct retrieved *contents);

/* Opens the question and the one answer, without examining the answer. */
bool result_open_answer(struct step *step, struct result_check *checked);

/* Checks the answer's proofs, and sets the finding. */
bool result_check_answer(struct step *step, struct result_check *checked);

#endif
