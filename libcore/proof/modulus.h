/* N is a product of two primes that are 3 mod 4, and is coprime to phi(N): the Paillier-Blum proof
 * of Canetti, Gennaro, Goldfeder, Makriyannis and Peled.
 *
 * The prover sends w. For each challenge y_i, i from 0 to 127, it answers x_i, z_i, a_i and b_i.
 * The verifier requires that N is odd and composite; that w, x_i and z_i are units below N; that
 * the Jacobi symbol of w is -1; that a_i and b_i are 0 or 1; and, mod N,
 *
 *     z_i^N = y_i        x_i^4 = (-1)^a_i w^b_i y_i.
 *
 * The transcript, labelled "modulus proof", takes these fields after the scope: N; w. Block j of
 * y_i is the 64-byte hash, labelled "modulus challenge", of three fields: the transcript's output,
 * and i and j as integers. Blocks 0 to size / 64, joined and read big-endian, give y_i mod N. */
#ifndef OCTO_PROOF_MODULUS_H
#define OCTO_PROOF_MODULUS_H

#include "crypto/paillier_secret.h"
#include "crypto/transcript.h"

enum {
    MODULUS_ROUNDS = 128
};

struct modulus_proof {
    struct span w;    /* size bytes */
    struct span x, z; /* size bytes for each round */
    struct span a, b; /* 1 byte for each round */
};

/* The powers take constant time. The search for w depends on public values only. */
struct modulus_proof modulus_prove(struct arena *arena, const struct proof_scope *scope,
                                   const struct paillier_secret *key);

bool modulus_verify(const struct proof_scope *scope, const struct paillier_public *key,
                    const struct modulus_proof *proof);

/* The y_i. */
struct nums modulus_challenges(struct arena *arena, const struct proof_scope *scope,
                               const struct paillier_public *key, struct span w);

#endif
