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

#endif
