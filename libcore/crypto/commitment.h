/* Pedersen commitments to several figures at once.
 *
 * H is ristretto255's base point. Each G is the point derived from the 64-byte hash, with no
 * fields, under the label "generator/" and then "sum", "count", "square", "instalment" or
 * "arrears", so nobody knows a relation between them. */
#ifndef OCTO_CRYPTO_COMMITMENT_H
#define OCTO_CRYPTO_COMMITMENT_H

#include "base/figure.h"
#include "crypto/curve.h"

/* A point that others are multiples of, and what the manual calls it. */
struct generator {
    const char *name;
    struct point point;
};

extern const struct generator H, G_sum, G_count, G_sq, G_instalment, G_arrears;

const struct generator *figure_generator(enum figure figure);

/* factor * generator, by the faster way if that is H. */
struct point generator_mul(struct scalar factor, const struct generator *generator);

/* value * generator + blinding * H */
struct point commit(const struct generator *generator, uint128 value, struct scalar blinding);

/* A lender's commitment C = x G_sum + G_count + x^2 G_sq + r_i H is made in two steps, each on
 * all threads. The first is four fifths of the work and is the same in every inquiry, so its result
 * is worth keeping. That result is as secret as x. */

/* For a live inquiry: x G_sum + n G_count + m G_instalment + a G_arrears, where n is 1 if x is not
 * 0. */
struct point commit_to_debt(struct debt debt);

/* out[i] is that, or for a statement inquiry x G_sum + G_count + x^2 G_sq. */
void commitments_prepare(struct point *out, bool live, const struct debt *debts, size_t count);

/* C[i] += r[i] * H */
void commitments_blind(struct point *C, const struct scalar *r, size_t count);

#endif
