/* A stream: the frames that a tool has read, each checked against its hash and held once. */
#ifndef OCTO_WIRE_STREAM_H
#define OCTO_WIRE_STREAM_H

#include "wire/frame.h"
#include "wire/source.h"

enum {
    MAX_STREAM_FRAMES = 1000000
};
#define MAX_STREAM_SIZE (UINT64_C(4) << 30)

struct consortium;

/* Zero-initialise it, then set the options. */
struct stream {
    const struct consortium *consortium; /* whose size limits apply; may be NULL */
    bool keep_repeats;

    const struct frame **frames; /* in the order of arrival */
    size_t count;

    uint64_t frames_read, bytes_read; /* repeats included */
    struct arena arena;
    struct writer list;
    void *index;
    const struct frame *firsts[FRAME_TYPE_LIMIT];
    uint8_t *slab;
    size_t slab_room;
};

/* Declares a stream that is released at the end of the scope. */
#define STREAM(name) SCOPED(stream_release) struct stream name = {0}

/* Adds all of an input, binary or armoured. On failure the frames before the fault are kept. */
bool stream_read(struct stream *stream, struct source *source, struct error *err);
bool stream_read_bytes(struct stream *stream, struct span bytes, struct error *err);

/* The frame with this hash, or NULL. */
const struct frame *stream_find(const struct stream *stream, const struct digest *hash);

/* The first frame of a known type, or NULL. */
const struct frame *stream_first(const struct stream *stream, enum frame_type type);

void stream_release(struct stream *stream);

#endif
