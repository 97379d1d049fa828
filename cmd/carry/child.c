/* Starting a program, reading its output as it comes, and reaping it. */
#include "carry/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    SSH_FAILED = 255
};

static char *const *environment(struct arena *arena, const char *variable)
{
    size_t count = 0, kept = 1, name_size = strcspn(variable, "=") + 1;
    while (environ[count])
        count++;
    const char **list = arena_new(arena, count + 2, sizeof *list);
    list[0] = variable;
    for (size_t i = 0; i < count; i++)
        if (strncmp(environ[i], variable, name_size) != 0)
            list[kept++] = environ[i];
    return (char *const *)list;
}

static int spawn(pid_t *pid, const struct launch *launch, const int standard[3])
{
    ARENA(arena);
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t ignored_here, none;
    if (posix_spawn_file_actions_init(&files) || posix_spawnattr_init(&attributes))
        memory_exhausted();
    for (int i = 0; i < 3; i++)
        if (posix_spawn_file_actions_adddup2(&files, standard[i], i))
            memory_exhausted();
    if (posix_spawn_file_actions_addclosefrom_np(&files, 3))
        memory_exhausted();
    sigemptyset(&none);
    posix_spawnattr_setsigmask(&attributes, &none);
    sigemptyset(&ignored_here);
    sigaddset(&ignored_here, SIGPIPE);
    posix_spawnattr_setsigdefault(&attributes, &ignored_here);
    posix_spawnattr_setflags(&attributes, (short)(POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK |
                                                  (launch->own_group ? POSIX_SPAWN_SETPGROUP : 0)));
    char *const *words = (char *const *)launch->words->list;
    int error = posix_spawnp(pid, words[0], &files, &attributes, words,
                             launch->variable ? environment(&arena, launch->variable) : environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return error;
}

/* Only our end must never block. */
static bool open_pipe(int *ours, int *theirs)
{
    int ends[2];
    TRY(pipe2(ends, O_CLOEXEC) == 0);
    *ours = ends[0];
    *theirs = ends[1];
    return fcntl(*ours, F_SETFL, O_NONBLOCK) == 0;
}

static void close_end(int *descriptor)
{
    descriptor_close(descriptor);
    *descriptor = -1;
}

int child_start(struct child *child, const struct launch *launch)
{
    SCOPED(descriptor_close) int input = cargo_open(launch->input);
    SCOPED(descriptor_close) int output = -1;
    SCOPED(descriptor_close) int errors = -1;
    pid_t pid = 0;
    *child = (struct child){0, -1, -1, launch->own_group, launch->may_be_ssh};
    events_start();
    int error = input < 0 || !open_pipe(&child->output, &output) ||
                        !(launch->shares_errors || open_pipe(&child->errors, &errors))
                    ? errno
                    : spawn(&pid, launch, (int[]){input, output, errors < 0 ? 2 : errors});
    if (!error) {
        child->pid = pid;
        return 0;
    }
    close_end(&child->output);
    close_end(&child->errors);
    return error;
}

void child_watch(const struct child *child)
{
    events_watch(child->output);
    events_watch(child->errors);
}

/* One read, so that a child that never stops writing keeps nobody else waiting. */
static struct span take(int *descriptor, uint8_t *space, size_t room)
{
    ssize_t got = read(*descriptor, space, room);
    if (got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR))
        close_end(descriptor);
    return SPAN(space, got > 0 ? (size_t)got : 0);
}

/* The last words are the ones that say why. */
static void keep_end(struct writer *text, struct span more)
{
    write_bytes(text, more);
    if (text->size > MAX_TROUBLE_SIZE) {
        memmove(text->data, text->data + text->size - MAX_TROUBLE_SIZE, MAX_TROUBLE_SIZE);
        text->size = MAX_TROUBLE_SIZE;
    }
}

static void conclude(const struct child *child, int status, struct reply *reply)
{
    if (!WIFEXITED(status))
        reply_fail(reply, STATUS_NOT_YET, "the call was ended by signal %d; try again",
                   WTERMSIG(status));
    else if (child->may_be_ssh && WEXITSTATUS(status) == SSH_FAILED) {
        reply_end(reply, STATUS_NOT_YET);
        reply_fail(reply, STATUS_NOT_YET, "%s; check the address and keys, or try later",
                   reply->trouble.size ? writer_text(&reply->trouble) : "the connection was lost");
    } else
        reply_end(reply, (unsigned)WEXITSTATUS(status));
}

/* The master of a shared ssh connection may keep the pipe for errors open. So a call ends with its
 * output and with the program itself. */
void child_advance(struct child *child, struct reply *reply)
{
    uint8_t space[1 << 16];
    int status;
    if (events_ready(child->output))
        reply_add(reply, take(&child->output, space, sizeof space));
    bool exited = child->output < 0 && waitpid(child->pid, &status, WNOHANG) == child->pid;
    if (!reply->ended && child->errors >= 0 && (exited || events_ready(child->errors)))
        keep_end(&reply->trouble, take(&child->errors, space, sizeof space));
    if (exited) {
        child->pid = 0;
        close_end(&child->errors);
        conclude(child, status, reply);
    }
}

void child_await(struct child *child, struct reply *reply, uint64_t until)
{
    while (!reply->ended && events_now() < until) {
        child_watch(child);
        events_until(until);
        events_wait();
        child_advance(child, reply);
    }
}

void child_stop(struct child *child)
{
    if (!child->pid)
        return;
    kill(child->own_group ? -child->pid : child->pid, SIGKILL);
    waitpid(child->pid, NULL, 0);
    close_end(&child->output);
    close_end(&child->errors);
    child->pid = 0;
}
