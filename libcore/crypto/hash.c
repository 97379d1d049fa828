/* Hash_n and PRF_n, which are BLAKE2b over a label and fields; and Stream(key). */
#include "crypto/hash.h"

#include <stdlib.h>
#include <string.h>

static const char label_prefix[] = "octopus/1/";

static void absorb(struct hash *hash, struct span bytes)
{
    if (bytes.size == 0)
        return;
    crypto_generichash_update(&hash->state, bytes.data, bytes.size);
    if (hash->copy)
        write_bytes(hash->copy, bytes);
}

static void absorb_length(struct hash *hash, size_t length)
{
    uint8_t bytes[4];
    if (length > UINT32_MAX)
        abort();
    store_uint(bytes, sizeof bytes, length);
    absorb(hash, SPAN_OF(bytes));
}

void hash_start(struct hash *hash, const struct key *key, const char *label, size_t size,
                struct writer *copy)
{
    hash->size = size;
    hash->copy = copy;
    if (crypto_generichash_init(&hash->state, key ? key->bytes : NULL, key ? KEY_SIZE : 0, size))
        abort();
    absorb_length(hash, strlen(label_prefix) + strlen(label));
    absorb(hash, span_of_text(label_prefix));
    absorb(hash, span_of_text(label));
}

void hash_field(struct hash *hash, struct span field)
{
    absorb_length(hash, field.size);
    absorb(hash, field);
}

void hash_uint(struct hash *hash, uint64_t value)
{
    hash_field(hash, UINT_FIELD(value));
}

void hash_finish(struct hash *hash, void *out)
{
    crypto_generichash_final(&hash->state, out, hash->size);
    sodium_memzero(&hash->state, sizeof hash->state);
}

void hash_fields(void *out, size_t size, const struct key *key, const char *label,
                 const struct span *fields, size_t count)
{
    struct hash hash;
    hash_start(&hash, key, label, size, NULL);
    for (size_t i = 0; i < count; i++)
        hash_field(&hash, fields[i]);
    hash_finish(&hash, out);
}

struct span uint_field(uint8_t space[8], uint64_t value)
{
    store_uint(space, 8, value);
    return SPAN(space, 8);
}

void key_expand(void *out, size_t size, const struct key *key)
{
    static const uint8_t nonce[crypto_stream_chacha20_ietf_NONCEBYTES];
    crypto_stream_chacha20_ietf(out, size, nonce, key->bytes);
}

bool digest_equal(const struct digest *a, const struct digest *b)
{
    return crypto_verify_32(a->bytes, b->bytes) == 0;
}

bool digest_is_zero(const struct digest *digest)
{
    return sodium_is_zero(digest->bytes, DIGEST_SIZE);
}

bool digest_begins_with(const struct digest *digest, const char *digits)
{
    char all[2 * DIGEST_SIZE + 1];
    sodium_bin2hex(all, sizeof all, digest->bytes, DIGEST_SIZE);
    return strncmp(all, digits, strlen(digits)) == 0;
}

static struct digest digest_filled(const char *digits, char filling)
{
    struct digest digest = {0};
    char all[2 * DIGEST_SIZE];
    memset(all, filling, sizeof all);
    memcpy(all, digits, strnlen(digits, sizeof all));
    sodium_hex2bin(digest.bytes, DIGEST_SIZE, all, sizeof all, NULL, NULL, NULL);
    return digest;
}

struct digest_range digests_beginning_with(const char *digits)
{
    return (struct digest_range){digest_filled(digits, '0'), digest_filled(digits, 'f')};
}
