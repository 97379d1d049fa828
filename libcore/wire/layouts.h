/* How each type of frame is laid out and guarded.
 *
 * A body is the clear fields, then the cover if the type has one, then the signature if it has one.
 * The cover's plaintext is all of the fields, the clear ones again included. */
#ifndef OCTO_WIRE_LAYOUTS_H
#define OCTO_WIRE_LAYOUTS_H

#include "wire/field.h"
#include "wire/frame.h"

enum cover {
    COVER_NONE,
    COVER_SEALED, /* a sealed box to one party */
    COVER_SHARED, /* under tau_o, which the borrower and the originator share */
};

struct layout {
    const char *name;
    struct fields fields;
    size_t clear; /* how many fields stand in the clear, if there is a cover */
    enum cover cover;
    bool under_app_key; /* in place of tau_o, so that evidence does not open it */
    bool has_signature;
    bool confidential;    /* it names the borrower or holds a secret, so no filter passes it on */
    bool live;            /* only a live inquiry has it */
    enum frame_type twin; /* the type whose place it takes, or 0 */
    unsigned needed_by;   /* the roles that read it */
    const char *made_by;  /* the command that writes it */
};

/* NULL for a type that this release does not know. */
const struct layout *layout_of(enum frame_type type);

/* The type that a live inquiry has in place of this one; the same if it has no other. */
enum frame_type layout_live_type(enum frame_type type);

/* Whether `type` is `purpose`, or takes its place. */
bool layout_serves_as(enum frame_type type, enum frame_type purpose);

#endif
