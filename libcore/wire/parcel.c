/* Encoding and encrypting parcels. */
#include "wire/parcel.h"

#include <string.h>

#include "base/error.h"
#include "base/random.h"

enum {
    NONCE_SIZE = crypto_aead_xchacha20poly1305_ietf_NPUBBYTES,
    MAC_SIZE = crypto_aead_xchacha20poly1305_ietf_ABYTES,
};

void parcel_seal(struct writer *out, const struct parcel *parcel, const struct key *key,
                 const char *subject)
{
    size_t start = out->size;
    random_bytes(write_space(out, NONCE_SIZE), NONCE_SIZE);
    write_uint(out, 1, parcel->kind);
    write_bytes(out, SPAN_OF(parcel->call));
    write_uint(out, 4, parcel->serial);
    write_uint(out, 1, parcel->status);
    write_uint(out, 8, parcel->total);
    write_uint(out, 8, parcel->offset);
    write_uint(out, 2, parcel->text.size);
    write_bytes(out, parcel->text);
    write_bytes(out, parcel->piece);
    size_t size = out->size - start - NONCE_SIZE;
    write_space(out, MAC_SIZE);
    uint8_t *nonce = out->data + start, *body = nonce + NONCE_SIZE;
    crypto_aead_xchacha20poly1305_ietf_encrypt(body, NULL, body, size, (const uint8_t *)subject,
                                               strlen(subject), NULL, nonce, key->bytes);
}

static bool decode(struct span rest, struct parcel *parcel)
{
    struct span call;
    uint64_t kind, text_size;
    TRY(read_uint(&rest, 1, &kind) && read_bytes(&rest, sizeof parcel->call, &call) &&
        read_uint(&rest, 4, &parcel->serial) && read_uint(&rest, 1, &parcel->status) &&
        read_uint(&rest, 8, &parcel->total) && read_uint(&rest, 8, &parcel->offset) &&
        read_uint(&rest, 2, &text_size) && read_bytes(&rest, text_size, &parcel->text));
    TRY(kind >= PARCEL_ASK && kind <= PARCEL_REPLY);
    parcel->kind = (enum parcel_kind)kind;
    memcpy(&parcel->call, call.data, call.size);
    parcel->piece = rest;
    if (kind != PARCEL_ASK && kind != PARCEL_REPLY)
        return !text_size && !rest.size;

    /* Every piece but the last is full, so nobody can be kept busy with a trickle. */
    uint64_t left = parcel->total - parcel->offset;
    return text_size <= (kind == PARCEL_ASK ? MAX_REQUEST_SIZE : MAX_PARCEL_TEXT_SIZE) &&
           parcel->offset <= parcel->total && rest.size == (left < PIECE_SIZE ? left : PIECE_SIZE);
}

bool parcel_open(struct writer *plain, struct span sealed, const struct key *key,
                 const char *subject, struct parcel *parcel)
{
    struct span nonce;
    TRY(read_bytes(&sealed, NONCE_SIZE, &nonce) && sealed.size > MAC_SIZE);
    size_t size = sealed.size - MAC_SIZE;
    uint8_t *body = write_space(plain, size);
    return crypto_aead_xchacha20poly1305_ietf_decrypt(body, NULL, NULL, sealed.data, sealed.size,
                                                      (const uint8_t *)subject, strlen(subject),
                                                      nonce.data, key->bytes) == 0 &&
           decode(SPAN(body, size), parcel);
}
