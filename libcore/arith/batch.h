/* Modular products and powers, many at a time: the one interface to the engines.
 *
 * Each call spreads its work over the OpenMP threads, and over the lanes of the engine in use.
 * Residues go in and come out fully reduced, modulus_width() limbs wide. An input vector of one
 * number stands for that number in every position. `out` may be the same vector as an input.
 * Unless its name says otherwise, a function treats all values as secret, the modulus too. */
#ifndef OCTO_ARITH_BATCH_H
#define OCTO_ARITH_BATCH_H

#include "arith/nums.h"

/* "ifma", "avx512", "avx2" or "portable": the first of them that this processor can run, unless the
 * environment's OCTO_ARITH names another that it can. */
const char *batch_engine_name(void);

struct modulus;

/* Arithmetic mod n, and mod n^2. n is odd, has its top bit set, and is 512, 1024, 1536, 2048 or
 * 3072 bits wide. Knowing n lets an engine hold a residue mod n^2 as two digits. */
const struct modulus *modulus_new(struct arena *arena, struct nums n);
const struct modulus *modulus_new_square(struct arena *arena, struct nums n);
size_t modulus_width(const struct modulus *modulus);

/* out[i] = in[i] mod m, for inputs of any width. */
void batch_reduce(const struct modulus *modulus, struct nums out, struct nums in);

/* out[i] = a[i] * b[i]. */
void batch_mul(const struct modulus *modulus, struct nums out, struct nums a, struct nums b);

/* out[0] = the product of all of `in`, or 1 if there is none. */
void batch_product(const struct modulus *modulus, struct nums out, struct nums in);

/* out[i] = bases[i] ^ exponents[i], for exponents below 2^bits. With a single base, a table of its
 * powers replaces the squarings. */
void batch_pow(const struct modulus *modulus, struct nums out, struct nums bases,
               struct nums exponents, size_t bits);

/* out[i] = bases[i] ^ exponent[0]. The exponent is public; the bases may be secret. */
void batch_pow_public(const struct modulus *modulus, struct nums out, struct nums bases,
                      struct nums exponent);

/* One factor of a multi-exponentiation. */
struct term {
    uint32_t product, base;
};

/* out[j] = the product of bases[terms[i].base] ^ exponents[i] over all i with terms[i].product = j,
 * or 1 if there is none. There are exponents.count terms, in any order. With `terms` NULL, there
 * is one product, of each bases[i] ^ exponents[i]. Time and addresses depend on the terms and the
 * exponents. `out` is apart from the inputs. */
void batch_multi_pow_var(const struct modulus *modulus, struct nums out, struct nums bases,
                         const struct term *terms, struct nums exponents);

#endif
