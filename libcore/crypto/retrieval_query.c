/* Makes the originator's query, and gives its secrets again to the provers. */
#include "crypto/retrieval_query.h"

#include "base/secret.h"

/* slot = (...(k_1 m_2 + k_2) m_3 + ...) m_d + k_d */
void query_coordinates(const struct shape *shape, uint64_t slot, uint64_t k[MAX_DIMENSIONS])
{
    for (size_t i = shape->dimensions; i-- > 0;)
        slot = secret_divide(slot, shape->sides[i], &k[i]);
}

struct logs query_logs(struct arena *arena, const struct paillier_secret *key,
                       const struct shape *shape, const struct key *seed)
{
    ARENA(scratch);
    struct logs logs;
    size_t count = shape_query_length(shape);
    size_t size = (key->factors[0].p.width + UNIFORM_MARGIN) * LIMB_SIZE;
    struct key *stream_key = arena_new(&scratch, 1, sizeof *stream_key);
    uint8_t *stream = arena_new(&scratch, count, size);
    for (size_t f = 0; f < FACTORS; f++) {
        PRF(stream_key, seed, "query randomness", UINT_FIELD(f));
        key_expand(stream, count * size, stream_key);
        logs.of[f] = nums_from_bytes(&scratch, SPAN(stream, count * size), size);
    }
    return paillier_reduce_logs(arena, key, logs);
}

struct nums query_plaintexts(struct arena *arena, const struct shape *shape, uint64_t slot)
{
    struct nums bits = nums_new(arena, shape_query_length(shape), 1);
    uint64_t *coordinates = arena_new(arena, MAX_DIMENSIONS, sizeof *coordinates);
    query_coordinates(shape, slot, coordinates);
    for (size_t i = 0, at = 0; i < shape->dimensions; i++)
        for (size_t k = 0; k < shape->sides[i]; k++)
            *nums_at(bits, at++) = mask_equal(k, coordinates[i]) & 1;
    return bits;
}

struct span query_make(struct arena *arena, const struct paillier_secret *key,
                       const struct shape *shape, const struct query_secret *secret)
{
    ARENA(scratch);
    struct logs logs = query_logs(&scratch, key, shape, &secret->seed);
    struct nums ciphertexts = paillier_zeros_of(&scratch, key, logs);
    paillier_add(&key->public, ciphertexts, query_plaintexts(&scratch, shape, secret->slot));
    struct span query = nums_bytes(arena, 2 * key->public.size, ciphertexts);
    DECLASSIFY(query.data, query.size, "ciphertexts hide the slot");
    return query;
}
