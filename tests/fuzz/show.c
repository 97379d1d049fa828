/* What octo-frames list, show and status print of any frames is safe for a terminal, or is JSON.
 * The first byte picks the options, and the checksums are repaired. */
#include "frames/show.h"
#include "support/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ARENA(arena);
    STREAM(stream);
    WRITER(out);
    struct span input = SPAN(data, size);
    struct error err = {0};
    unsigned options = fuzz_options(&input);
    bool json = options & 1;
    const char *file = options & 2 ? "a\x1b[2J\"\\\xff" : NULL;
    fuzz_world();
    stream_read_bytes(&stream, fuzz_repair(&arena, input), &err);

    for (size_t i = 0; options & 4 && i < stream.count; i++) {
        struct frame frame = {span_copy(&arena, stream.frames[i]->bytes), stream.frames[i]->offset};
        show_frame_briefly(&out, &frame, file, json);
        if (!show_frame(&out, &frame, file, NULL, json, &err))
            fuzz_check_error(&err);
    }
    struct inquiries all = inquiries_of(&arena, &stream);
    for (size_t i = 0; i < all.count; i++) {
        struct inquiry_status status =
            inquiry_status(&arena, &all.list[i], options & 8 ? UINT64_MAX : 0);
        REQUIRE(status.responded.covered <= status.responded.total);
        show_inquiry_status(&out, &all.list[i].id, &status, json);
    }
    if (json)
        fuzz_check_json(writer_span(&out));
    else
        fuzz_check_text(writer_span(&out), true);
    return 0;
}
