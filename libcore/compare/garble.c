/* Garbles and evaluates the 64 gates that compute X > t. garble.h has the equations. */
#include "compare/garble.h"

#include <openssl/evp.h>
#include <string.h>

#include "base/error.h"
#include "base/secret.h"

struct hasher {
    EVP_CIPHER_CTX *aes;
    struct label key;
};

static void require(bool success)
{
    if (!success)
        error_fatal("OpenSSL cannot run AES; check that its configuration (openssl.cnf, or "
                    "OPENSSL_CONF) loads the default provider, and that there is free memory");
}

static struct hasher hasher_new(const struct place *place)
{
    struct hasher hasher = {.aes = EVP_CIPHER_CTX_new()};
    require(hasher.aes && EVP_EncryptInit_ex(hasher.aes, EVP_aes_128_ecb(), NULL, NULL, NULL));
    HASH(&hasher.key, "garble/key", PLACE_FIELDS(place));
    return hasher;
}

static void hasher_release(struct hasher *hasher)
{
    EVP_CIPHER_CTX_free(hasher->aes);
}

static struct label label_xor(struct label a, struct label b)
{
    xor_into(&a, &b, sizeof a);
    return a;
}

/* (left, right) becomes (left xor right, left). */
static struct label sigma(struct label x)
{
    const size_t half = LABEL_SIZE / 2;
    struct label mixed = x;
    xor_into(mixed.bytes, x.bytes + half, half);
    memcpy(mixed.bytes + half, x.bytes, half);
    return mixed;
}

/* The gate hash: h(n, x) = AES(key_n, sigma(x)) xor sigma(x) */
static struct label h(const struct hasher *hasher, size_t n, struct label x)
{
    struct label key_n = hasher->key, mixed = sigma(x), encrypted = {0};
    int written;

    key_n.bytes[LABEL_SIZE - 1] ^= (uint8_t)n;
    require(EVP_EncryptInit_ex(hasher->aes, NULL, NULL, key_n.bytes, NULL) &&
            EVP_EncryptUpdate(hasher->aes, encrypted.bytes, &written, mixed.bytes, LABEL_SIZE));
    return label_xor(encrypted, mixed);
}

uint64_t label_colour(struct label label)
{
    return label.bytes[0] & 1;
}

struct label label_for(struct label zero, struct label D, uint64_t bit)
{
    struct label one = label_xor(zero, D);
    mask_copy(mask_from_bit(bit), &zero, &one, sizeof one);
    return zero;
}

/* h(2j, A) xor colour(A) TG_j xor h(2j + 1, B) xor colour(B) (TE_j xor A) */
static struct label Gate(const struct hasher *hasher, size_t j, const struct gate *gate,
                         struct label A, struct label B)
{
    struct label first = h(hasher, 2 * j, A), second = h(hasher, 2 * j + 1, B);
    return label_xor(label_for(first, gate->TG, label_colour(A)),
                     label_for(second, label_xor(gate->TE, A), label_colour(B)));
}

/* h(n, x) xor h(n, x xor D) */
static struct label hash_both(const struct hasher *hasher, size_t n, struct label x, struct label D)
{
    return label_xor(h(hasher, n, x), h(hasher, n, label_xor(x, D)));
}

struct label garble(struct gate gates[AMOUNT_BITS], const struct place *place,
                    const struct inputs *zeros, struct label D)
{
    SCOPED(hasher_release) struct hasher hasher = hasher_new(place);
    struct label carry = {0};
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        struct label A = label_xor(zeros->LX[j], carry), B = label_xor(zeros->LT[j], carry);
        struct label TG_j = label_for(hash_both(&hasher, 2 * j, A, D), D, label_colour(B));
        struct label TE_j = label_xor(hash_both(&hasher, 2 * j + 1, B, D), A);
        gates[j] = (struct gate){TG_j, TE_j};
        /* 0 & 0 is 0, so evaluating on the labels for 0 gives the output's. */
        carry = label_xor(zeros->LX[j], Gate(&hasher, j, &gates[j], A, B));
    }
    return carry;
}

struct label garbled_evaluate(const struct gate gates[AMOUNT_BITS], const struct place *place,
                              const struct inputs *inputs)
{
    SCOPED(hasher_release) struct hasher hasher = hasher_new(place);
    struct label carry = {0};
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        struct label A = label_xor(inputs->LX[j], carry), B = label_xor(inputs->LT[j], carry);
        carry = label_xor(inputs->LX[j], Gate(&hasher, j, &gates[j], A, B));
    }
    return carry;
}
