/* The answer to "sum" or "count": the value v and blinding r of K_sum or K_count. The verifier
 * requires K = v G + r H, over that commitment's generator. Nothing is hashed. */
#ifndef OCTO_PROOF_OPENING_H
#define OCTO_PROOF_OPENING_H

#include "proof/claim.h"

enum {
    OPENING_VALUE_SIZE = 8
};

struct opening {
    struct span value;    /* OPENING_VALUE_SIZE bytes, big-endian */
    struct span blinding; /* a scalar */
};

/* A statement inquiry has only FIGURE_SUM and FIGURE_COUNT. */
struct opening opening_prove(struct arena *arena, const struct claim_secrets *secrets,
                             enum figure figure);
bool opening_verify(const struct proof_scope *scope, const struct claimed *claimed,
                    enum figure figure, const struct opening *opening, uint64_t *value);

#endif
