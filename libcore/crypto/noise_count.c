/* How much noise there is. noise.c makes it. */
#include <math.h>

#include "base/random.h"
#include "crypto/noise.h"

typedef unsigned __int128 uint128;

enum {
    SCALE_BITS = 26 /* with a 32-bit denominator, 64 times the numerator fits in 64 bits */
};

/* The number of slots whose entries can change a response's type. */
static uint64_t reach_of(const struct retrieval *retrieval)
{
    uint64_t reach = 1;
    for (size_t i = 0; i + 1 < retrieval->replace; i++)
        reach *= retrieval->shape.sides[i];
    return reach;
}

/* lambda = 2 reach k / epsilon */
bool noise_scale(const struct retrieval *retrieval, uint32_t epsilon, uint32_t k,
                 struct noise_scale *lambda)
{
    uint128 numerator = (uint128)reach_of(retrieval) * k * 2 * EPSILON_UNIT;
    if (numerator == 0 || numerator >= (uint128)epsilon << SCALE_BITS)
        return false;
    *lambda = (struct noise_scale){(uint64_t)numerator, epsilon};
    return true;
}

/* With a = exp(-1 / lambda), P(mu + Z <= 1) = a^(mu - 1) / (1 + a). It may be at most
 * 1 - sqrt(1 - share), written here in a form that keeps its precision for a tiny share. */
bool noise_mean(const struct retrieval *retrieval, uint32_t epsilon, uint64_t delta, uint32_t k,
                uint32_t *out)
{
    struct noise_scale scale;
    if (!noise_scale(retrieval, epsilon, k, &scale) || delta == 0 || delta >= DELTA_UNIT)
        return false;
    double lambda = (double)scale.numerator / (double)scale.denominator;
    double share = (double)delta / (double)DELTA_UNIT / (double)(reach_of(retrieval) * k);
    double allowed = share / (1 + sqrt(1 - share));
    double a = exp(-1 / lambda);
    double mu = 1 + fmax(0, ceil(-lambda * log(allowed * (1 + a))));
    if (mu > UINT32_MAX)
        return false;
    *out = (uint32_t)mu;
    return true;
}

/* True with probability exp(-a / b), for a at most b: trial i succeeds with probability a / bi,
 * and the first failure comes at an odd i with just that probability. */
static bool Coin(uint64_t a, uint64_t b)
{
    uint64_t i = 1;
    while (random_below(b) < a && random_below(i) == 0)
        i++;
    return i % 2 == 1;
}

/* Canonne, Kamath and Steinke's sampler, for lambda = A / B. It builds a geometric variable of the
 * scale A from its remainder U and its quotient V by A, divides by B, and then draws a sign. */
uint64_t noise_count_var(struct noise_scale scale, uint32_t mu)
{
    uint64_t A = scale.numerator, B = scale.denominator;
    for (;;) {
        uint64_t U = random_below(A), V = 0;
        if (!Coin(U, A))
            continue;
        while (Coin(1, 1))
            V++;
        uint64_t Z = (uint64_t)((U + (uint128)V * A) / B); /* so far without its sign */
        if (random_below(2))
            return mu + Z;
        if (Z != 0) /* zero must not come up under both signs */
            return Z < mu ? mu - Z : 0;
    }
}

uint64_t noise_total_bound(struct noise_scale scale, uint32_t mu, size_t types)
{
    return (uint64_t)types * mu + 60 * (scale.numerator / scale.denominator + 1);
}
