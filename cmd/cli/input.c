/* Reading a command's frames, and opening its home at the right moment. */
#include "cli/input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/stderr.h"
#include "inquiry/refusal.h"

/* True of `tool file > file`, where the shell empties the file before the tool can read it. */
static bool emptied_by_the_shell(int descriptor)
{
    struct stat in, out;
    return fstat(descriptor, &in) == 0 && fstat(STDOUT_FILENO, &out) == 0 && S_ISREG(in.st_mode) &&
           in.st_size == 0 && in.st_dev == out.st_dev && in.st_ino == out.st_ino;
}

bool input_read_file(const char *path, struct stream *stream, struct error *err)
{
    bool standard = strcmp(path, "-") == 0;
    int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_privately(err, errno == ENOENT ? FAULT_INPUT : FAULT_SYSTEM,
                              "cannot open %s: %s; check its name and permissions", path,
                              strerror(errno));
    ARENA(arena);
    struct source source = source_of_file(&arena, &descriptor);
    bool ok =
        emptied_by_the_shell(descriptor)
            ? fail_privately(err, FAULT_EMPTY,
                             "the input is also the output, so the shell has emptied it; make it "
                             "again, and use -o FILE in place of > FILE")
            : stream_read(stream, &source, err);
    if (!standard) {
        close(descriptor);
        if (!ok)
            error_prefix(err, "%s", path);
    }
    return ok;
}

static bool check_not_terminal(const struct call *call, struct error *err)
{
    return call->operand_count || !isatty(STDIN_FILENO) ||
           fail_privately(
               err, FAULT_USAGE,
               "no input: standard input is a terminal; pipe frames in, name a file, or give - to "
               "paste armour; see %s --help",
               call->name);
}

bool input_read(const struct call *call, struct stream *stream, struct error *err)
{
    TRY(check_not_terminal(call, err));
    if (!call->operand_count)
        TRY(input_read_file("-", stream, err));
    for (size_t i = 0; i < call->operand_count; i++)
        TRY(input_read_file(call->operands[i], stream, err));
    return stream->count || fail_publicly_for(err, FAULT_EMPTY);
}

bool input_read_with_home(const struct call *call, unsigned roles, struct home *home,
                          struct stream *stream, struct error *err)
{
    const char *path;
    TRY(check_not_terminal(call, err));
    if (!call->operand_count)
        poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, -1);
    if (!cli_home_path(call, &path, err) || !home_open(home, path, roles, err)) {
        /* Let the earlier stages finish, or each would complain of a closed pipe. If one of them
         * failed, that is likely why there is no home. */
        struct error ignored;
        if (!call->operand_count && input_read(call, stream, &ignored) && !home->key_count)
            input_check_upstream(stream, err);
        return false;
    }
    stream->consortium = &home->consortium;
    return input_read(call, stream, err) && home_connect(home, err);
}

bool input_check_upstream(const struct stream *stream, struct error *err)
{
    ARENA(arena);
    struct inquiry outside = inquiries_of(&arena, stream).outside;
    return !refusal_is_final(&outside, err);
}

void input_relay_upstream(struct call *call, const struct stream *stream)
{
    struct error failure;
    if (input_check_upstream(stream, &failure))
        return;
    stderr_say("%s", failure.message);
    cli_raise_status(call, fault_status(failure.fault));
}
