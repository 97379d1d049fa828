/* Starts libcore for a unit test, with randomness that a seed fixes. */
#include "support/unit.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "crypto/hash.h"

static uint64_t current_seed;
static atomic_uint_fast64_t draws;

static void seeded_bytes(void *const out, const size_t size)
{
    struct key key;
    uint64_t draw = atomic_fetch_add(&draws, 1);
    HASH(&key, "test randomness", UINT_FIELD(current_seed), UINT_FIELD(draw));
    key_expand(out, size, &key);
}

static uint32_t seeded_word(void)
{
    uint32_t word;
    seeded_bytes(&word, sizeof word);
    return word;
}

static const char *name(void)
{
    return "seeded";
}

void unit_reseed(uint64_t seed)
{
    current_seed = seed;
    draws = 0;
}

int unit_setup(void **state)
{
    static randombytes_implementation seeded = {
        .implementation_name = name, .random = seeded_word, .buf = seeded_bytes};
    const char *seed = getenv("OCTO_TEST_SEED");
    (void)state;
    if (randombytes_set_implementation(&seeded) != 0 || !memory_init())
        return -1;
    unit_reseed(seed ? strtoull(seed, NULL, 10) : 1);
    return 0;
}
