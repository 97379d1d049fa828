/* A parcel is all that an answer holds for one circuit: the circuit, its input keys, and the
 * transfer that gives the originator a way to check the one or to read the other.
 *
 * The input keys are XORed with the ChaCha20 stream (RFC 8439, zero nonce, from block 0) of a key
 * of their own. The transfer has the index 64, and offers the seed as message 0 and that key as
 * message 1. Seed and key together would give X away, so the seed, the key and the transfer's r
 * are all independent. */
#ifndef OCTO_COMPARE_PARCEL_H
#define OCTO_COMPARE_PARCEL_H

#include "compare/circuit.h"

enum {
    CHOICE_INDEX = AMOUNT_BITS
};

/* Wire bytes. */
struct circuit_parcel {
    struct circuit circuit;
    struct input_keys input_keys; /* encrypted */
    uint8_t choice_sender[POINT_SIZE];
    struct key choice_replies[2];
};

/* Encrypts or decrypts. */
void input_keys_cipher(struct input_keys *keys, const struct key *key);

/* Between the parcels and the answer's columns. Reading fails if a column has the wrong size. */
void parcels_publish(struct arena *arena, struct private_answer *answer,
                     const struct circuit_parcel parcels[CIRCUITS]);
bool parcels_read(struct circuit_parcel parcels[CIRCUITS], const struct private_answer *answer);

#endif
