/* The bits of X, encrypted under a key W whose secret the prover may know, and a proof that they
 * are the bits of the value in K_sum. The garbled circuits take their input from these.
 *
 * For each bit, lowest first, (U_j, V_j) = (rho_j H, rho_j W + X_j G_sum). The proof (see
 * linear.h) has the label "proof/consistency" and the context (K_sum, W_0, W_1), where
 * W = W_0 + W_1: were the halves left out, the originator could choose others, and rewrite the
 * answer that it shows to an auditor. For each bit the proof has a clause with the secret rho_j and
 * two branches, b = 0 and b = 1:
 *
 *     U_j = rho_j H        V_j - b G_sum = rho_j W
 *
 * A last clause has the secrets (rho, r_1), where rho is the sum of 2^j rho_j:
 *
 *     sum of 2^j U_j = rho H        K_sum - sum of 2^j V_j = rho (-W) + r_1 H
 *
 * The equations for U pin the randomness down. Without them, a W that is a multiple of G_sum would
 * let V_j pass for any value.
 *
 * In a live inquiry, the commitment and the generator of the scope's figure take the places of
 * K_sum and G_sum. */
#ifndef OCTO_PROOF_CONSISTENCY_H
#define OCTO_PROOF_CONSISTENCY_H

#include "proof/claim.h"

enum {
    AMOUNT_BITS = 64,
    CONSISTENCY_MOVES = 4 * AMOUNT_BITS + 2,
    CONSISTENCY_SHARES = AMOUNT_BITS,
    CONSISTENCY_RESPONSES = 2 * AMOUNT_BITS + 2
};

struct consistency {
    struct span u, v;          /* AMOUNT_BITS points each */
    struct linear_proof proof; /* CONSISTENCY_MOVES, CONSISTENCY_SHARES, CONSISTENCY_RESPONSES */
};

struct encrypted_bits {
    struct elements U, V; /* AMOUNT_BITS each */
};

/* Encrypts under W = (w_0 + w_1) H, with the given rho_j. */
struct consistency consistency_prove(struct arena *arena, const struct proof_scope *scope,
                                     const struct claim_secrets *secrets,
                                     const struct scalar w_b[2],
                                     const struct scalar rho[AMOUNT_BITS]);
bool consistency_verify(struct arena *arena, const struct proof_scope *scope,
                        const struct claimed *claimed, const struct point W_b[2],
                        const struct consistency *consistency, struct encrypted_bits *out);

/* The value, if w is the key's secret. It takes the same time if w is not. */
uint64_t consistency_decrypt(const struct encrypted_bits *bits, struct scalar w);

#endif
