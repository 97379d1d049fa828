/* The proof that a pass is the right one for its key. With k secret, it is one clause:
 *
 *     K    = k H
 *     pass = k P
 *
 * So K and her point P leave the originator no choice of pass. */
#ifndef OCTO_PROOF_PASS_H
#define OCTO_PROOF_PASS_H

#include "proof/linear.h"

enum {
    MAX_MEMBERS_KEYS = 2, /* that a member holds, and so the most passes that it gives */
    PASS_MOVES = 2,
    PASS_RESPONSES = 1
};

struct proven_pass {
    struct span K, pass;
    struct linear_proof proof;
};

struct proven_pass pass_prove(struct arena *arena, const struct proof_scope *scope,
                              const struct scalar *k, struct point P);

/* Gives the two points if the proof holds. */
bool pass_verify(const struct proof_scope *scope, const struct proven_pass *proven, struct point P,
                 struct point *K, struct point *pass);

#endif
