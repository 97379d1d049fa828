/* Garbles and evaluates the 64 gates that compute X > t. garble.h has the equations. */
#include "compare/garble.h"

#include <string.h>

#include "base/secret.h"
#include "crypto/aes.h"

struct hasher {
    struct aes *aes;
    struct label key;
};

static struct hasher hasher_new(const struct place *place)
{
    struct hasher hasher = {.aes = aes_new()};
    HASH(&hasher.key, "garble/key", PLACE_FIELDS(place));
    return hasher;
}

static void hasher_release(struct hasher *hasher)
{
    aes_free(hasher->aes);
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

/* The gate hash of `count` labels, in place: h(n, x) = AES(key_n, sigma(x)) xor sigma(x) */
static void h(const struct hasher *hasher, size_t n, struct label *x, size_t count)
{
    struct label key_n = hasher->key, mixed[2];
    key_n.bytes[LABEL_SIZE - 1] ^= (uint8_t)n;
    for (size_t i = 0; i < count; i++)
        x[i] = mixed[i] = sigma(x[i]);
    aes_set_key(hasher->aes, key_n.bytes);
    aes_encrypt(hasher->aes, x, count);
    xor_into(x, mixed, count * sizeof *x);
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
static struct label Gate(const struct gate *gates, size_t j, struct label A, struct label h_A,
                         struct label B, struct label h_B)
{
    return label_xor(label_for(h_A, gates[j].TG, label_colour(A)),
                     label_for(h_B, label_xor(gates[j].TE, A), label_colour(B)));
}

struct label garble(struct gate gates[AMOUNT_BITS], const struct place *place,
                    const struct inputs *zeros, struct label D)
{
    SCOPED(hasher_release) struct hasher hasher = hasher_new(place);
    struct label carry = {0};
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        struct label A = label_xor(zeros->LX[j], carry), B = label_xor(zeros->LT[j], carry);
        struct label h_A[2] = {A, label_xor(A, D)}, h_B[2] = {B, label_xor(B, D)};
        h(&hasher, 2 * j, h_A, 2);
        h(&hasher, 2 * j + 1, h_B, 2);
        struct label TG_j = label_for(label_xor(h_A[0], h_A[1]), D, label_colour(B));
        struct label TE_j = label_xor(label_xor(h_B[0], h_B[1]), A);
        gates[j] = (struct gate){TG_j, TE_j};
        /* 0 & 0 is 0, so evaluating on the labels for 0 gives the output's. */
        carry = label_xor(zeros->LX[j], Gate(gates, j, A, h_A[0], B, h_B[0]));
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
        struct label h_A = A, h_B = B;
        h(&hasher, 2 * j, &h_A, 1);
        h(&hasher, 2 * j + 1, &h_B, 1);
        carry = label_xor(inputs->LX[j], Gate(gates, j, A, h_A, B, h_B));
    }
    return carry;
}
