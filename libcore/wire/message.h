/* Messages into frames and back: encoding, signing, sealing, and encryption under tau_o. */
#ifndef OCTO_WIRE_MESSAGE_H
#define OCTO_WIRE_MESSAGE_H

#include "base/error.h"
#include "wire/consortium.h"
#include "wire/layouts.h"

/* A message's struct, with the type of frame that goes with it. */
struct message {
    enum frame_type type;
    void *fields;
    size_t size;
};

#define TYPE(constant, name, number)                                              \
    static inline struct message name##_as_message(struct name##_message *fields) \
    {                                                                             \
        return (struct message){FRAME_##constant, fields, sizeof *fields};        \
    }
#include "wire/types.def"
#undef TYPE

/* MESSAGE(query, &fields) is checked by the compiler: `fields` must be a struct query_message. */
#define MESSAGE(name, fields) name##_as_message(fields)

/* What writing a frame takes. A type uses only the keys that its layout calls for. */
struct envelope {
    const struct consortium *consortium; /* NULL for a charter, or a refusal that has none */
    struct digest inquiry;
    const struct identity *signer;
    const struct public_key *recipient; /* must be usable */
    const struct key *tau_o;            /* or the application key, if the layout says so */
};

/* Appends the frame, and returns its hash. */
struct digest message_write(struct writer *out, const struct envelope *envelope,
                            struct message message);

/* Each reader requires a frame of the message's type or of its live twin, and checks every size
 * against the consortium's, unless that is NULL. None of them checks the signature. */

/* Decodes the clear fields, and zeroes the others. */
bool message_read(const struct frame *frame, const struct consortium *consortium,
                  struct message message, struct error *err);

/* Whichever of these the frame's cover needs. */
struct opener {
    const struct identity *recipient;
    const struct key *tau_o;
};

/* Decodes all the fields of a covered frame. */
bool message_open(struct arena *arena, const struct frame *frame,
                  const struct consortium *consortium, struct opener opener, struct message message,
                  struct error *err);

/* `signer` says whose key it is, for the error. */
bool message_verify(const struct frame *frame, const struct public_key *key, const char *signer,
                    struct error *err);

/* The type's name, or "unknown". */
const char *message_name(enum frame_type type);

/* The largest frame of this type; at most MAX_FRAME_SIZE. */
size_t message_size_limit(enum frame_type type, const struct consortium *consortium);

/* The first type that this consortium would make larger than MAX_FRAME_SIZE, or NULL. */
const char *message_oversized(const struct consortium *consortium);

/* For showing a frame of a known type, piece by piece. */

struct message_parts {
    struct field_value values[MAX_FIELDS];
    size_t count;
    struct span clear, cover, signature;
};

bool message_split(const struct frame *frame, const struct consortium *consortium,
                   struct message_parts *parts, struct error *err);

/* After message_split(): replaces the values with all those under the cover, which point into
 * `*plaintext`. */
bool message_uncover(struct arena *arena, const struct frame *frame,
                     const struct consortium *consortium, struct opener opener,
                     struct message_parts *parts, struct span *plaintext, struct error *err);

#endif
