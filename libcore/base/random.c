/* Random bytes and numbers. */
#include "base/random.h"

#include <sodium.h>

void random_bytes(void *out, size_t size)
{
    uint8_t seed[randombytes_SEEDBYTES];
    if (size <= sizeof seed) {
        randombytes_buf(out, size);
        return;
    }
    /* libsodium asks the kernel for 256 bytes at a time; stretching one seed takes one call. */
    randombytes_buf(seed, sizeof seed);
    randombytes_buf_deterministic(out, size, seed);
    sodium_memzero(seed, sizeof seed);
}

uint64_t random_below(uint64_t bound)
{
    uint64_t biased = (0 - bound) % bound, draw; /* 2^64 mod bound */
    do
        random_bytes(&draw, sizeof draw);
    while (draw < biased);
    return draw % bound;
}
