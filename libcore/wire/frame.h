/* The frame: what every message travels and is stored in.
 *
 *     0  magic      8   89 4f 43 54 0d 0a 1a 0a
 *     8  version    2
 *    10  type       2
 *    12  length     4   of the body
 *    16  charter   32   the hash of the consortium's charter
 *    48  inquiry   32   zero outside an inquiry
 *    80  body
 *        hash      32   of all the above: the checksum, and the name by which others cite it */
#ifndef OCTO_WIRE_FRAME_H
#define OCTO_WIRE_FRAME_H

#include "crypto/hash.h"

#define FRAME_MAGIC "\x89OCT\r\n\x1a\n"

enum {
    FRAME_VERSION = 1,
    FRAME_MAGIC_SIZE = 8,
    FRAME_HEADER_SIZE = 80,
    FRAME_OVERHEAD = FRAME_HEADER_SIZE + DIGEST_SIZE,
    MAX_FRAME_SIZE = 256 << 20,
};

enum frame_type {
#define TYPE(constant, name, number) FRAME_##constant = (number),
#include "wire/types.def"
#undef TYPE
    FRAME_TYPE_LIMIT /* above every known type */
};

/* A view of a whole frame, or of its header alone while the rest is being read. */
struct frame {
    struct span bytes;
    uint64_t offset; /* in its input, after any armour is taken off */
};

/* These need only the header. The type may be one that this release does not know. */
unsigned frame_version(const struct frame *frame);
enum frame_type frame_type(const struct frame *frame);
uint64_t frame_body_size(const struct frame *frame);
const struct digest *frame_charter(const struct frame *frame);
const struct digest *frame_inquiry(const struct frame *frame);

struct span frame_body(const struct frame *frame);
const struct digest *frame_hash(const struct frame *frame);

/* Whether the frame ends in the hash of its contents. */
bool frame_intact(const struct frame *frame);

/* Takes one whole frame from the front of `*rest`; false if there is none, or it is damaged. */
bool frame_take(struct span *rest, struct frame *frame);

/* A frame is written as header, body, hash. `start` is where its header began in `out`. */
void frame_write_header(struct writer *out, enum frame_type type, const struct digest *charter,
                        const struct digest *inquiry, size_t body_size);
struct digest frame_write_hash(struct writer *out, size_t start);

#endif
