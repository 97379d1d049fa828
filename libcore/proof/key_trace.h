/* What the verifiers of the modulus, factor and parameter proofs tell an auditor. As in
 * crypto/trace.h, a NULL trace is ignored. */
#ifndef OCTO_PROOF_KEY_TRACE_H
#define OCTO_PROOF_KEY_TRACE_H

#include "proof/factors.h"
#include "proof/modulus.h"

/* The factor proof's signed numbers. */
struct factor_answers {
    mpz_srcptr e, z_1, z_2, w_1, w_2, v;
};

void trace_modulus_statement(const struct trace *trace, const struct paillier_public *key,
                             const struct modulus_proof *proof);
void trace_modulus_challenges(const struct trace *trace, struct nums y, struct nums a,
                              struct nums b, bool composite, bool jacobi_is_minus_1);
void trace_modulus_round(const struct trace *trace, size_t i, bool z_is_root, bool x_is_root);
void trace_factors_statement(const struct trace *trace, const struct paillier_public *key);
void trace_factors_commitments(const struct trace *trace, const struct paillier_public *M,
                               struct nums S, struct nums T, const struct factor_proof *proof);
void trace_factors_checks(const struct trace *trace, const struct paillier_public *key,
                          const struct factor_answers *answers, const struct factor_checks *holds);
void trace_parameters_statement(const struct trace *trace, const struct ring_pedersen *parameters,
                                const struct parameter_proof *proof);
void trace_parameters_challenges(const struct trace *trace, struct nums e);
void trace_parameters_round(const struct trace *trace, size_t i, bool holds);

#endif
