/* From the bundle to the answer: the checks that the originator makes, and that an auditor who has
 * its evidence makes again. Call them in this order. */
#ifndef OCTO_INQUIRY_RESULT_CHECK_H
#define OCTO_INQUIRY_RESULT_CHECK_H

#include "inquiry/live_bundle.h"

/* The answer to a question. Only the members that it asks for are set. */
struct finding {
    uint64_t asks; /* 0 in a live inquiry */
    struct figure_question figures;
    uint64_t values[FIGURES]; /* of the figures that were opened */
    uint64_t limits[FIGURES];
    uint64_t over;    /* the set of figures that are over their limits */
    uint128 variance; /* in squared minor units, rounded half to even */
};

struct result_check {
    struct opened opened;
    /* Set these before result_check_claim(). */
    const struct key *tau_o;
    struct key ask_seeds[FIGURES];
    uint64_t private_limits[FIGURES];

    struct bundle_message bundle;
    struct digest bundle_hash;
    size_t responses; /* in the bundle */
    struct roster roster;
    struct items_message items; /* live */
    struct digest items_hash;
    struct roster reporting; /* live: those of the roster whose books count */
    struct digest claim_hash;
    struct question_message question;
    struct claimed claimed;
    struct scalar r_o;
    struct answer_message answer;
    struct digest answer_hash;
    struct finding finding;
};

/* Reads the bundle, and the roster that it names. */
bool result_read_bundle(struct step *step, struct result_check *checked);

/* For a live inquiry: opens the items and the question, and finds whose books count. A book counts
 * only if it is good for a time at most `max_age` seconds before the opening; 0 accepts any age. */
bool result_read_items(struct step *step, struct result_check *checked, uint64_t max_age);

/* Opens the claim that the bundle names, and checks its proof. */
bool result_check_claim(struct step *step, struct result_check *checked);

/* Requires that the claim is the sum of the commitments that the responses hold. In a live inquiry
 * it takes them from the items, and `contents` is not used. */
bool result_check_total(struct step *step, const struct result_check *checked,
                        const struct retrieved *contents);

/* Opens the question and the one answer, without examining the answer. */
bool result_open_answer(struct step *step, struct result_check *checked);

/* Checks the answer's proofs, and sets the finding. */
bool result_check_answer(struct step *step, struct result_check *checked);

#endif
