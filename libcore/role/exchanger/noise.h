/* Noise: made-up responses, among which the real ones are hidden. */
#ifndef OCTO_ROLE_EXCHANGER_NOISE_H
#define OCTO_ROLE_EXCHANGER_NOISE_H

#include "store/pool.h"
#include "wire/consortium.h"

/* Zeroed space for `count` pieces. */
struct noise noise_room(struct arena *arena, const struct consortium *consortium, size_t count);

/* Fills it with pieces of one type, under an originator's key. */
void make_noise(const struct consortium *consortium, const struct paillier_public *key, size_t type,
                struct noise noise);

#endif
