/* Making keys. A program that calls these links OpenSSL. They run once for a key, on two threads,
 * and their time depends on the primes. `size` is a supported number of bytes in the modulus.
 * They are false only if OpenSSL fails. */
#ifndef OCTO_CRYPTO_PAILLIER_KEYGEN_H
#define OCTO_CRYPTO_PAILLIER_KEYGEN_H

#include "arith/nums.h"

/* The exchanger's parameters for the proof of no small factor, each of `size` bytes: M is a
 * product of two safe primes, T a random square and S a power of T. */
struct ring_pedersen {
    struct span M, S, T;
};

/* phi(M), and the lambda below it for which S = T^lambda. Each is as wide as M. */
struct ring_trapdoor {
    struct nums phi, lambda;
};

/* A secret key, laid out as paillier_secret.h says, in guarded memory. */
bool paillier_generate_var(struct arena *arena, size_t size, struct span *secret);

/* The trapdoor serves once, to prove that the parameters are well formed, and is never stored. */
bool ring_pedersen_generate_var(struct arena *arena, size_t size, struct ring_pedersen *out,
                                struct ring_trapdoor *trapdoor);

#endif
