/* A parcel: one message on the bus. It holds a piece of a call or of its reply, or says which piece
 * is wanted. The broker may lose any parcel, and can read none.
 *
 *     nonce 24, then under XChaCha20-Poly1305, with the message's subject as associated data:
 *     kind 1, call 16, serial 4, status 1, total 8, offset 8, the text's length 2, text, piece */
#ifndef OCTO_WIRE_PARCEL_H
#define OCTO_WIRE_PARCEL_H

#include "crypto/hash.h"

enum {
    PIECE_SIZE = 768 << 10, /* so that a parcel stays under NATS's usual limit of 1 MiB */
    MAX_REQUEST_SIZE = 200,
    MAX_PARCEL_TEXT_SIZE = 2000,
};

enum parcel_kind {
    /* From the caller. */
    PARCEL_ASK = 1, /* the remote command as text, and the input's piece at `offset`, of `total` */
    PARCEL_WANT,    /* the reply's piece at `offset`; past its end, the call may be forgotten */
    PARCEL_PROBE,   /* how does the call stand? */

    /* From the service, with the serial of the parcel that it answers. */
    PARCEL_LACKING,  /* it has only `offset` bytes of the input */
    PARCEL_WORKING,  /* it has them all */
    PARCEL_FINISHED, /* and has the reply */

    /* Its serial is the same in all the pieces from one run of the call. */
    PARCEL_REPLY, /* the exit status, the trouble as text, and the piece at `offset`, of `total` */
};

/* Random. The first half is the same for all of one process's calls, and names its subject. */
struct call_id {
    uint8_t box[8], own[8];
};

struct parcel {
    enum parcel_kind kind;
    struct call_id call;
    uint64_t serial, status, total, offset;
    struct span text, piece;
};

void parcel_seal(struct writer *out, const struct parcel *parcel, const struct key *key,
                 const char *subject);

/* The spans point into `plain`. A piece that passes lies within its total. */
bool parcel_open(struct writer *plain, struct span sealed, const struct key *key,
                 const char *subject, struct parcel *parcel);

#endif
