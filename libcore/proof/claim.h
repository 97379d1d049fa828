/* The borrower's claim: commitments to her total X, her count of loans n and her sum of squares Q.
 *
 *     K_sum = X G_sum + r_1 H      K_count = n G_count + r_2 H      K_sq = Q G_sq + r_3 H
 *
 * Only their sum is compared with the lenders' commitments, so she proves that each opens over its
 * own generator and H alone: otherwise she could move value from one to another.
 *
 * The proof (see linear.h) has the label "proof/claim", no context, and those three equations as
 * three clauses, each with the secrets (value, blinding).
 *
 * In a live inquiry the parts are the four figures instead, each over its own generator. */
#ifndef OCTO_PROOF_CLAIM_H
#define OCTO_PROOF_CLAIM_H

#include "proof/linear.h"

/* The three parts of a claim, in their order everywhere. */
enum claim_part {
    CLAIM_SUM,
    CLAIM_COUNT,
    CLAIM_SQUARES,
    CLAIM_PARTS
};

enum {
    CLAIM_MOVES = CLAIM_PARTS,
    CLAIM_RESPONSES = 2 * CLAIM_PARTS,
    LIVE_CLAIM_MOVES = FIGURES,
    LIVE_CLAIM_RESPONSES = 2 * FIGURES
};

#define CLAIM_FIELD(id, name, ...) struct span k_##name;
struct claim {
    FIGURE_ROWS(CLAIM_FIELD)   /* a point each; a statement inquiry has only k_sum and k_count */
    struct span k_sq;          /* only a statement inquiry has it */
    struct linear_proof proof; /* CLAIM_MOVES, no shares, CLAIM_RESPONSES */
};

/* What the borrower knows: by part, or in a live inquiry by figure. */
struct claim_secrets {
    uint128 values[FIGURES];          /* X, n, Q */
    struct scalar blindings[FIGURES]; /* r_1, r_2, r_3 */
};

/* What a verifier knows once the claim's proof has held. */
struct claimed {
    struct point commitments[FIGURES];
};

/* Starts with no loans. Blinding i (from 0) is PRF(seed; "claim/blinding", i), so the same seed and
 * balances give the same commitments in a later run. A seed serves one claim. */
void claim_start(struct claim_secrets *secrets, const struct key *seed);

/* Adds one lender's balance. Zero is no loan, and changes nothing. */
void claim_add(struct claim_secrets *secrets, uint64_t balance);

/* r_1 + r_2 + r_3 */
struct scalar claim_blinding(const struct claim_secrets *secrets);

/* For a live inquiry. The blindings are random, but for adding up to `blinding`. */
void claim_of_figures(struct claim_secrets *secrets, const uint64_t totals[FIGURES],
                      struct scalar blinding);

/* K_sum in either kind of inquiry, or the commitment to another figure in a live one; declassified.
 */
struct point figure_commitment(const struct claim_secrets *secrets, enum figure figure);

const struct generator *claim_generator(enum claim_part part);

/* One of the three commitments, declassified. */
struct point claim_commitment(const struct claim_secrets *secrets, enum claim_part part);

struct claim claim_prove(struct arena *arena, const struct proof_scope *scope,
                         const struct claim_secrets *secrets);
bool claim_verify(const struct proof_scope *scope, const struct claim *claim, struct claimed *out);

/* Whether K_sum + K_count + K_sq = (the sum of the bundle's C) + (delta_r + r_o) H. */
bool claim_matches(const struct proof_scope *scope, const struct claimed *claimed,
                   const struct point *C, size_t count, struct scalar delta_r, struct scalar r_o);

/* Whether K_sum + K_count + K_instalment + K_arrears = the sum of the items' commitments. */
bool claim_matches_items(const struct proof_scope *scope, const struct claimed *claimed,
                         const struct point *C, size_t count);

#endif
