/* Any bytes are read as frames or refused with a reason, and the same however they are cut into
 * pieces on the way. The first byte picks the options. */
#include <string.h>

#include "support/fuzzing.h"
#include "wire/stream.h"

static void check_frames(const struct stream *stream, struct span input)
{
    bool binary = input.size && input.data[0] == (uint8_t)FRAME_MAGIC[0] &&
                  !memchr(input.data, '-', input.size);
    for (size_t i = 0; i < stream->count; i++) {
        const struct frame *frame = stream->frames[i], *found;
        struct span rest = frame->bytes;
        struct frame again;
        REQUIRE(frame_take(&rest, &again) && !rest.size);
        found = stream_find(stream, frame_hash(frame));
        REQUIRE(found == frame || (found && stream->keep_repeats));
        REQUIRE(frame->offset + frame->bytes.size <= input.size);
        REQUIRE(!binary ||
                span_equal_var(frame->bytes, SPAN(input.data + frame->offset, frame->bytes.size)));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ARENA(arena);
    STREAM(whole);
    STREAM(pieces);
    struct consortium consortium = fuzz_world()->consortium;
    struct span input = SPAN(data, size);
    unsigned options = fuzz_options(&input);
    if (options & 1)
        input = fuzz_repair(&arena, input);
    if (options & 2 && input.size >= FRAME_HEADER_SIZE) {
        consortium.id = *frame_charter(&(struct frame){input});
        whole.consortium = pieces.consortium = &consortium;
    }
    whole.keep_repeats = pieces.keep_repeats = options & 4;

    struct error first = {0}, second = {0};
    struct source source = fuzz_trickle(&arena, input, 1 + 5 * (options >> 3));
    bool ok = stream_read_bytes(&whole, input, &first);
    REQUIRE(stream_read(&pieces, &source, &second) == ok);
    REQUIRE(whole.count == pieces.count && strcmp(first.message, second.message) == 0);
    if (!ok)
        fuzz_check_error(&first);
    check_frames(&whole, input);
    return 0;
}
