/* A query is valid: each ciphertext q_k holds 0 or 1, and each dimension's product holds 1.
 *
 * This is a proof of roots.h. With nq ciphertexts, counted from 0 across the dimensions, group
 * k < nq has two branches, u_2k = q_k and u_(2k+1) = q_k / (1 + N). Then dimension i, counted from
 * 1, has a group of one branch: u_(2nq+i-1) is the product of its q_k, over 1 + N. Each q_k must be
 * a unit below N^2.
 *
 * The transcript, labelled "validity proof", takes these fields after the scope: N; the number
 * of dimensions, then each side, as integers; all the q_k; all the A_j. */
#ifndef OCTO_PROOF_VALIDITY_H
#define OCTO_PROOF_VALIDITY_H

#include "crypto/retrieval_query.h"
#include "proof/roots.h"

static inline size_t validity_branches(const struct shape *shape)
{
    return 2 * shape_query_length(shape) + shape->dimensions;
}

/* `query` is what query_make() gave for this secret. Constant time in the key and the secret. */
struct root_proof validity_prove(struct arena *arena, const struct proof_scope *scope,
                                 const struct paillier_secret *key, const struct shape *shape,
                                 const struct query_secret *secret, struct span query);

bool validity_verify(const struct proof_scope *scope, const struct paillier_public *key,
                     const struct shape *shape, struct span query, const struct root_proof *proof);

#endif
