/* Deriving a party's signing and sealing keys. */
#include "wire/identity.h"

const struct identity *identity_derive(struct arena *arena, const struct key *seed)
{
    struct identity *identity = arena_new_guarded(arena, sizeof *identity);
    struct key signing_seed;
    PRF(&signing_seed, seed, "key", span_of_text("signing"));
    crypto_sign_seed_keypair(identity->signing_key.bytes, identity->signing_secret,
                             signing_seed.bytes);
    sodium_memzero(&signing_seed, sizeof signing_seed);
    PRF(&identity->sealing_secret, seed, "key", span_of_text("sealing"));
    crypto_scalarmult_base(identity->sealing_key.bytes, identity->sealing_secret);
    return identity;
}

bool sealing_key_usable(const struct public_key *key)
{
    static const uint8_t any_scalar[crypto_scalarmult_SCALARBYTES];
    uint8_t product[crypto_scalarmult_BYTES];
    return crypto_scalarmult(product, any_scalar, key->bytes) == 0;
}
