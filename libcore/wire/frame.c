/* A frame's header and hash. */
#include "wire/frame.h"

#include <string.h>

enum {
    VERSION_AT = 8,
    TYPE_AT = 10,
    LENGTH_AT = 12,
    CHARTER_AT = 16,
    INQUIRY_AT = 48
};

unsigned frame_version(const struct frame *frame)
{
    return (unsigned)load_uint(frame->bytes.data + VERSION_AT, 2);
}

enum frame_type frame_type(const struct frame *frame)
{
    return (enum frame_type)load_uint(frame->bytes.data + TYPE_AT, 2);
}

uint64_t frame_body_size(const struct frame *frame)
{
    return load_uint(frame->bytes.data + LENGTH_AT, 4);
}

const struct digest *frame_charter(const struct frame *frame)
{
    return (const struct digest *)(frame->bytes.data + CHARTER_AT);
}

const struct digest *frame_inquiry(const struct frame *frame)
{
    return (const struct digest *)(frame->bytes.data + INQUIRY_AT);
}

struct span frame_body(const struct frame *frame)
{
    return SPAN(frame->bytes.data + FRAME_HEADER_SIZE, frame->bytes.size - FRAME_OVERHEAD);
}

const struct digest *frame_hash(const struct frame *frame)
{
    return (const struct digest *)(frame->bytes.data + frame->bytes.size - DIGEST_SIZE);
}

static struct digest hash_of(struct span header_and_body)
{
    struct digest hash;
    HASH(&hash, "frame", header_and_body);
    return hash;
}

bool frame_intact(const struct frame *frame)
{
    struct digest hash = hash_of(SPAN(frame->bytes.data, frame->bytes.size - DIGEST_SIZE));
    return digest_equal(&hash, frame_hash(frame));
}

bool frame_take(struct span *rest, struct frame *frame)
{
    *frame = (struct frame){.bytes = *rest};
    return rest->size >= FRAME_OVERHEAD && memcmp(rest->data, FRAME_MAGIC, FRAME_MAGIC_SIZE) == 0 &&
           frame_version(frame) == FRAME_VERSION &&
           read_bytes(rest, FRAME_OVERHEAD + frame_body_size(frame), &frame->bytes) &&
           frame_intact(frame);
}

void frame_write_header(struct writer *out, enum frame_type type, const struct digest *charter,
                        const struct digest *inquiry, size_t body_size)
{
    write_bytes(out, SPAN(FRAME_MAGIC, FRAME_MAGIC_SIZE));
    write_uint(out, 2, FRAME_VERSION);
    write_uint(out, 2, type);
    write_uint(out, 4, body_size);
    write_bytes(out, SPAN_OF(*charter));
    write_bytes(out, SPAN_OF(*inquiry));
}

struct digest frame_write_hash(struct writer *out, size_t start)
{
    struct digest hash = hash_of(SPAN(out->data + start, out->size - start));
    write_bytes(out, SPAN_OF(hash));
    return hash;
}
