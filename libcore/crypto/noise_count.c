/* How much noise there is. noise.c makes it. */
#include <math.h>

#include "base/random.h"
#include "crypto/noise.h"

typedef unsigned __int128 uint128;

enum {
    SCALE_BITS = 26 /* with a 32-bit denominator, 64 times the numerator fits in 64 bits */
};

/* lk: the number of slots whose entries can change a response's type, over all repeats. */
static uint64_t sensitivity(const struct retrieval *retrieval, uint32_t repeats)
{
    uint64_t product = repeats;
    for (size_t i = 0; i + 1 < retrieval->replace; i++)
        product *= retrieval->shape.sides[i];
    return product;
}

bool noise_scale(const struct retrieval *retrieval, uint32_t epsilon, uint32_t repeats,
                 struct noise_scale *out)
{
    uint128 numerator = (uint128)sensitivity(retrieval, repeats) * 2 * EPSILON_UNIT;
    if (numerator == 0 || numerator >= (uint128)epsilon << SCALE_BITS)
        return false;
    *out = (struct noise_scale){(uint64_t)numerator, epsilon};
    return true;
}

/* With t = exp(-1 / lambda), P(mu + Z <= 1) = t^(mu - 1) / (1 + t). It may be at most
 * 1 - sqrt(1 - share), written here in a form that keeps its precision for a tiny share. */
bool noise_mean(const struct retrieval *retrieval, uint32_t epsilon, uint64_t delta,
                uint32_t repeats, uint32_t *out)
{
    struct noise_scale scale;
    if (!noise_scale(retrieval, epsilon, repeats, &scale) || delta == 0 || delta >= DELTA_UNIT)
        return false;
    double lambda = (double)scale.numerator / (double)scale.denominator;
    double share = (double)delta / (double)DELTA_UNIT / (double)sensitivity(retrieval, repeats);
    double allowed = share / (1 + sqrt(1 - share));
    double mean = 1 + fmax(0, ceil(-lambda * log(allowed * (1 + exp(-1 / lambda)))));
    if (mean > UINT32_MAX)
        return false;
    *out = (uint32_t)mean;
    return true;
}

/* True with probability exp(-a / b), for a at most b: trial k succeeds with probability a / bk,
 * and the first failure comes at an odd k with just that probability. */
static bool bernoulli_exp(uint64_t a, uint64_t b)
{
    uint64_t k = 1;
    while (random_below(b) < a && random_below(k) == 0)
        k++;
    return k % 2 == 1;
}

/* Canonne, Kamath and Steinke's sampler. It builds a geometric variable whose scale is the
 * numerator from its remainder and quotient by that, divides by the denominator, and then
 * draws a sign. */
uint64_t noise_count_var(struct noise_scale scale, uint32_t mean)
{
    for (;;) {
        uint64_t remainder = random_below(scale.numerator), quotient = 0;
        if (!bernoulli_exp(remainder, scale.numerator))
            continue;
        while (bernoulli_exp(1, 1))
            quotient++;
        uint64_t magnitude =
            (uint64_t)(((uint128)quotient * scale.numerator + remainder) / scale.denominator);
        if (random_below(2))
            return mean + magnitude;
        if (magnitude != 0) /* zero must not come up under both signs */
            return magnitude < mean ? mean - magnitude : 0;
    }
}

uint64_t noise_total_bound(struct noise_scale scale, uint32_t mean, size_t types)
{
    return types * mean + 60 * (scale.numerator / scale.denominator + 1);
}
