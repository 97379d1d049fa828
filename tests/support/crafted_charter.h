/* Ring-Pedersen parameters under which the factor proof shows the primes.
 *
 * M = u^2 for an odd u, S = 1 + u and T = -1. Then S^p T^mu is +-(1 + pu), which gives p mod u, and
 * u is above any prime of half M's length that is likely to be met. */
#ifndef OCTO_TESTS_CRAFTED_CHARTER_H
#define OCTO_TESTS_CRAFTED_CHARTER_H

#include "proof/factors.h"

/* The trapdoor is the best that their maker has: it answers every challenge of 0. */
struct ring_pedersen crafted_parameters(struct arena *arena, size_t size,
                                        struct ring_trapdoor *trapdoor);

/* The power of S in a commitment under those parameters. */
void crafted_exponent(mpz_ptr out, struct span commitment);

#endif
