/* The public record of an inquiry: its frames, read and checked against those that cite them.
 * Every party, and an auditor, reads them through these functions. */
#ifndef OCTO_INQUIRY_RECORD_H
#define OCTO_INQUIRY_RECORD_H

#include "inquiry/step.h"

/* An originator, as its certificate has it. */
struct originator {
    struct digest hash; /* the certificate's */
    struct certificate_message certificate;
    struct paillier_public key;
};

/* An inquiry that the exchanger has opened. */
struct opened {
    struct digest ctx;
    struct challenge_message challenge;
    struct originator originator;
};

bool record_certificate(struct step *step, const struct frame *frame,
                        struct originator *originator);
bool record_originator(struct step *step, const struct digest *hash, struct originator *originator);

/* Reads the clear fields of a frame that the originator must have signed. */
bool record_from_originator(struct step *step, const struct originator *originator,
                            const struct frame *frame, struct message message);

/* The challenge alone; with the originator; and with the expiry checked too. */
bool record_challenge(struct step *step, struct opened *opened);
bool record_opened(struct step *step, struct opened *opened);
bool record_opened_unexpired(struct step *step, struct opened *opened);

/* Requires that now is after the opening; and also before the expiry. */
bool record_not_postdated(struct step *step, const struct opened *opened);
bool record_unexpired(struct step *step, const struct opened *opened);

/* Requires that the group has as many users as the borrower will hide among. The failure is for
 * both her and the originator to read, and does not give her number. */
bool record_check_group(struct step *step, const struct challenge_message *challenge,
                        uint64_t min_group);

/* Requires that a frame's ctx is this inquiry's. */
bool record_names_ctx(struct step *step, const struct opened *opened, const struct frame *frame,
                      const struct digest *ctx);

/* The inquiry's one frame of a type that the exchanger signs, and whose first field is ctx. */
bool record_from_exchanger(struct step *step, const struct opened *opened, struct message message,
                           struct digest *hash);

/* Requires that a hash in one frame is that of the frame which it should cite. */
bool record_link(struct step *step, enum frame_type from, const struct digest *cited,
                 enum frame_type to, const struct digest *hash);

bool record_query(struct step *step, const struct opened *opened, struct query_message *query);
bool record_question(struct step *step, const struct opened *opened, const struct key *tau_o,
                     struct question_message *question);

/* In its place for a look, whose live question must be empty. */
bool record_no_question(struct step *step, const struct opened *opened, const struct key *tau_o,
                        struct question_message *question);

/* A question of either kind that record_question() has accepted, figure by figure. A statement
 * inquiry's variance is no figure. */
struct figure_question question_of(const struct question_message *question);
uint64_t question_public_limit(const struct question_message *question, enum figure figure);
struct private_ask question_private_ask(const struct question_message *question,
                                        enum figure figure);

/* The proofs that the exchanger checks, and anyone may check again. */

bool record_check_validity(struct step *step, const struct originator *originator,
                           const struct frame *query_frame, const struct frame *validity_frame);
bool record_check_consent(struct step *step, const struct opened *opened,
                          const struct table_message *table);
bool record_check_match(struct step *step, const struct opened *opened,
                        const struct table_message *table, const struct digest *table_hash,
                        const struct frame *match_frame);

/* What each proof is bound to, for its prover and its verifier alike. */
const struct proof_scope *validity_scope(const struct step *step, const struct public_key *prover,
                                         const struct digest *query);
const struct proof_scope *consent_scope(const struct step *step, const struct opened *opened,
                                        const struct digest *roster, const struct digest *claim);
const struct proof_scope *live_consent_scope(const struct step *step,
                                             const struct digest *certificate, uint64_t date,
                                             const struct digest *kappa_hash);
const struct proof_scope *match_scope(const struct step *step, const struct opened *opened,
                                      const struct digest *table);
/* For a live inquiry, `roster` is the hash of the items. */
const struct proof_scope *claim_scope(const struct step *step, const struct opened *opened,
                                      const struct digest *roster);
const struct proof_scope *answer_scope(const struct step *step, const struct opened *opened,
                                       const struct digest *claim);

#endif
