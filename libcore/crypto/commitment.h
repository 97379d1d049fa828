/* Pedersen commitments to an amount, a count and a square at once.
 *
 * H is ristretto255's base point. G_sum, G_count and G_sq are the points derived from the 64-byte
 * hashes, with no fields, under the labels "generator/sum", "generator/count" and
 * "generator/square", so nobody knows a relation between the four. */
#ifndef OCTO_CRYPTO_COMMITMENT_H
#define OCTO_CRYPTO_COMMITMENT_H

#include "crypto/curve.h"

/* A point that others are multiples of, and what the manual calls it. */
struct generator {
    const char *name;
    struct point point;
};

extern const struct generator H, G_sum, G_count, G_sq;

/* factor * generator, by the faster way if that is H. */
struct point generator_mul(struct scalar factor, const struct generator *generator);

/* value * generator + blinding * H */
struct point commit(const struct generator *generator, uint128 value, struct scalar blinding);

/* A lender's commitment C = x G_sum + G_count + x^2 G_sq + r_i H is made in two steps, each on
 * all threads. The first is four fifths of the work and is the same in every inquiry, so its result
 * is worth keeping. That result is as secret as x. */

/* out[i] = x G_sum + G_count + x^2 G_sq, for x = balances[i] */
void commitments_prepare(struct point *out, const uint64_t *balances, size_t count);

/* C[i] += r[i] * H */
void commitments_blind(struct point *C, const struct scalar *r, size_t count);

#endif
