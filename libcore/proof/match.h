/* The ciphertext c holds the table's value y at the slot that a valid query selects.
 *
 * This is a proof of roots.h, with a group for each dimension. The group has a branch for each line
 * of slots along that dimension, in the order of the lines' first slots: shape_match_length()
 * branches in all. For each line, cstar is the product over k of q_k^(y at the line's slot k),
 * where q_k runs through that dimension's sub-query, and u = cstar / c. So c holds a value that
 * shares each coordinate with the selected slot, and the table's values are distinct. Each q_k, and
 * c, must be a unit below N^2.
 *
 * The transcript, labelled "match proof", takes these fields after the scope: N; the number of
 * dimensions, then each side, as integers; all the q_k; c; the whole table; all the A_j. */
#ifndef OCTO_PROOF_MATCH_H
#define OCTO_PROOF_MATCH_H

#include "crypto/retrieval_query.h"
#include "proof/plaintext.h"
#include "proof/roots.h"

struct match_statement {
    const struct shape *shape;
    struct span query; /* shape_query_length() ciphertexts */
    struct span c;     /* one ciphertext */
    struct span table; /* USER_SECRET_SIZE bytes for each slot, big-endian */
};

/* The slots first, first + stride, ..., which go with the ciphertexts from q_query on. */
struct match_line {
    size_t dimension, length, first, stride, query;
};

/* False, with no proof, if the statement is malformed or c holds anything but the table's value at
 * the slot. Apart from that, constant time in the key and the secret. */
bool match_prove(struct arena *arena, const struct proof_scope *scope,
                 const struct paillier_secret *key, const struct match_statement *statement,
                 const struct query_secret *secret, struct root_proof *proof);

bool match_verify(const struct proof_scope *scope, const struct paillier_public *key,
                  const struct match_statement *statement, const struct root_proof *proof);

#endif
