/* The noise that hides how many responses there are of each type.
 *
 * With reach the product of the first s - 1 sides, and k the charter's repeats, the scale is
 * lambda = 2 reach k / epsilon. For each type there are max(0, mu + Z) responses, where P(Z = z) is
 * proportional to exp(-|z| / lambda). */
#ifndef OCTO_CRYPTO_NOISE_H
#define OCTO_CRYPTO_NOISE_H

#include "crypto/retrieval.h"

#define EPSILON_UNIT UINT64_C(1000000)           /* epsilon is counted in millionths */
#define DELTA_UNIT UINT64_C(1000000000000000000) /* and delta in units of 10^-18 */

/* lambda, exactly. */
struct noise_scale {
    uint64_t numerator, denominator;
};

/* False if epsilon or k is zero, or if lambda is 2^26 or more. */
bool noise_scale(const struct retrieval *retrieval, uint32_t epsilon, uint32_t k,
                 struct noise_scale *lambda);

/* mu: the least positive integer with 1 - (1 - P(mu + Z <= 1))^2 <= delta / (reach k). It is
 * found in floating point, so compute it once and store it. False if noise_scale() is, if delta is
 * not strictly between 0 and 1, or if mu does not fit. */
bool noise_mean(const struct retrieval *retrieval, uint32_t epsilon, uint64_t delta, uint32_t k,
                uint32_t *out);

/* Draws max(0, mu + Z), in integers alone. Time depends on the result. */
uint64_t noise_count_var(struct noise_scale scale, uint32_t mu);

/* What the counts of up to five types add up to at most. By Chernoff's bound, they pass their means
 * by 60 lambda in all with a probability under 2^-64. */
uint64_t noise_total_bound(struct noise_scale scale, uint32_t mu, size_t types);

/* Writes `count` responses of one type (0 to d) to `out`, retrieval_response_size() bytes each.
 * For type 0, `values` holds RETRIEVAL_VALUE_SIZE bytes for each; otherwise it is ignored. */
void noise_make(uint8_t *out, const struct paillier_public *key, const struct shape *shape,
                size_t type, const uint8_t *values, size_t count);

#endif
