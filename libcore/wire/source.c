/* Buffering bytes from a file or from memory. */
#include "wire/source.h"

#include <errno.h>
#include <string.h>

#include "base/descriptor.h"

struct source source_new(struct arena *arena, source_filler *fill, void *origin)
{
    return (struct source){
        .fill = fill, .origin = origin, .buffer = arena_new(arena, SOURCE_BUFFER_SIZE, 1)};
}

static bool fill_from_file(void *origin, uint8_t *to, size_t room, size_t *got, struct error *err)
{
    ssize_t size = descriptor_read(*(int *)origin, to, room);
    if (size < 0)
        return fail_privately(err, errno == EIO ? FAULT_SYSTEM : FAULT_INPUT,
                              "cannot read: %s; name a file of frames", strerror(errno));
    *got = (size_t)size;
    return true;
}

struct source source_of_file(struct arena *arena, int *descriptor)
{
    return source_new(arena, fill_from_file, descriptor);
}

static bool fill_from_bytes(void *origin, uint8_t *to, size_t room, size_t *got, struct error *err)
{
    struct span *rest = origin, piece = {0};
    (void)err;
    read_bytes(rest, rest->size < room ? rest->size : room, &piece);
    if (piece.size)
        memcpy(to, piece.data, piece.size);
    *got = piece.size;
    return true;
}

struct source source_of_bytes(struct arena *arena, struct span *bytes)
{
    return source_new(arena, fill_from_bytes, bytes);
}

bool source_peek(struct source *source, size_t least, struct span *waiting, struct error *err)
{
    while (source->end - source->start < least && !source->exhausted) {
        size_t got;
        memmove(source->buffer, source->buffer + source->start, source->end - source->start);
        source->end -= source->start;
        source->start = 0;
        TRY(source->fill(source->origin, source->buffer + source->end,
                         SOURCE_BUFFER_SIZE - source->end, &got, err));
        source->end += got;
        source->exhausted = got == 0;
    }
    *waiting = SPAN(source->buffer + source->start, source->end - source->start);
    return true;
}

void source_skip(struct source *source, size_t size)
{
    source->start += size;
}
