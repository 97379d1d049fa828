/* Drawing choices from a seed. */
#include "sim/chance.h"

#include <sodium.h>

#include "base/bytes.h"

uint64_t chance_seed;
static uint64_t draws;

void chance_reseed(uint64_t seed)
{
    chance_seed = seed;
    draws = 0;
}

uint64_t any_below(uint64_t bound)
{
    uint8_t key[crypto_shorthash_KEYBYTES] = {0}, count[8], drawn[crypto_shorthash_BYTES];
    store_uint(key, 8, chance_seed);
    store_uint(count, 8, draws++);
    crypto_shorthash(drawn, count, sizeof count, key);
    return load_uint(drawn, sizeof drawn) % bound;
}

uint64_t any_up_to(uint64_t most)
{
    uint64_t bound = most >> any_below(10);
    return bound ? 1 + any_below(bound) : 1;
}

bool one_in(uint64_t times)
{
    return any_below(times) == 0;
}
