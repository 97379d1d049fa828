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

static struct label gate_hash(const struct hasher *hasher, size_t index, struct label x)
{
    const size_t half = LABEL_SIZE / 2;
    struct label key = hasher->key, mixed = x, encrypted = {0};
    int written;

    key.bytes[LABEL_SIZE - 1] ^= (uint8_t)index;
    xor_into(mixed.bytes, x.bytes + half, half);
    memcpy(mixed.bytes + half, x.bytes, half);
    require(EVP_EncryptInit_ex(hasher->aes, NULL, NULL, key.bytes, NULL) &&
            EVP_EncryptUpdate(hasher->aes, encrypted.bytes, &written, mixed.bytes, LABEL_SIZE));
    return label_xor(encrypted, mixed);
}

uint64_t label_colour(struct label label)
{
    return label.bytes[0] & 1;
}

struct label label_for(struct label zero, struct label offset, uint64_t bit)
{
    struct label one = label_xor(zero, offset);
    mask_copy(mask_from_bit(bit), &zero, &one, sizeof one);
    return zero;
}

static struct label gate_evaluate(const struct hasher *hasher, size_t j, const struct gate *gate,
                                  struct label a, struct label b)
{
    struct label first = gate_hash(hasher, 2 * j, a), second = gate_hash(hasher, 2 * j + 1, b);
    return label_xor(label_for(first, gate->garbler_half, label_colour(a)),
                     label_for(second, label_xor(gate->evaluator_half, a), label_colour(b)));
}

/* h(i, x) ^ h(i, x ^ offset) */
static struct label hash_both(const struct hasher *hasher, size_t index, struct label x,
                              struct label offset)
{
    return label_xor(gate_hash(hasher, index, x), gate_hash(hasher, index, label_xor(x, offset)));
}

struct label garble(struct gate gates[AMOUNT_BITS], const struct place *place,
                    const struct inputs *zeros, struct label offset)
{
    SCOPED(hasher_release) struct hasher hasher = hasher_new(place);
    struct label carry = {0};
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        struct label a = label_xor(zeros->total[j], carry), b = label_xor(zeros->limit[j], carry);
        gates[j].garbler_half =
            label_for(hash_both(&hasher, 2 * j, a, offset), offset, label_colour(b));
        gates[j].evaluator_half = label_xor(hash_both(&hasher, 2 * j + 1, b, offset), a);
        /* 0 & 0 is 0, so evaluating on the labels for 0 gives the output's. */
        carry = label_xor(zeros->total[j], gate_evaluate(&hasher, j, &gates[j], a, b));
    }
    return carry;
}

struct label garbled_evaluate(const struct gate gates[AMOUNT_BITS], const struct place *place,
                              const struct inputs *inputs)
{
    SCOPED(hasher_release) struct hasher hasher = hasher_new(place);
    struct label carry = {0};
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        struct label a = label_xor(inputs->total[j], carry), b = label_xor(inputs->limit[j], carry);
        carry = label_xor(inputs->total[j], gate_evaluate(&hasher, j, &gates[j], a, b));
    }
    return carry;
}
