/* Paillier encryption with the public key: E(m; r) = (1 + mN) r^N mod N^2.
 *
 * Throughout, `size` is the number of bytes in N: 128, 256 or 384. On the wire a number mod N
 * takes `size` bytes and a ciphertext twice that, big-endian. */
#ifndef OCTO_CRYPTO_PAILLIER_H
#define OCTO_CRYPTO_PAILLIER_H

#include "arith/batch.h"
#include "arith/integer.h"
#include "base/error.h"

enum {
    /* Spare limbs: a random number is within 2^-128 of uniform once reduced. */
    UNIFORM_MARGIN = 128 / LIMB_BITS
};

struct paillier_public {
    size_t size, width; /* of N, in bytes and in limbs */
    struct span bytes;  /* N */
    struct nums n, n_squared;
    const struct modulus *mod_n, *mod_n_squared;
    struct divisor by_n;
};

bool paillier_size_supported(size_t size);

/* False unless N has a supported size, is odd and has its top bit set. It copies the bytes. */
bool paillier_public_load(struct arena *arena, struct span n, struct paillier_public *key);

/* These read exactly `count` public values, and are false unless each is coprime to N and below
 * N^2 (ciphertexts) or N (units). They cost one product a value and one gcd. */
bool paillier_parse_ciphertexts(struct arena *arena, const struct paillier_public *key,
                                struct span bytes, size_t count, struct nums *out);
bool paillier_parse_units(struct arena *arena, const struct paillier_public *key, struct span bytes,
                          size_t count, struct nums *out);

/* The two halves of that. The values have been reduced mod N or mod N^2. */
bool paillier_parse_below(struct arena *arena, struct nums bound, struct span bytes, size_t count,
                          struct nums *out);
bool paillier_all_units(const struct paillier_public *key, struct nums values);

/* Uniform numbers mod N. Under a certified key, one that is no unit is too rare to matter. */
struct nums paillier_random(struct arena *arena, const struct paillier_public *key, size_t count);

/* E(0; r) = r^N for each r. */
struct nums paillier_encrypt_zeros(struct arena *arena, const struct paillier_public *key,
                                   struct nums r);

/* Multiplies each ciphertext by 1 + mN, which adds m to what it holds. Each m is below N. */
void paillier_add(const struct paillier_public *key, struct nums ciphertexts, struct nums m);

/* A ciphertext as two plaintexts, its digits in base N, the high one first; and back again. */
struct nums paillier_split(struct arena *arena, const struct paillier_public *key,
                           struct nums ciphertexts);
struct nums paillier_unsplit(struct arena *arena, const struct paillier_public *key,
                             struct nums digits);

#endif
