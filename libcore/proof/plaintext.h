/* The consent proof: the borrower knows what her ciphertext c = E(y; r) holds.
 *
 * She sends A = E(x; v) for uniform x and v, and answers the challenge e with w = x + ey mod N and
 * z = v r^e mod N. The verifier requires units c and A below N^2, w below N, a unit z below N, and
 *
 *     (1 + wN) z^N = A c^e mod N^2.
 *
 * The transcript, labelled "plaintext proof", takes these fields after the scope: N; c; A. The
 * first 16 bytes of its output are e, big-endian. */
#ifndef OCTO_PROOF_PLAINTEXT_H
#define OCTO_PROOF_PLAINTEXT_H

#include "crypto/paillier.h"
#include "crypto/transcript.h"

enum {
    USER_SECRET_SIZE = 16 /* y */
};

struct plaintext_proof {
    struct span A;    /* 2 * size bytes */
    struct span w, z; /* size bytes each */
};

/* Returns c, of 2 * size bytes, with fresh randomness. Constant time in y, which is big-endian. */
struct span plaintext_encrypt_and_prove(struct arena *arena, const struct proof_scope *scope,
                                        const struct paillier_public *key,
                                        const uint8_t y[USER_SECRET_SIZE],
                                        struct plaintext_proof *proof);

bool plaintext_verify(const struct proof_scope *scope, const struct paillier_public *key,
                      struct span c, const struct plaintext_proof *proof);

#endif
