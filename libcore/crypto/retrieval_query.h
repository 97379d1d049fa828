/* The originator's query: for each dimension in turn, an encryption of 1 at the slot's coordinate
 * and of 0 at every other. Constant time in the key, the slot and the seed. */
#ifndef OCTO_CRYPTO_RETRIEVAL_QUERY_H
#define OCTO_CRYPTO_RETRIEVAL_QUERY_H

#include "crypto/hash.h"
#include "crypto/paillier_secret.h"
#include "crypto/shape.h"

/* All that the originator keeps of a query. The seed is random, and serves one query only. */
struct query_secret {
    uint64_t slot; /* below shape_slots() */
    struct key seed;
};

/* shape_query_length() ciphertexts of 2 * size bytes. The same secret gives the same bytes. */
struct span query_make(struct arena *arena, const struct paillier_secret *key,
                       const struct shape *shape, const struct query_secret *secret);

/* For the provers: the slot's coordinates, and the query's plaintexts and randomness. */
void query_coordinates(const struct shape *shape, uint64_t slot, uint64_t k[MAX_DIMENSIONS]);
struct nums query_plaintexts(struct arena *arena, const struct shape *shape, uint64_t slot);
struct logs query_logs(struct arena *arena, const struct paillier_secret *key,
                       const struct shape *shape, const struct key *seed);

#endif
