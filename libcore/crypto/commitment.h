/* Pedersen commitments to several figures at once.
 *
 * H is ristretto255's base point. Each G is the point derived from the 64-byte hash, with no
 * fields, under the label "generator/" and then "square" or a figure's name, so
 * nobody knows a relation between them. */
#ifndef OCTO_CRYPTO_COMMITMENT_H
#define OCTO_CRYPTO_COMMITMENT_H

#include "base/figure.h"
#include "crypto/elements.h"

/* A point that others are multiples of, and what the manual calls it. */
struct generator {
    const char *name;
    struct point point;
};

#define DECLARE_GENERATOR(id, name, ...) extern const struct generator G_##name;
FIGURE_ROWS(DECLARE_GENERATOR)
extern const struct generator H, G_sq;

const struct generator *figure_generator(enum figure figure);

/* factor * generator, by the faster way if that is H. */
struct point generator_mul(struct scalar factor, const struct generator *generator);

/* The same for many factors, each below 2^bits. Each generator above has a table, which is made
 * on first use and kept. */
struct elements generator_multiples(struct arena *arena, struct scalars factors, size_t bits,
                                    const struct generator *generator);

/* factors[i] * H */
struct elements multiples_of_H(struct arena *arena, const struct scalar *factors, size_t count);

/* value * generator + blinding * H */
struct point commit(const struct generator *generator, uint128 value, struct scalar blinding);

/* A lender's commitment C = x G_sum + G_count + x^2 G_sq + r_i H is made in two steps, each on
 * all threads. The first is the same in every inquiry, so its result can be kept. That result is as
 * secret as x. */

/* out[i] is x G_sum + G_count + x^2 G_sq. For a live inquiry it is x G_sum + n G_count +
 * m G_instalment + a G_arrears, where n is 1 if x is not 0. */
void commitments_prepare(struct point *out, bool live, const struct figure_values *debts,
                         size_t count);

/* C[i] += r[i] * H */
void commitments_blind(struct point *C, const struct scalar *r, size_t count);

/* C[i] = r[i] * H */
void commitments_to_zero(struct point *C, const struct scalar *r, size_t count);

/* C[j] = (bit j of value) * G + r[j] * H, for up to 64 bits. */
void commitments_to_bits(struct point *C, const struct generator *G, uint64_t value,
                         const struct scalar *r, size_t count);

#endif
