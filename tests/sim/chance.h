/* The simulation's choices. They come from a stream of their own, so that what the library draws
 * does not move them. */
#ifndef OCTO_TESTS_SIM_CHANCE_H
#define OCTO_TESTS_SIM_CHANCE_H

#include <stdbool.h>
#include <stdint.h>

#include "base/memory.h"

extern uint64_t chance_seed;

void chance_reseed(uint64_t seed);

/* From 0 to bound - 1. */
uint64_t any_below(uint64_t bound);

/* From 1 to `most`, with small numbers far likelier than large. */
uint64_t any_up_to(uint64_t most);

bool one_in(uint64_t times);

/* One of the numbers listed. */
#define ANY_OF(...) \
    ((const uint64_t[]){__VA_ARGS__})[any_below(COUNT_OF(((const uint64_t[]){__VA_ARGS__})))]

#endif
