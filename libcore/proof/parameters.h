/* S is a power of T mod M: the ring-Pedersen proof of Canetti, Gennaro, Goldfeder, Makriyannis and
 * Peled, by which the charter's maker shows that the factor proof will hide an originator's primes.
 *
 * With S = T^lambda, the prover draws a_i below phi(M) and sends A_i = T^a_i, for i from 0 to 127.
 * It answers each challenge bit e_i with z_i = a_i + e_i lambda mod phi(M). The verifier requires
 * that M is odd with its top bit set; that S, T and A_i are units below M; that z_i < M; and
 *
 *     T^z_i = A_i S^e_i  (mod M).
 *
 * Answers to both bits would give S as a power of T, whatever M is. A longer challenge would not:
 * S = -T^lambda would pass every even one. factors.h says why nothing more is needed.
 *
 * The transcript, labelled "parameter proof", takes these fields after the scope: M; S; T; the
 * column A. e_i is bit i mod 8 of byte i / 8 of its output. */
#ifndef OCTO_PROOF_PARAMETERS_H
#define OCTO_PROOF_PARAMETERS_H

#include "crypto/paillier.h"
#include "crypto/paillier_keygen.h"
#include "crypto/transcript.h"

enum {
    PARAMETER_ROUNDS = 128
};

struct parameter_proof {
    struct span A, z; /* size bytes for each round */
};

/* The parameters, parsed. M has the form of a Paillier modulus, and borrows its parsing. */
struct ring {
    struct paillier_public M;
    struct nums S, T;
};

/* False unless M has `size` bytes, is odd and has its top bit set, and S and T are units. */
bool ring_parse(struct arena *arena, const struct ring_pedersen *parameters, size_t size,
                struct ring *ring);

struct parameter_proof parameters_prove(struct arena *arena, const struct proof_scope *scope,
                                        const struct ring *ring,
                                        const struct ring_trapdoor *trapdoor);

bool parameters_verify(const struct proof_scope *scope, const struct ring_pedersen *parameters,
                       const struct parameter_proof *proof);

#endif
