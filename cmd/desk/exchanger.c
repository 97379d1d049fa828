/* Running ssh, within limits of time and size. */
#include "desk/exchanger.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "store/file.h"

enum {
    CALL_SECONDS = 330, /* a little over octo-shell's own limit */
    MAX_REPLY_SIZE = 256 << 20,
    MAX_TROUBLE_SIZE = 600,
    SSH_FAILED = 255,
};

struct child {
    pid_t pid;
    int input, output[2], errors[2];
};

static void child_release(struct child *child)
{
    if (child->pid > 0) {
        kill(child->pid, SIGKILL);
        waitpid(child->pid, NULL, 0);
    }
    descriptor_close(&child->input);
    for (size_t end = 0; end < 2; end++) {
        descriptor_close(&child->output[end]);
        descriptor_close(&child->errors[end]);
    }
}

static void close_end(int *descriptor)
{
    descriptor_close(descriptor);
    *descriptor = -1;
}

/* Returns an errno, or 0. The input is a file in memory, so no write to ssh can block. */
static int start(struct child *child, const char *const *arguments, struct span frames)
{
    posix_spawn_file_actions_t files;
    pid_t pid;
    child->input = memfd_create("frames", MFD_CLOEXEC);
    if (child->input < 0 || !descriptor_write(child->input, frames) ||
        lseek(child->input, 0, SEEK_SET) != 0 || pipe2(child->output, O_CLOEXEC) != 0 ||
        pipe2(child->errors, O_CLOEXEC) != 0)
        return errno;
    if (posix_spawn_file_actions_init(&files) ||
        posix_spawn_file_actions_adddup2(&files, child->input, STDIN_FILENO) ||
        posix_spawn_file_actions_adddup2(&files, child->output[1], STDOUT_FILENO) ||
        posix_spawn_file_actions_adddup2(&files, child->errors[1], STDERR_FILENO))
        memory_exhausted();
    int error = posix_spawnp(&pid, arguments[0], &files, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&files);
    child->pid = error ? 0 : pid;
    close_end(&child->output[1]);
    close_end(&child->errors[1]);
    return error;
}

static int start_ssh(struct child *child, const struct desk *desk, const char *request,
                     struct span frames)
{
    char config[PATH_MAX];
    struct error ignored;
    const char *arguments[] = {NULL,
                               NULL,
                               NULL,
                               "-Tax",
                               "-oBatchMode=yes",
                               "-oConnectTimeout=20",
                               "-oClearAllForwardings=yes",
                               "-oLogLevel=ERROR",
                               "--",
                               desk->settings.exchanger,
                               request,
                               NULL};
    const char **first = arguments + 2;
    if (path_join(config, desk->home.path, "ssh_config", &ignored) && access(config, F_OK) == 0) {
        first = arguments;
        arguments[1] = "-F";
        arguments[2] = config;
    }
    *first = desk->settings.ssh;
    return start(child, first, frames);
}

/* Keeps what fits in `most`, and closes the pipe at its end. */
static void drain(const struct pollfd *polled, int *descriptor, struct writer *out, size_t most)
{
    uint8_t bytes[65536];
    if (!polled->revents)
        return;
    ssize_t got = read(*descriptor, bytes, sizeof bytes);
    size_t room = most - out->size;
    if (got > 0)
        write_bytes(out, SPAN(bytes, (size_t)got < room ? (size_t)got : room));
    else if (got == 0 || errno != EINTR)
        close_end(descriptor);
}

static time_t seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec;
}

/* False if it passed a limit. A shared connection's master may keep the pipe for errors open, so
 * the call ends with the reply and with ssh itself. */
static bool await(struct child *child, struct writer *reply, struct writer *errors, int *status)
{
    for (time_t end = seconds() + CALL_SECONDS; seconds() < end && reply->size < MAX_REPLY_SIZE;) {
        bool replied = child->output[0] < 0;
        if (replied && waitpid(child->pid, status, WNOHANG) == child->pid)
            child->pid = 0;
        struct pollfd pipes[] = {{child->output[0], POLLIN}, {child->errors[0], POLLIN}};
        if (poll(pipes, COUNT_OF(pipes), !child->pid ? 0 : replied ? 1 : 1000) > 0) {
            drain(&pipes[0], &child->output[0], reply, MAX_REPLY_SIZE);
            drain(&pipes[1], &child->errors[0], errors, MAX_TROUBLE_SIZE);
        }
        if (!child->pid)
            return true;
    }
    return false;
}

static void make_one_line(struct writer *text)
{
    for (size_t i = 0; i < text->size; i++)
        text->data[i] = text->data[i] < ' ' ? ' ' : text->data[i];
    while (text->size && text->data[text->size - 1] == ' ')
        text->size--;
}

enum status exchanger_call(const struct desk *desk, const char *request, struct span frames,
                           struct writer *reply, struct writer *trouble)
{
    SCOPED(child_release) struct child child = {0, -1, {-1, -1}, {-1, -1}};
    int status = 0, error = start_ssh(&child, desk, request, frames);
    if (error) {
        write_format(trouble, "cannot run %s: %s; install OpenSSH's client, or see octo-desk setup",
                     desk->settings.ssh, strerror(error));
        return STATUS_SYSTEM;
    }
    bool ended = await(&child, reply, trouble, &status);
    int code = ended && WIFEXITED(status) ? WEXITSTATUS(status) : SSH_FAILED;
    make_one_line(trouble);
    switch (code) {
    case STATUS_OK:
    case STATUS_USAGE:
    case STATUS_REJECTED:
    case STATUS_UNREADABLE:
    case STATUS_SYSTEM:
    case STATUS_NOT_YET:
        return (enum status)code;
    case SSH_FAILED:
        write_format(trouble, "%s; check its address and the keys, or wait for it",
                     trouble->size ? "" : "no whole reply came");
        reply->size = 0;
        return STATUS_NOT_YET;
    default:
        write_format(trouble, " (exit status %d); its forced command must be octo-shell", code);
        return STATUS_SYSTEM;
    }
}
