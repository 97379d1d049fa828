/* Every secret and name that the protocol derives from another. */
#ifndef OCTO_INQUIRY_DERIVE_H
#define OCTO_INQUIRY_DERIVE_H

#include "wire/messages.h"

/* From the exchanger's lasting secret. */
void derive_directory_key(struct key *out, const struct key *lasting);
void derive_tau_e(struct key *out, const struct key *lasting, uint64_t serial, uint64_t generation);
void derive_vacant_y(uint8_t (*out)[USER_SECRET_SIZE], const struct key *lasting,
                     const struct digest *ctx, uint64_t slot);

/* From a lender's. */
void derive_tau_i(struct key *out, const struct key *lasting, const struct tag *tag);

/* What a user proves that she knows. */
void derive_y(uint8_t (*out)[USER_SECRET_SIZE], const struct key *tau_e, const struct digest *ctx);

/* The r of a lender's commitment to a balance. */
struct scalar derive_blinding(const struct key *tau_i, const struct digest *ctx, uint64_t balance);

/* Only borrower and originator know the token, until her consent shows it to the exchanger. */
void derive_token(struct key *out, const struct key *tau_o);
struct digest derive_inquiry_from_token(const char *originator, const struct key *token);
struct digest derive_inquiry(const char *originator, const struct key *tau_o);

/* A live inquiry's, none of which shares a label with those above. */

void derive_live_tau_o(struct key *out, const struct key *link);
void derive_live_token(struct key *out, const struct key *tau_o);
struct digest derive_live_inquiry_from_token(const char *originator, const struct key *token);
struct digest derive_live_inquiry(const char *originator, const struct key *tau_o);

/* She consents before there is a challenge, so y depends on the id and the consent's date. */
void derive_live_y(uint8_t (*out)[USER_SECRET_SIZE], const struct key *tau_e,
                   const struct digest *inquiry, uint64_t date);
void derive_live_vacant_y(uint8_t (*out)[USER_SECRET_SIZE], const struct key *lasting,
                          const struct digest *ctx, uint64_t slot);

struct digest derive_kappa_hash(const struct key *kappa);

/* Encrypts or decrypts a bundle's seeds. */
void seeds_cipher(struct key *seeds, size_t count, const struct key *kappa,
                  const struct digest *ctx);

/* What stands for the inquiry's id in the hashes of the proofs that both kinds share; and in all
 * those of one figure's comparison. */
struct digest derive_live_scope(const struct digest *inquiry);
struct digest derive_figure_scope(const struct digest *inquiry, enum figure figure);

/* With one seed for all, a known limit would give the others away. */
void derive_ask_seed(struct key *out, const struct key *seed, enum figure figure);

#endif
