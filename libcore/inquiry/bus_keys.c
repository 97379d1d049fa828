/* Deriving the keys of the bus, and spelling its logins and subjects. */
#include "inquiry/bus_keys.h"

#include <stdio.h>
#include <string.h>

#include "inquiry/derive.h"
#include "store/membership.h"

#define NO_FIELD SPAN("", 0)

bool bus_keys_derive(struct bus_keys *keys, const struct identity *own,
                     const struct public_key *other, const struct digest *certificate,
                     struct error *err)
{
    WIPED(struct key, shared);
    WIPED(struct key, pair);
    if (crypto_scalarmult(shared.bytes, own->sealing_secret, other->bytes) != 0)
        return fail_publicly_for(err, FAULT_BAD_VALUE);
    HASH(&pair, "bus/pair", SPAN_OF(shared), SPAN_OF(*certificate));
    PRF(&keys->login, &pair, "bus/login", NO_FIELD);
    PRF(&keys->parcels, &pair, "bus/parcels", NO_FIELD);
    return true;
}

static void derive_lenders(struct bus_keys *keys, const struct key *directory_key)
{
    PRF(&keys->lenders, directory_key, "bus/lenders", NO_FIELD);
}

bool bus_keys_load(struct home *home, struct bus_keys *keys, struct error *err)
{
    ARENA(arena);
    WIPED(struct key, directory_key);
    struct membership membership;
    *keys = (struct bus_keys){0};
    if (home->keys[0]->roles == ROLE_EXCHANGER) {
        PRF(&keys->login, &home->keys[0]->secrets.lasting, "bus/login", NO_FIELD);
        derive_directory_key(&directory_key, &home->keys[0]->secrets.lasting);
        derive_lenders(keys, &directory_key);
        return true;
    }
    TRY(membership_load(home, &arena, &membership, err));
    memcpy(keys->member, membership.keys->name, sizeof keys->member);
    keys->lends = membership.keys->roles & ROLE_LENDER;
    if (keys->lends)
        derive_lenders(keys, membership.directory_key);
    return bus_keys_derive(keys, membership.keys->identity, &home->consortium.charter.sealing_key,
                           frame_hash(&membership.certificate), err);
}

/* libnats reads NKeys and cannot write one. It is base32 of: a byte that says "user", the Ed25519
 * key, and the CRC-16/XMODEM of both, low byte first. */
struct nkey nkey_of(const struct key *login)
{
    uint8_t bytes[1 + PUBLIC_KEY_SIZE + 2] = {('U' - 'A') << 3}, secret[crypto_sign_SECRETKEYBYTES];
    struct nkey out = {0};
    unsigned crc = 0;
    crypto_sign_seed_keypair(bytes + 1, secret, login->bytes);
    sodium_memzero(secret, sizeof secret);
    for (size_t i = 0; i <= PUBLIC_KEY_SIZE; i++) {
        crc ^= (unsigned)bytes[i] << 8;
        for (int bit = 0; bit < 8; bit++)
            crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
    }
    bytes[1 + PUBLIC_KEY_SIZE] = (uint8_t)crc;
    bytes[2 + PUBLIC_KEY_SIZE] = (uint8_t)(crc >> 8);
    for (size_t i = 0; i < sizeof out.text - 1; i++) {
        uint64_t forty_bits = load_uint(bytes + i / 8 * 5, 5);
        out.text[i] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"[forty_bits >> (35 - i % 8 * 5) & 31];
    }
    return out;
}

void nkey_sign(uint8_t signature[SIGNATURE_SIZE], const struct key *login, struct span nonce)
{
    uint8_t public[PUBLIC_KEY_SIZE], secret[crypto_sign_SECRETKEYBYTES];
    crypto_sign_seed_keypair(public, secret, login->bytes);
    crypto_sign_detached(signature, NULL, nonce.data, nonce.size, secret);
    sodium_memzero(secret, sizeof secret);
}

/* A dot would end a subject's token, and no name has a tilde. */
static void replace(char *name, char old, char new)
{
    while ((name = strchr(name, old)))
        *name = new;
}

static const char *const prefixes[] = {[FROM_MEMBER] = "octo.from.", [TO_MEMBER] = "octo.to."};

struct subject subject_of(enum direction direction, const char *member, const char *box)
{
    struct subject out;
    char token[MAX_NAME_SIZE + 1];
    snprintf(token, sizeof token, "%s", member);
    replace(token, '.', '~');
    snprintf(out.text, sizeof out.text, "%s%s.%s", prefixes[direction], token, box);
    return out;
}

bool subject_member(const char *subject, char member[MAX_NAME_SIZE + 1])
{
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (strncmp(subject, prefixes[i], strlen(prefixes[i])) == 0) {
            const char *token = subject + strlen(prefixes[i]);
            size_t size = strcspn(token, ".");
            TRY(size <= MAX_NAME_SIZE);
            memcpy(member, token, size);
            member[size] = 0;
            replace(member, '~', '.');
            return name_valid(member);
        }
    return false;
}
