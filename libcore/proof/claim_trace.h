/* What the verifiers of the claim, and of the answers proved from it, tell an auditor. As in
 * crypto/trace.h, a NULL trace is ignored. */
#ifndef OCTO_PROOF_CLAIM_TRACE_H
#define OCTO_PROOF_CLAIM_TRACE_H

#include "proof/claim.h"

void trace_linear_challenge(const struct trace *trace, struct scalar e, bool has_shares);
void trace_linear_equation(const struct trace *trace, const struct equation *equation,
                           struct linear_cursor at, struct point A, struct scalar e_prime,
                           const struct scalar *z, bool holds);
void trace_claim_statement(const struct trace *trace, bool live);
void trace_live_total(const struct trace *trace, const struct claimed *claimed,
                      const struct point *C, size_t count, bool holds);
void trace_figure(const struct trace *trace, enum figure figure);
void trace_total(const struct trace *trace, const struct claimed *claimed, const struct point *C,
                 size_t count, struct scalar delta_r, struct scalar r_o, bool holds);
void trace_opening_statement(const struct trace *trace, enum figure figure);
void trace_opening_check(const struct trace *trace, struct point K, struct point G, uint64_t v,
                         struct scalar r, bool holds);
void trace_variance_statement(const struct trace *trace);
void trace_variance_check(const struct trace *trace, struct point K_sq, struct point F,
                          struct scalar L, uint128 V, struct scalar r, bool holds);
void trace_range_statement(const struct trace *trace);
void trace_range_gap(const struct trace *trace, struct point K_sum, const struct generator *G,
                     uint64_t t, const struct point *B, bool over, bool holds);
void trace_consistency_statement(const struct trace *trace, struct point K_sum,
                                 const struct point W_b[2]);

#endif
