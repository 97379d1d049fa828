/* Dishonest originators. Each does the best that it can for whatever statement it is given, and so
 * makes a valid proof of a true one. They build their transcripts from the proofs' descriptions,
 * not with the provers' code. */
#ifndef OCTO_TESTS_PAILLIER_CHEATS_H
#define OCTO_TESTS_PAILLIER_CHEATS_H

#include "proof/factors.h"
#include "proof/match.h"
#include "proof/modulus.h"

enum root_cheat {
    CHEAT_EQUATION,  /* the shares XOR to the challenge; a false statement breaks an equation */
    CHEAT_SHARES,    /* every equation holds, but the shares ignore the challenge */
    CHEAT_UNREDUCED, /* like the first, with N^2 added to A_0 */
};

/* A query of any shape_query_length() plaintexts. */
struct span cheat_query(struct arena *arena, const struct paillier_public *key,
                        const struct shape *shape, const uint64_t *plaintexts);

struct root_proof cheat_validity(struct arena *arena, const struct proof_scope *scope,
                                 const struct paillier_secret *key, const struct shape *shape,
                                 struct span query, enum root_cheat cheat);

struct root_proof cheat_match(struct arena *arena, const struct proof_scope *scope,
                              const struct paillier_secret *key,
                              const struct match_statement *statement, enum root_cheat cheat);

/* A modulus of the right size, made of one to three primes that are 3 mod 4. */
struct weak_key {
    struct paillier_public public;
    struct nums primes;
};

/* The first prime has `first_bits` bits, unless it is the only one. The others share the rest. */
struct weak_key cheat_key(struct arena *arena, size_t size, size_t primes, size_t first_bits);

/* `w` may be empty, to have one chosen. */
struct modulus_proof cheat_modulus(struct arena *arena, const struct proof_scope *scope,
                                   const struct weak_key *key, struct span w);

/* Splits N into its first prime and the rest. */
struct factor_proof cheat_factors(struct arena *arena, const struct proof_scope *scope,
                                  const struct ring_pedersen *parameters,
                                  const struct weak_key *key);

/* A copy of a column with `addend` added to the first item in which the sum fits. */
struct span column_plus(struct arena *arena, struct span column, size_t size, struct nums addend);

/* A copy with `extra` zero bytes at the end. */
struct span column_longer(struct arena *arena, struct span column, size_t extra);

#endif
