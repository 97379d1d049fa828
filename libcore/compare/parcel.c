/* Moves parcels to and from an answer's columns, and encrypts their input keys. */
#include "compare/parcel.h"

#include <string.h>

#include "base/error.h"
#include "base/secret.h"

#define COLUMN(column, member)                                                            \
    {                                                                                     \
        offsetof(struct private_answer, column), offsetof(struct circuit_parcel, member), \
            sizeof(((struct circuit_parcel *)0)->member)                                  \
    }

static const struct column {
    size_t in_answer, in_parcel, size;
} columns[] = {
    COLUMN(gates, circuit.gates),
    COLUMN(input_hashes, circuit.input_hashes),
    COLUMN(input_labels, circuit.input_labels),
    COLUMN(limit_senders, circuit.limit_sender),
    COLUMN(limit_replies, circuit.limit_replies),
    COLUMN(output_locks, circuit.output_locks),
    COLUMN(output_points, circuit.output_points),
    COLUMN(input_keys, input_keys),
    COLUMN(choice_senders, choice_sender),
    COLUMN(choice_replies, choice_replies),
};

void input_keys_cipher(struct input_keys *keys, const struct key *key)
{
    uint8_t stream[sizeof *keys];
    key_expand(stream, sizeof stream, key);
    xor_into(keys, stream, sizeof stream);
    sodium_memzero(stream, sizeof stream);
}

void parcels_publish(struct arena *arena, struct private_answer *answer,
                     const struct circuit_parcel parcels[CIRCUITS])
{
    for (const struct column *column = columns; column < columns + COUNT_OF(columns); column++) {
        uint8_t *bytes = arena_new(arena, CIRCUITS, column->size);
        struct span span = SPAN(bytes, CIRCUITS * column->size);
        for (size_t i = 0; i < CIRCUITS; i++)
            memcpy(bytes + i * column->size, (const uint8_t *)&parcels[i] + column->in_parcel,
                   column->size);
        DECLASSIFY(bytes, span.size, "the answer is sent");
        memcpy((uint8_t *)answer + column->in_answer, &span, sizeof span);
    }
}

bool parcels_read(struct circuit_parcel parcels[CIRCUITS], const struct private_answer *answer)
{
    for (const struct column *column = columns; column < columns + COUNT_OF(columns); column++) {
        struct span span;
        memcpy(&span, (const uint8_t *)answer + column->in_answer, sizeof span);
        TRY(span.size == CIRCUITS * column->size);
        for (size_t i = 0; i < CIRCUITS; i++)
            memcpy((uint8_t *)&parcels[i] + column->in_parcel, span.data + i * column->size,
                   column->size);
    }
    return true;
}
