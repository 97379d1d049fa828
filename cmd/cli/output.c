/* Buffering a command's output, and publishing it as a whole file. */
#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store/home.h"

enum {
    BUFFER_SIZE = 1 << 16
};

bool descriptor_is_pipe(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 &&
           (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode));
}

bool output_is_standard(const struct output *output)
{
    return !output->path || strcmp(output->path, "-") == 0 ||
           strcmp(output->path, "/dev/stdout") == 0;
}

static bool refuse_terminal(const struct output *output, int descriptor, struct error *err)
{
    return !output->binary || output->armoured || !isatty(descriptor) ||
           fail_privately(
               err, FAULT_USAGE,
               "will not write binary frames to a terminal; pipe them on, or use -o FILE or -a");
}

/* The file behind any symbolic links, so that those stay as they are. */
static const char *resolve(const char *path, char space[PATH_MAX])
{
    return realpath(path, space) ? space : path;
}

bool output_check(const struct output *output, struct error *err)
{
    char space[PATH_MAX];
    if (output_is_standard(output))
        return refuse_terminal(output, STDOUT_FILENO, err);
    return !home_owns_file(resolve(output->path, space)) ||
           fail_privately(err, FAULT_USAGE,
                          "%s would overwrite part of a home; write to another file", output->path);
}

static bool cannot_write(const struct output *output, struct error *err)
{
    if (errno == EPIPE)
        return fail_privately(err, FAULT_SYSTEM,
                              "the next command in the pipeline exited before reading all the "
                              "output; fix that command, and run this again");
    return fail_privately(
        err, FAULT_SYSTEM,
        "cannot write %s: %s; free some disk space or fix that error, and run this again",
        output_is_standard(output) ? "the output" : output->path, strerror(errno));
}

static bool open_output(struct output *output, struct error *err)
{
    char space[PATH_MAX];
    struct stat status;
    if (output_is_standard(output)) {
        output->descriptor = STDOUT_FILENO;
        /* The shell made this file; if it is someone else's, its mode is their choice. */
        if (output->secret && fstat(STDOUT_FILENO, &status) == 0 && S_ISREG(status.st_mode))
            fchmod(STDOUT_FILENO, 0600);
    } else if (stat(output->path, &status) == 0 && !S_ISREG(status.st_mode)) {
        output->descriptor = open(output->path, O_WRONLY | O_CLOEXEC);
        TRY(output->descriptor >= 0 || cannot_write(output, err));
        TRY(refuse_terminal(output, output->descriptor, err));
    } else {
        TRY(draft_open(&output->draft, resolve(output->path, space), output->secret ? 0600 : 0666,
                       err));
        output->descriptor = output->draft.descriptor;
    }
    output->opened = true;
    return true;
}

bool output_flush(struct output *output, struct error *err)
{
    TRY(output->opened || open_output(output, err));
    struct span bytes = writer_span(&output->buffer);
    output->buffer.size = 0;
    return descriptor_write(output->descriptor, bytes) || cannot_write(output, err);
}

bool output_write(struct output *output, struct span bytes, struct error *err)
{
    for (struct span piece; bytes.size;) {
        read_bytes(&bytes, bytes.size < BUFFER_SIZE ? bytes.size : BUFFER_SIZE, &piece);
        if (output->armoured)
            armour_write(&output->armour, &output->buffer, piece);
        else
            write_bytes(&output->buffer, piece);
        TRY(output->buffer.size < BUFFER_SIZE || output_flush(output, err));
    }
    return true;
}

bool output_drain(struct output *output, struct writer *text, struct error *err)
{
    struct span bytes = writer_span(text);
    text->size = 0;
    return output_write(output, bytes, err);
}

bool output_finish(struct output *output, struct error *err)
{
    armour_finish(&output->armour, &output->buffer);
    TRY(output_flush(output, err));
    if (output->draft.hidden[0])
        return draft_publish(&output->draft, true, err);
    /* Some file systems report a full disk only when a descriptor is closed. */
    return close(dup(output->descriptor)) == 0 || cannot_write(output, err);
}

void output_release(struct output *output)
{
    draft_discard(&output->draft);
    writer_release(&output->buffer);
}
