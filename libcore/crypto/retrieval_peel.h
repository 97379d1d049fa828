/* The originator's decryption of responses. Constant time in the key; the types become public.
 *
 * `responses` is whole responses, one after another. Both functions are false if any is malformed:
 * a ciphertext at some layer is out of range or no unit (as in a layer that is partly zero), the
 * type is above s, or the innermost plaintext is longer than a value. */
#ifndef OCTO_CRYPTO_RETRIEVAL_PEEL_H
#define OCTO_CRYPTO_RETRIEVAL_PEEL_H

#include "crypto/paillier_secret.h"
#include "crypto/retrieval_evidence.h"

/* Fills in one of `out` for each response. It finds the innermost plaintext mod p only, so whether
 * it fails must not be shown to anyone who is free to craft responses. */
bool retrieval_peel(const struct paillier_secret *key, const struct retrieval *retrieval,
                    struct span responses, struct retrieved *out);

/* The openings that retrieval_evidence.h describes, at about twice the cost. */
bool retrieval_open(struct arena *arena, const struct paillier_secret *key,
                    const struct retrieval *retrieval, struct span responses, struct openings *out);

#endif
