/* The answer to "variance": V = L Q - X^2 for L lenders, and neither X nor Q. The variance is
 * V / L^2.
 *
 * F commits to X^2 over G_sq. K_sum holds X over another generator, so E carries X across. The
 * proof (see linear.h) has the label "proof/square", no context and one clause, with the
 * secrets (X, r_1, s_1, s_2):
 *
 *     K_sum = X G_sum + r_1 H        E = X G_sq + s_1 H        F = X E + s_2 H
 *
 * The verifier also requires L K_sq - F = V G_sq + r H. */
#ifndef OCTO_PROOF_VARIANCE_H
#define OCTO_PROOF_VARIANCE_H

#include "proof/claim.h"

enum {
    VARIANCE_NUMERATOR_SIZE = 16,
    VARIANCE_MOVES = 3,
    VARIANCE_RESPONSES = 4
};

struct variance {
    struct span bridge;        /* E, a point */
    struct span square;        /* F, a point */
    struct span numerator;     /* V: VARIANCE_NUMERATOR_SIZE bytes, big-endian */
    struct span blinding;      /* r, a scalar */
    struct linear_proof proof; /* VARIANCE_MOVES, no shares, VARIANCE_RESPONSES */
};

/* `lenders` is at most MAX_LENDERS, and no less than the number of loans. */
struct variance variance_prove(struct arena *arena, const struct proof_scope *scope,
                               const struct claim_secrets *secrets, uint64_t lenders);
bool variance_verify(const struct proof_scope *scope, const struct claimed *claimed,
                     uint64_t lenders, const struct variance *variance, uint128 *numerator);

#endif
