/* The answer to a public limit t: on which side of it X lies, and a proof that the gap has 64 bits.
 *
 * The gap is t - X if the side is 0 (within) and X - t - 1 if it is 1 (over). For each of its bits,
 * lowest first, the prover sends B_j = b_j G_sum + s_j H. The verifier requires
 *
 *     sum of 2^j B_j = t G_sum - K_sum  (within)    or    K_sum - (t + 1) G_sum  (over)
 *
 * The proof (see linear.h) has the label "proof/range", the context (K_sum, t in eight bytes, the
 * side's byte) and for each bit a clause with the secret s_j and two branches:
 *
 *     B_j = s_j H        or        B_j - G_sum = s_j H
 *
 * In a live inquiry, the commitment and the generator of the scope's figure take the places of
 * K_sum and G_sum. */
#ifndef OCTO_PROOF_RANGE_H
#define OCTO_PROOF_RANGE_H

#include "proof/claim.h"

enum {
    RANGE_SIDE_SIZE = 1,
    RANGE_BITS = 64,
    RANGE_MOVES = 2 * RANGE_BITS,
    RANGE_SHARES = RANGE_BITS,
    RANGE_RESPONSES = 2 * RANGE_BITS
};

struct range {
    struct span side;          /* RANGE_SIDE_SIZE byte: 0 or 1 */
    struct span bits;          /* RANGE_BITS points */
    struct linear_proof proof; /* RANGE_MOVES, RANGE_SHARES, RANGE_RESPONSES */
};

struct range range_prove(struct arena *arena, const struct proof_scope *scope,
                         const struct claim_secrets *secrets, uint64_t t);
bool range_verify(const struct proof_scope *scope, const struct claimed *claimed, uint64_t t,
                  const struct range *range, bool *over);

#endif
