/* Labelled BLAKE2b: the one hash and the one PRF.
 *
 * The input is the label, then each field, each of them preceded by its length in four bytes. A
 * label begins with "octopus/1/", which these functions add. With a key, the hash is the PRF. */
#ifndef OCTO_CRYPTO_HASH_H
#define OCTO_CRYPTO_HASH_H

#include <sodium.h>

#include "base/bytes.h"

enum {
    DIGEST_SIZE = 32,
    KEY_SIZE = 32,
    TAG_SIZE = 16
};

struct digest {
    uint8_t bytes[DIGEST_SIZE];
};

/* A symmetric secret. */
struct key {
    uint8_t bytes[KEY_SIZE];
};

/* A user's entry in the directory: the keyed hash of her id. */
struct tag {
    uint8_t bytes[TAG_SIZE];
};

struct hash {
    crypto_generichash_state state;
    size_t size;
    struct writer *copy; /* if not NULL, receives every byte that is hashed */
};

/* `key` and `copy` may be NULL. `size`, the output's, is 16 to 64 bytes. */
void hash_start(struct hash *hash, const struct key *key, const char *label, size_t size,
                struct writer *copy);
void hash_field(struct hash *hash, struct span field);
void hash_uint(struct hash *hash, uint64_t value); /* a field of eight bytes */
void hash_finish(struct hash *hash, void *out);    /* wipes the state */

/* All of that in one call: PRF(&out, &key, "label", field, ...) fills the object `out`. */
#define PRF(out, key, label, ...)                                                   \
    hash_fields(out, sizeof *(out), key, label, (const struct span[]){__VA_ARGS__}, \
                sizeof((const struct span[]){__VA_ARGS__}) / sizeof(struct span))
#define HASH(out, label, ...) PRF(out, NULL, label, __VA_ARGS__)
#define UINT_FIELD(value) uint_field((uint8_t[8]){0}, value)

void hash_fields(void *out, size_t size, const struct key *key, const char *label,
                 const struct span *fields, size_t count);
struct span uint_field(uint8_t space[8], uint64_t value);

/* Any number of bytes from one key, which serves nothing else: ChaCha20 with a zero nonce. */
void key_expand(void *out, size_t size, const struct key *key);

bool digest_equal(const struct digest *a, const struct digest *b);
bool digest_is_zero(const struct digest *digest);

/* `digits` are hexadecimal, in lower case. */
bool digest_begins_with(const struct digest *digest, const char *digits);

/* The least and the greatest of the digests that begin with such digits. */
struct digest_range {
    struct digest first, last;
};
struct digest_range digests_beginning_with(const char *digits);

#endif
