/* What the owner of a Paillier key can do, all of it in constant time.
 *
 * A secret key is 6 * size bytes: the record of p, then that of q. With h = size / 2, and all
 * numbers big-endian, p's record is
 *
 *     p                 h bytes    a prime, 3 mod 4, with its top two bits set
 *     g                 h          a generator of the units mod p
 *     g^N mod p^2       2h
 *     1/q mod p         h
 *     1/N mod (p - 1)   h
 *
 * and q's is the same with p and q exchanged.
 *
 * The owner names a unit mod N by its logarithms, one to each factor's g. Uniform logarithms give
 * a uniform unit, and each power of it is then a power of a fixed base, mod a factor. */
#ifndef OCTO_CRYPTO_PAILLIER_SECRET_H
#define OCTO_CRYPTO_PAILLIER_SECRET_H

#include "crypto/paillier.h"

enum {
    FACTORS = 2
};

#define PAILLIER_SECRET_SIZE(size) (6 * (size))

struct paillier_factor {
    struct nums p, g, g_to_n, other_inverse, n_inverse; /* the record */
    const struct modulus *mod_p, *mod_p_squared;
    struct divisor by_p, by_order; /* p and p - 1 */
};

struct paillier_secret {
    struct paillier_public public;
    struct paillier_factor factors[FACTORS];
    struct nums selector, selector_squared; /* 1 mod p and 0 mod q; the same mod p^2 and q^2 */
};

/* Units, by their logarithms. These need not be reduced, and are at most as wide as N. */
struct logs {
    struct nums of[FACTORS];
};

/* False if the size is wrong or the factors give no valid N. It copies the bytes. */
bool paillier_secret_load(struct arena *arena, struct span bytes, struct paillier_secret *key);

/* The numbers mod N that have the given residues mod p and mod q. */
struct nums paillier_join(struct arena *arena, const struct paillier_secret *key,
                          const struct nums residues[FACTORS]);

/* Logarithms mod p - 1 and q - 1. */
struct logs paillier_reduce_logs(struct arena *arena, const struct paillier_secret *key,
                                 struct logs logs);

/* The units r that the logarithms name, and E(0; r) for each. */
struct nums paillier_units_of(struct arena *arena, const struct paillier_secret *key,
                              struct logs logs);
struct nums paillier_zeros_of(struct arena *arena, const struct paillier_secret *key,
                              struct logs logs);

/* A mask: whether all the ciphertexts are coprime to N. Decryption needs that. */
uint64_t paillier_units_mask(const struct paillier_secret *key, struct nums ciphertexts);

/* The plaintexts mod one factor, at half the cost of the whole plaintexts. */
struct nums paillier_decrypt_mod(struct arena *arena, const struct paillier_factor *factor,
                                 struct nums ciphertexts);
struct nums paillier_decrypt(struct arena *arena, const struct paillier_secret *key,
                             struct nums ciphertexts);

enum {
    PAILLIER_SHORT_MARGIN = 192 / LIMB_BITS
};

/* The same mod the first factor, for plaintexts of at most `width` limbs, which is at least that
 * margin fewer than the factor has. Several share one decryption. The mask says whether they were
 * all that short; if they were not, `*out` means nothing, and the mask is wrong once in 2^128
 * times. */
uint64_t paillier_decrypt_short(struct arena *arena, const struct paillier_secret *key,
                                struct nums ciphertexts, size_t width, struct nums *out);

/* The r of each E(m; r). For a number mod N, that is its N-th root. */
struct nums paillier_randomness(struct arena *arena, const struct paillier_secret *key,
                                struct nums ciphertexts);

/* Each base, of any width, to one power mod the factor. The exponent is as wide as the factor. */
struct nums paillier_pow_mod(struct arena *arena, const struct paillier_factor *factor,
                             struct nums bases, struct nums exponent);

#endif
