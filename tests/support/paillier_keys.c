/* Loads the ready-made Paillier keys in paillier_keys.def. */
#include "support/paillier_keys.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

/* For each size: a secret key, then M, S and T. */
static const char *const fixed[][4] = {
#include "support/paillier_keys.def"
};

static struct span decode(struct arena *arena, size_t size, size_t item)
{
    const char *hex = fixed[size / 128 - 1][item];
    size_t length = strlen(hex) / 2;
    uint8_t *bytes = arena_new(arena, length, 1);
    if (sodium_hex2bin(bytes, length, hex, 2 * length, NULL, NULL, NULL) != 0)
        abort();
    return SPAN(bytes, length);
}

struct span fixed_secret_bytes(struct arena *arena, size_t size)
{
    return decode(arena, size, 0);
}

const struct paillier_secret *fixed_key(struct arena *arena, size_t size)
{
    struct paillier_secret *key = arena_new(arena, 1, sizeof *key);
    if (!paillier_secret_load(arena, fixed_secret_bytes(arena, size), key))
        abort();
    return key;
}

struct ring_pedersen fixed_ring_pedersen(struct arena *arena, size_t size)
{
    return (struct ring_pedersen){decode(arena, size, 1), decode(arena, size, 2),
                                  decode(arena, size, 3)};
}
