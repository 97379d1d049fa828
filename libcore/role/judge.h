/* From the bundle to the answer: the checks that the originator makes, and that an auditor who has
 * its evidence makes again. Call them in this order. */
#ifndef OCTO_ROLE_JUDGE_H
#define OCTO_ROLE_JUDGE_H

#include "role/roster.h"

/* The answer to a question. Only the members that `asks` names are set. */
struct finding {
    uint64_t asks;
    uint64_t sum, count;
    uint128 variance; /* in squared minor units, rounded half to even */
    uint64_t limit;
    bool over_limit;
};

struct trial {
    struct opened opened;
    const struct key *tau_o, *ask_seed; /* set these and the limit before judge_claim() */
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
bool judge_bundle(struct step *step, struct trial *trial);

/* Opens the claim that the bundle names, and checks its proof. */
bool judge_claim(struct step *step, struct trial *trial);

/* Requires that the claim is the sum of the commitments that the responses hold. */
bool judge_consistency(struct step *step, const struct trial *trial,
                       const struct retrieved *contents);

/* Opens the question and the one answer, without examining the answer. */
bool judge_open_answer(struct step *step, struct trial *trial);

/* Checks the answer's proofs, and sets the finding. */
bool judge_answer(struct step *step, struct trial *trial);

#endif
