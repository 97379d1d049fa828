/* Openings show what responses hold to someone who has only the public key.
 *
 * The checker encrypts each content again, from the inside out (see retrieval.h), and must arrive
 * at the response. Type 0 starts from E(value; r) at layer 1, and type t from 2^(t-1) encryptions
 * of zero at layer t. Each further layer encrypts the digits of the one below. The checker requires
 * a type of at most s; a value that is zero exactly when the type is not; randomness that is a unit
 * below N in the layers that exist; and zeros in those that do not. */
#ifndef OCTO_CRYPTO_RETRIEVAL_EVIDENCE_H
#define OCTO_CRYPTO_RETRIEVAL_EVIDENCE_H

#include "crypto/retrieval.h"
#include "crypto/trace.h"

/* One item of each column for each response. */
struct openings {
    struct span types;      /* 1 byte */
    struct span values;     /* retrieval_value_size() bytes */
    struct span randomness; /* retrieval_tree_length() numbers of `size` bytes, layer 1's first */
};

/* Fills in one of `out` for each response. `trace` may be NULL. */
bool openings_verify(const struct trace *trace, const struct paillier_public *key,
                     const struct retrieval *retrieval, struct span responses,
                     const struct openings *openings, struct retrieved *out);

#endif
