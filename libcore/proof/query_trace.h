/* What the verifiers of the validity, consent and match proofs tell an auditor. As in
 * crypto/trace.h, a NULL trace is ignored. */
#ifndef OCTO_PROOF_QUERY_TRACE_H
#define OCTO_PROOF_QUERY_TRACE_H

#include "proof/match.h"

void trace_roots_proof(const struct trace *trace, const struct paillier_public *key,
                       const struct root_proof *proof);
void trace_roots_challenge(const struct trace *trace, struct nums challenge, struct nums shares);
void trace_roots_shares(const struct trace *trace, size_t first, size_t count, bool holds);

/* A branch that holds, but not `exactly`, is off by a factor of small order. */
void trace_roots_branch(const struct trace *trace, size_t j, bool holds, bool exactly);

void trace_validity_statement(const struct trace *trace, const struct paillier_public *key,
                              struct span query);

/* u_j is the product of `count` ciphertexts from q_first on, over 1 + N if `shifted`. */
void trace_validity_branch(const struct trace *trace, struct nums u, size_t j, size_t first,
                           size_t count, bool shifted);

void trace_plaintext_statement(const struct trace *trace, const struct paillier_public *key,
                               struct span c, const struct plaintext_proof *proof);
void trace_plaintext_check(const struct trace *trace, struct nums e, struct nums w, bool holds);
void trace_match_statement(const struct trace *trace, const struct paillier_public *key,
                           const struct match_statement *statement);
void trace_match_table(const struct trace *trace, struct nums y);
void trace_match_line(const struct trace *trace, size_t j, struct match_line line,
                      struct nums cstar, struct nums u);

#endif
