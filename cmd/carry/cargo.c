/* Keeping bytes in memory or in a working file. */
#include "carry/cargo.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/scratch.h"

#define MOST_IN_MEMORY MIB

static const char *folder(void)
{
    const char *named = getenv("TMPDIR");
    return named && *named ? named : "/tmp";
}

bool cargo_add(struct cargo *cargo, struct span bytes, struct error *err)
{
    if (!cargo->file && cargo->size + bytes.size > MOST_IN_MEMORY) {
        int file = scratch_open(folder());
        if (file < 0)
            return scratch_failed(folder(), errno, err);
        cargo->file = file;
        TRY(descriptor_write(file, writer_span(&cargo->memory)) ||
            scratch_failed(folder(), errno, err));
        writer_release(&cargo->memory);
    }
    if (cargo->file)
        TRY(descriptor_write(cargo->file, bytes) || scratch_failed(folder(), errno, err));
    else
        write_bytes(&cargo->memory, bytes);
    cargo->size += bytes.size;
    return true;
}

bool cargo_fill(struct cargo *cargo, int descriptor, uint64_t most, struct error *err)
{
    uint8_t bytes[1 << 16];
    while (cargo->size <= most) {
        ssize_t got = descriptor_read(descriptor, bytes, sizeof bytes);
        if (got <= 0)
            return got == 0 ||
                   fail_privately(err, FAULT_INPUT, "cannot read the input; send it again");
        TRY(cargo_add(cargo, SPAN(bytes, (size_t)got), err));
    }
    return true;
}

bool cargo_copy(const struct cargo *cargo, uint64_t offset, uint64_t most, struct writer *out,
                struct error *err)
{
    if (offset >= cargo->size)
        return true;
    size_t size = cargo->size - offset < most ? cargo->size - offset : most;
    if (cargo->file)
        return pread(cargo->file, write_space(out, size), size, (off_t)offset) == (ssize_t)size ||
               scratch_failed(folder(), errno, err);
    write_bytes(out, SPAN(cargo->memory.data + offset, size));
    return true;
}

bool cargo_read_frames(const struct cargo *cargo, struct stream *stream, struct error *err)
{
    ARENA(arena);
    int file = cargo->file;
    if (!file)
        return stream_read_bytes(stream, writer_span(&cargo->memory), err);
    struct source source = source_of_file(&arena, &file);
    TRY(lseek(file, 0, SEEK_SET) == 0 || scratch_failed(folder(), errno, err));
    return stream_read(stream, &source, err);
}

bool cargo_write(const struct cargo *cargo, struct output *output, struct error *err)
{
    WRITER(piece);
    for (uint64_t offset = 0; offset < cargo->size; offset += MIB)
        TRY(cargo_copy(cargo, offset, MIB, &piece, err) && output_drain(output, &piece, err));
    return output_flush(output, err);
}

/* A file and not a pipe, so that nobody waits for the reader. */
int cargo_open(const struct cargo *cargo)
{
    int file =
        cargo->file ? fcntl(cargo->file, F_DUPFD_CLOEXEC, 0) : memfd_create("frames", MFD_CLOEXEC);
    if (file < 0 ||
        (descriptor_write(file, writer_span(&cargo->memory)) && lseek(file, 0, SEEK_SET) == 0))
        return file;
    close(file);
    return -1;
}

void cargo_release(struct cargo *cargo)
{
    if (cargo->file)
        close(cargo->file);
    writer_release(&cargo->memory);
    *cargo = (struct cargo){0};
}
