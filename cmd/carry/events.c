/* ppoll(), with a pipe by which signals and other threads interrupt it. */
#include "carry/events.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "base/bytes.h"

static int bell[2] = {-1, -1};
static struct writer watched; /* of struct pollfd */
static struct writer ready;   /* a byte for each descriptor */
static uint64_t soonest = UINT64_MAX;

/* At any other time SIGCHLD is blocked, in every thread that is started from here on: libnats takes
 * an interrupted call for a broken connection. */
static sigset_t while_waiting;

void events_wake(void)
{
    int saved = errno;
    if (write(bell[1], "", 1) < 0) /* it is full, and so ringing already */
        errno = saved;
}

/* The signal itself ends the wait, unless it has gone to a thread that was started earlier. */
static _Thread_local bool is_waiter;

static void on_child(int number)
{
    (void)number;
    if (!is_waiter)
        events_wake();
}

void events_start(void)
{
    struct rlimit files;
    sigset_t children;
    if (bell[0] >= 0)
        return;
    if (pipe2(bell, O_CLOEXEC | O_NONBLOCK) != 0)
        error_fatal("cannot open a pipe; allow more open files");
    is_waiter = true;
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = on_child, .sa_flags = SA_RESTART}, NULL);
    sigemptyset(&children);
    sigaddset(&children, SIGCHLD);
    sigprocmask(SIG_BLOCK, &children, &while_waiting);
    sigdelset(&while_waiting, SIGCHLD);
    /* The usual soft limit is for programs that use select(). */
    if (getrlimit(RLIMIT_NOFILE, &files) == 0)
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max});
}

uint64_t events_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec / 1000;
}

void events_watch(int descriptor)
{
    struct pollfd entry = {descriptor, POLLIN};
    if (descriptor >= 0)
        write_bytes(&watched, SPAN_OF(entry));
}

void events_until(uint64_t time)
{
    soonest = time < soonest ? time : soonest;
}

static void note_ready(size_t descriptor)
{
    while (ready.size <= descriptor)
        write_uint(&ready, 1, 0);
    ready.data[descriptor] = 1;
}

void events_wait(void)
{
    char rings[256];
    uint64_t now = events_now(), left = soonest > now ? soonest - now : 0;
    events_watch(bell[0]);
    struct pollfd *list = (struct pollfd *)watched.data;
    size_t count = watched.size / sizeof *list;
    left = left < MINUTE ? left : MINUTE;
    ppoll(list, count, &(struct timespec){(time_t)(left / SECOND), (long)(left % SECOND) * 1000},
          &while_waiting);

    ready.size = 0;
    for (size_t i = 0; i < count; i++)
        if (list[i].revents)
            note_ready((size_t)list[i].fd);
    while (events_ready(bell[0]) && read(bell[0], rings, sizeof rings) == sizeof rings)
        ;
    watched.size = 0;
    soonest = UINT64_MAX;
}

bool events_ready(int descriptor)
{
    return descriptor >= 0 && (size_t)descriptor < ready.size && ready.data[descriptor];
}
