/* Any charter is refused, or has sizes that the rest of the code can rely on. The input is its
 * fields, which are signed here. */
#include <string.h>

#include "support/fuzzing.h"
#include "wire/message.h"

enum {
    SIGNING_KEY_AT = MAX_NAME_SIZE + 8
};

static void check_sizes(const struct consortium *consortium)
{
    REQUIRE(consortium->slots >= 1 && consortium->slots <= MAX_SLOTS);
    REQUIRE(consortium->size <= MAX_MODULUS_SIZE && !message_oversized(consortium));
    REQUIRE(consortium->noise_scale.numerator && consortium->noise_scale.denominator);
    REQUIRE(consortium->max_noise > consortium->charter.noise_mean);
    for (size_t i = MEASURE_FIXED + 1; i < MEASURES; i++)
        REQUIRE(consortium->measures[i] >= 1 && consortium->measures[i] < MAX_FRAME_SIZE);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ARENA(arena);
    WRITER(out);
    WRITER(again);
    const struct identity *exchanger = fuzz_world()->identity;
    uint8_t *fields = arena_copy(&arena, SPAN(data, size));
    if (size >= SIGNING_KEY_AT + PUBLIC_KEY_SIZE)
        memcpy(fields + SIGNING_KEY_AT, &exchanger->signing_key, PUBLIC_KEY_SIZE);
    struct frame frame = fuzz_frame(&out, FRAME_CHARTER, &(struct digest){{0}}, SPAN(fields, size));
    frame.bytes = span_copy(&arena, frame.bytes);

    struct consortium consortium;
    struct error err = {0};
    if (consortium_load(&consortium, &frame, &err)) {
        check_sizes(&consortium);
        message_write(&again, &(struct envelope){.signer = exchanger},
                      MESSAGE(charter, &consortium.charter));
        REQUIRE(span_equal_var(writer_span(&again), frame.bytes));
    } else {
        fuzz_check_error(&err);
        REQUIRE(err.fault != FAULT_SIGNATURE);
    }
    if (!charter_settle(&consortium.charter, &err))
        fuzz_check_error(&err);
    return 0;
}
