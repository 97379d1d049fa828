/* The only source of randomness: the kernel's, through libsodium. Any thread may call these. */
#ifndef OCTO_BASE_RANDOM_H
#define OCTO_BASE_RANDOM_H

#include <stddef.h>
#include <stdint.h>

void random_bytes(void *out, size_t size);

/* Uniform in [0, bound), for a bound of at least 1. */
uint64_t random_below(uint64_t bound);

#endif
