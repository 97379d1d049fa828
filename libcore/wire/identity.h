/* A party's keys for signing (Ed25519) and for opening what is sealed to it (X25519). */
#ifndef OCTO_WIRE_IDENTITY_H
#define OCTO_WIRE_IDENTITY_H

#include "crypto/hash.h"

enum {
    PUBLIC_KEY_SIZE = 32,
    SIGNATURE_SIZE = crypto_sign_BYTES
};

struct public_key {
    uint8_t bytes[PUBLIC_KEY_SIZE];
};

struct identity {
    struct public_key signing_key, sealing_key;
    uint8_t signing_secret[crypto_sign_SECRETKEYBYTES];
    uint8_t sealing_secret[crypto_box_SECRETKEYBYTES];
};

/* The identity that a seed gives, in guarded memory. */
const struct identity *identity_derive(struct arena *arena, const struct key *seed);

/* False for a point of small order, to which nothing can be sealed. */
bool sealing_key_usable(const struct public_key *key);

#endif
