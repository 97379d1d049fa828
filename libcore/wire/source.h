/* Buffered bytes that arrive over time: from a file, from memory, or out of armour. */
#ifndef OCTO_WIRE_SOURCE_H
#define OCTO_WIRE_SOURCE_H

#include "base/bytes.h"
#include "base/error.h"

enum {
    SOURCE_BUFFER_SIZE = 1 << 16
};

/* Puts up to `room` bytes at `to`, and their number in `*got`: 0 only at the end. */
typedef bool source_filler(void *origin, uint8_t *to, size_t room, size_t *got, struct error *err);

struct source {
    source_filler *fill;
    void *origin;
    uint8_t *buffer;
    size_t start, end;
    bool exhausted;
};

struct source source_new(struct arena *arena, source_filler *fill, void *origin);

/* `*descriptor` and `*bytes` must outlive the source, which uses up `*bytes` as it goes. */
struct source source_of_file(struct arena *arena, int *descriptor);
struct source source_of_bytes(struct arena *arena, struct span *bytes);

/* Shows what is waiting, without taking it: at least `least` bytes unless the end comes first.
 * `least` is at most 1024. */
bool source_peek(struct source *source, size_t least, struct span *waiting, struct error *err);

/* Takes `size` of the bytes that source_peek() showed. */
void source_skip(struct source *source, size_t size);

#endif
