/* Reading a stream of frames, and saying what is wrong with a damaged one. */
#include "wire/stream.h"

#include <inttypes.h>
#include <search.h>
#include <string.h>

#include "wire/armour.h"
#include "wire/message.h"

enum {
    SLAB_SIZE = 1 << 16,
    GLIMPSE_SIZE = 16
};

/* Small frames share slabs, or a million of them would cost far more than their own size. */
static void *allocate(struct stream *stream, size_t size)
{
    size = (size + 7) & ~(size_t)7;
    if (size > SLAB_SIZE / 8)
        return arena_new(&stream->arena, size, 1);
    if (size > stream->slab_room) {
        stream->slab = arena_new(&stream->arena, SLAB_SIZE, 1);
        stream->slab_room = SLAB_SIZE;
    }
    stream->slab_room -= size;
    return stream->slab + stream->slab_room;
}

static int by_hash(const void *a, const void *b)
{
    return memcmp(frame_hash(a), frame_hash(b), DIGEST_SIZE);
}

const struct frame *stream_find(const struct stream *stream, const struct digest *hash)
{
    struct frame wanted = {.bytes = SPAN_OF(*hash)};
    const struct frame *const *found = tfind(&wanted, &stream->index, by_hash);
    return found ? *found : NULL;
}

const struct frame *stream_first(const struct stream *stream, enum frame_type type)
{
    return stream->firsts[type];
}

static void keep(struct stream *stream, const struct frame *read)
{
    if (!stream->keep_repeats && stream_find(stream, frame_hash(read)))
        return;
    struct frame *frame = allocate(stream, sizeof *frame + read->bytes.size);
    memcpy(frame + 1, read->bytes.data, read->bytes.size);
    *frame = (struct frame){SPAN(frame + 1, read->bytes.size), read->offset};
    if (!tsearch(frame, &stream->index, by_hash))
        memory_exhausted();
    if (frame_type(frame) < FRAME_TYPE_LIMIT && !stream->firsts[frame_type(frame)])
        stream->firsts[frame_type(frame)] = frame;
    write_bytes(&stream->list, SPAN(&frame, sizeof(struct frame *)));
    stream->frames = (const struct frame **)stream->list.data;
    stream->count++;
}

/* Says why `seen`, found at `offset`, does not begin a frame. */
static bool diagnose(struct span seen, uint64_t offset, struct error *err)
{
    const uint8_t *letters = memmem(seen.data, seen.size, "OCT", 3);
    const char *cause;
    if (seen.size < FRAME_MAGIC_SIZE && memcmp(seen.data, FRAME_MAGIC, seen.size) == 0)
        cause = "it is cut short in a frame's first bytes, as a text-mode copy on Windows does";
    else if (letters == seen.data + 1 && seen.data[0] == 0x89)
        cause = "its line endings were changed, as by a text-mode transfer";
    else if (letters && letters > seen.data && letters <= seen.data + 6)
        cause = "it was re-encoded as text, as by PowerShell, mail or an editor";
    else if (offset)
        return fail_privately(err, FAULT_DAMAGED,
                              "the stream is damaged at byte %" PRIu64
                              ": no frame begins there; copy it "
                              "again, and keep other output out of it",
                              offset);
    else
        return fail_privately(
            err, FAULT_DAMAGED,
            "this is not a stream of frames, binary or armoured, or it is damaged at byte "
            "0; give it what an octo tool wrote");
    return fail_privately(err, FAULT_DAMAGED,
                          "the stream is damaged at byte %" PRIu64
                          ": %s; copy it again in binary mode, or "
                          "have it written with -a",
                          offset, cause);
}

static bool check_header(const struct stream *stream, const struct frame *header, struct error *err)
{
    const struct consortium *consortium = stream->consortium;
    if (frame_version(header) != FRAME_VERSION)
        return fail_privately(err, FAULT_VERSION,
                              "the frame at byte %" PRIu64
                              " has format version %u, and this release reads "
                              "%d; it is damaged, or these tools need an upgrade",
                              header->offset, frame_version(header), FRAME_VERSION);
    if (consortium && !digest_equal(frame_charter(header), &consortium->id))
        consortium = NULL;
    uint64_t size = FRAME_OVERHEAD + frame_body_size(header);
    size_t limit = message_size_limit(frame_type(header), consortium);
    if (size > limit)
        return fail_privately(err, FAULT_TOO_LARGE,
                              "the %s frame at byte %" PRIu64 " claims %" PRIu64
                              " bytes, past its limit of %zu; it "
                              "is damaged or forged, so ask for it again",
                              message_name(frame_type(header)), header->offset, size, limit);
    if (stream->frames_read >= MAX_STREAM_FRAMES || stream->bytes_read + size > MAX_STREAM_SIZE)
        return fail_privately(
            err, FAULT_TOO_LARGE,
            "the input is past the limit of 1,000,000 frames or 4 GiB; send it in parts");
    return true;
}

/* One input, as it is read. */
struct reading {
    struct stream *stream;
    uint64_t offset;
    struct writer frame;
};

/* Grows the frame to `size` bytes as they arrive: a length alone takes no memory. */
static bool read_up_to(struct reading *reading, struct source *source, size_t size,
                       struct error *err)
{
    while (reading->frame.size < size) {
        struct span next;
        TRY(source_peek(source, 1, &next, err));
        if (!next.size)
            return fail_privately(err, FAULT_DAMAGED,
                                  "the stream is cut short at byte %" PRIu64
                                  ", inside the frame at byte "
                                  "%" PRIu64 "; copy it again, or rerun the stage that wrote it",
                                  reading->offset + reading->frame.size, reading->offset);
        if (next.size > size - reading->frame.size)
            next.size = size - reading->frame.size;
        write_bytes(&reading->frame, next);
        source_skip(source, next.size);
    }
    return true;
}

static struct span glimpse(struct span next)
{
    return SPAN(next.data, next.size < GLIMPSE_SIZE ? next.size : GLIMPSE_SIZE);
}

static bool read_frame(struct reading *reading, struct source *source, struct error *err)
{
    struct stream *stream = reading->stream;
    struct frame frame = {.offset = reading->offset};
    struct span next;
    TRY(source_peek(source, GLIMPSE_SIZE, &next, err));
    if (next.size < FRAME_MAGIC_SIZE || memcmp(next.data, FRAME_MAGIC, FRAME_MAGIC_SIZE) != 0)
        return diagnose(glimpse(next), frame.offset, err);

    reading->frame.size = 0;
    TRY(read_up_to(reading, source, FRAME_HEADER_SIZE, err));
    frame.bytes = writer_span(&reading->frame);
    TRY(check_header(stream, &frame, err));
    TRY(read_up_to(reading, source, size_from(FRAME_OVERHEAD + frame_body_size(&frame)), err));
    frame.bytes = writer_span(&reading->frame);
    if (!frame_intact(&frame))
        return fail_privately(err, FAULT_DAMAGED,
                              "the %s frame at byte %" PRIu64
                              " is damaged: its checksum is wrong; copy the "
                              "stream again",
                              message_name(frame_type(&frame)), frame.offset);

    keep(stream, &frame);
    reading->offset += frame.bytes.size;
    stream->bytes_read += frame.bytes.size;
    stream->frames_read++;
    return true;
}

static bool read_armoured(struct reading *reading, struct source *text, struct error *err)
{
    ARENA(arena);
    struct source contents = armour_contents(&arena, text);
    struct span next;
    do {
        TRY(source_peek(&contents, 1, &next, err));
        if (!next.size)
            return fail_privately(err, FAULT_EMPTY, "the armour holds nothing; copy all of it");
        TRY(read_frame(reading, &contents, err));
        TRY(source_peek(&contents, 1, &next, err));
    } while (next.size);
    return true;
}

/* Binary frames and blocks of armour, in any order. Other text may stand only next to armour. */
static bool read_all(struct reading *reading, struct source *source, struct error *err)
{
    for (bool after_armour = false;;) {
        struct span next;
        TRY(source_peek(source, GLIMPSE_SIZE, &next, err));
        if (!next.size)
            return true;
        if (next.data[0] == (uint8_t)FRAME_MAGIC[0]) {
            TRY(read_frame(reading, source, err));
            after_armour = false;
            continue;
        }
        uint8_t first[GLIMPSE_SIZE];
        struct span seen = SPAN(first, glimpse(next).size);
        memcpy(first, next.data, seen.size);

        bool found;
        TRY(armour_find(source, &found, err));
        TRY(source_peek(source, 1, &next, err));
        if (found)
            TRY(read_armoured(reading, source, err));
        else if (!after_armour || (next.size && next.data[0] != (uint8_t)FRAME_MAGIC[0]))
            return diagnose(seen, reading->offset, err);
        after_armour = found;
    }
}

bool stream_read(struct stream *stream, struct source *source, struct error *err)
{
    ARENA(arena);
    struct reading reading = {.stream = stream};
    struct source narrow;
    struct span next;
    TRY(source_peek(source, 2, &next, err));
    if (next.size >= 2 && memcmp(next.data, "\xff\xfe", 2) == 0) {
        narrow = armour_narrow(&arena, source);
        source = &narrow;
    }
    bool ok = read_all(&reading, source, err);
    writer_release(&reading.frame);
    return ok;
}

bool stream_read_bytes(struct stream *stream, struct span bytes, struct error *err)
{
    ARENA(arena);
    struct source source = source_of_bytes(&arena, &bytes);
    return stream_read(stream, &source, err);
}

static void leave_to_the_arena(void *frame)
{
    (void)frame;
}

void stream_release(struct stream *stream)
{
    tdestroy(stream->index, leave_to_the_arena);
    writer_release(&stream->list);
    arena_release(&stream->arena);
    *stream = (struct stream){0};
}
