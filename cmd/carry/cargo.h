/* Bytes on their way between parties. A few stay in memory; more go to a file with no name, in
 * $TMPDIR or /tmp. */
#ifndef OCTO_CARRY_CARGO_H
#define OCTO_CARRY_CARGO_H

#include "cli/output.h"
#include "wire/stream.h"

#define MIB (UINT64_C(1) << 20)

/* Zero-initialise it. */
struct cargo {
    uint64_t size;
    struct writer memory;
    int file; /* or 0 */
};

/* Declares a cargo that is released at the end of the scope. */
#define CARGO(name) SCOPED(cargo_release) struct cargo name = {0}

bool cargo_add(struct cargo *cargo, struct span bytes, struct error *err);

/* Adds what the descriptor holds, stopping once the cargo has more than `most`. */
bool cargo_fill(struct cargo *cargo, int descriptor, uint64_t most, struct error *err);

/* Appends at most `most` of its bytes, from `offset` on. */
bool cargo_copy(const struct cargo *cargo, uint64_t offset, uint64_t most, struct writer *out,
                struct error *err);

bool cargo_read_frames(const struct cargo *cargo, struct stream *stream, struct error *err);
bool cargo_write(const struct cargo *cargo, struct output *output, struct error *err);

/* A new descriptor, from which one reader at a time can read it all. On failure, -1 and errno. */
int cargo_open(const struct cargo *cargo);

/* Leaves it empty. */
void cargo_release(struct cargo *cargo);

#endif
