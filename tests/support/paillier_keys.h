/* Keys that were generated once, so that tests need not search for primes. `size` is 128, 256 or
 * 384. Each modulus is small enough that adding it to a residue often fits in the same bytes. */
#ifndef OCTO_TESTS_PAILLIER_KEYS_H
#define OCTO_TESTS_PAILLIER_KEYS_H

#include "crypto/paillier_keygen.h"
#include "crypto/paillier_secret.h"

struct span fixed_secret_bytes(struct arena *arena, size_t size);
const struct paillier_secret *fixed_key(struct arena *arena, size_t size);
struct ring_pedersen fixed_ring_pedersen(struct arena *arena, size_t size);

#endif
