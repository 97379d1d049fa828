/* A frame taken apart, changed, and put together again as its dishonest sender could: with a sound
 * cover, signature and checksum around fields that need not fit the layout. */
#ifndef OCTO_TESTS_FORGERY_H
#define OCTO_TESTS_FORGERY_H

#include "crypto/paillier_secret.h"
#include "store/home.h"
#include "wire/message.h"

enum change {
    /* To one item. Zero is also the identity point. */
    TO_ZERO,
    TO_ONE,
    TO_ALL_ONES,
    BIT_FLIPPED,
    TO_NEIGHBOUR, /* the next item of its column */
    TO_BASE_POINT,
    TO_FIELD_PRIME, /* the identity, not reduced */
    TOP_BIT_SET,    /* the same point, to libsodium 1.0.18 */
    ORDER_ADDED,    /* the same scalar, not reduced */
    TO_N,
    TO_N_SQUARED,
    TO_FACTOR,
    TIMES_FACTOR,
    MODULUS_ADDED,
    NEGATED,

    /* To the whole field. */
    ITEM_DROPPED,
    ITEM_ADDED,
    EMPTIED,
    NARROWED,
    WIDENED,
    COUNT_INFLATED, /* in the prefix alone */
    BYTE_APPENDED,
    CHANGES,
    ITEM_CHANGES = ITEM_DROPPED
};

extern const char *const change_names[CHANGES];

enum {
    HEADER_VALUES = 2 /* "header.charter" and "header.inquiry" come before the layout's fields */
};

struct forgery {
    struct arena *arena;
    enum frame_type type;
    struct field_value values[HEADER_VALUES + MAX_FIELDS];
    size_t count;
    struct span cover; /* if no home could open it; it is then kept as it is */

    const struct identity *signer; /* whichever home's key signed the original, or NULL */
    const struct public_key *recipient;
    struct key tau_o;
    const struct paillier_secret *key; /* the caller sets it, for the changes that involve N */
};

/* Uses whichever keys the homes have. Aborts if the frame is malformed. */
struct forgery forgery_open(struct arena *arena, const struct frame *frame, struct home *homes,
                            size_t count);

/* Aborts if the frame has no such field. */
struct field_value *forgery_field(struct forgery *forgery, const char *name);

/* Sets a field to whole items; or to one big-endian number, or to text padded with zeros. */
void forgery_set(struct forgery *forgery, const char *name, struct span bytes);
void forgery_set_number(struct forgery *forgery, const char *name, uint64_t number);
void forgery_set_text(struct forgery *forgery, const char *name, const char *text);

/* False if the change does not suit the field, or would leave it as it is. */
bool forgery_change(struct forgery *forgery, struct field_value *value, size_t item,
                    enum change change);

/* Makes the fields that cite one frame cite another. False if there are none. */
bool forgery_relink(struct forgery *forgery, const struct digest *old, const struct digest *new);

/* Gives a consent a sound c and proof for what it now cites, from the secret of `user`. */
void forgery_prove_consent(struct forgery *consent, const struct keys *user,
                           const struct paillier_public *key);

struct span forgery_write(const struct forgery *forgery);

/* A copy of a stream with `replacement`, which may be empty, in place of one of its frames. */
struct span stream_with(struct arena *arena, struct span frames, const struct frame *old,
                        struct span replacement);

#endif
