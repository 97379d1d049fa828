/* Making pieces of noise, for a bundle or for a pool. */
#include "role/exchanger/noise.h"

#include "crypto/commitment.h"

struct noise noise_room(struct arena *arena, const struct consortium *consortium, size_t count)
{
    size_t size = consortium->measures[MEASURE_RESPONSE];
    return (struct noise){count, size, arena_new(arena, count, size),
                          arena_new(arena, count, sizeof(struct scalar))};
}

void make_noise(const struct consortium *consortium, const struct paillier_public *key, size_t type,
                struct noise noise)
{
    ARENA(arena);
    _Static_assert(sizeof(struct point) == RETRIEVAL_VALUE_SIZE, "a value is a point's encoding");
    struct point *commitments = arena_new(&arena, noise.count, sizeof *commitments);
    if (type == 0) {
        for (size_t i = 0; i < noise.count; i++)
            noise.blindings[i] = scalar_random();
        commitments_to_zero(commitments, noise.blindings, noise.count);
    }
    noise_make(noise.responses, key, &consortium->retrieval.shape, type,
               (const uint8_t *)commitments, noise.count);
}
