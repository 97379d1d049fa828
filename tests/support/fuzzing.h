/* What the libFuzzer targets share. A target aborts when a property fails. */
#ifndef OCTO_TESTS_FUZZING_H
#define OCTO_TESTS_FUZZING_H

#include "wire/consortium.h"
#include "wire/source.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_fail(const char *condition, const char *file, int line);

/* The consortium that tests/fuzz/run makes its seeds in, with one set of keys for every party. */
struct fuzz_world {
    struct consortium consortium;
    const struct identity *identity;
    struct key tau_o;
};

/* Starts libcore too, so call it first. */
const struct fuzz_world *fuzz_world(void);

/* Takes the byte that picks a target's options, or gives 0 for an empty input. */
unsigned fuzz_options(struct span *input);

/* A copy in which each frame ends in the right hash, for as long as one follows another. */
struct span fuzz_repair(struct arena *arena, struct span frames);

/* Appends a frame with this content, signed by the world's identity if the type calls for that. */
struct frame fuzz_frame(struct writer *out, enum frame_type type, const struct digest *charter,
                        struct span content);

/* A source that gives at most `step` bytes at a time, as a slow pipe does. */
struct source fuzz_trickle(struct arena *arena, struct span bytes, size_t step);

/* Bad input must be blamed on the input, and with a reason. */
void fuzz_check_error(const struct error *err);

/* By utf8proc: UTF-8 with nothing that steers a terminal, but for line feeds if they are allowed.
 */
void fuzz_check_text(struct span text, bool line_feeds);

/* The same, and by SQLite: one JSON value on each line. */
void fuzz_check_json(struct span lines);

/* By SQLite: whether a JSON string stands for these bytes, which hold no zero. */
bool fuzz_json_equals(struct span string, struct span bytes);

#endif
