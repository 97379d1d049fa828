/* The keys and subjects of the bus. None of the keys is stored or sent: a member and the exchanger
 * each work them out from the sealing keys in the member's certificate and in the charter.
 *
 *     pair    = H("bus/pair", X25519(one's secret, the other's public key), the certificate's hash)
 *     login   = PRF(pair, "bus/login")               the seed of the member's NKey, for the broker
 *     parcels = PRF(pair, "bus/parcels")             between those two
 *     lenders = PRF(directory key, "bus/lenders")    from the exchanger to all lenders at once
 *
 * The exchanger's own login is PRF(its lasting secret, "bus/login"). */
#ifndef OCTO_INQUIRY_BUS_KEYS_H
#define OCTO_INQUIRY_BUS_KEYS_H

#include "store/home.h"

struct bus_keys {
    char member[MAX_NAME_SIZE + 1]; /* empty in the exchanger's own */
    struct key login, parcels, lenders;
    bool lends; /* a member that does not has no key for the lenders */
};

/* A member's come from its newest certificate. */
bool bus_keys_load(struct home *home, struct bus_keys *keys, struct error *err);

/* `other` is the sealing key of the party that `own` is not. It sets `login` and `parcels`. */
bool bus_keys_derive(struct bus_keys *keys, const struct identity *own,
                     const struct public_key *other, const struct digest *certificate,
                     struct error *err);

/* A login's public half, as NATS writes it. */
struct nkey {
    char text[57];
};
struct nkey nkey_of(const struct key *login);
void nkey_sign(uint8_t signature[SIGNATURE_SIZE], const struct key *login, struct span nonce);

/* A member may publish only on octo.from.NAME.BOX, and listen only to octo.to.NAME.BOX. The box is
 * a caller's, or SERVICE_BOX. Lenders also listen to LENDERS_SUBJECT. */
#define LENDERS_SUBJECT "octo.lenders"
#define SERVICE_BOX "service"
#define ANY "*"

enum direction {
    FROM_MEMBER,
    TO_MEMBER
};

struct subject {
    char text[MAX_NAME_SIZE + 32];
};
struct subject subject_of(enum direction direction, const char *member, const char *box);

/* The member that a subject of either direction names. */
bool subject_member(const char *subject, char member[MAX_NAME_SIZE + 1]);

#endif
