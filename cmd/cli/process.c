/* Signals, core dumps, idle threads, and exits that the tool did not choose. */
#include "cli/process.h"

#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *program = "octo";
static const struct draft *unfinished;
static bool exit_allowed;

static void remove_draft(void)
{
    if (unfinished && unfinished->hidden[0])
        unlink(unfinished->hidden);
}

static void on_signal(int number)
{
    remove_draft();
    raise(number);
}

/* It allocates nothing. If several threads fail at once, the first speaks for all. */
static void on_fatal(const char *message)
{
    static atomic_flag taken = ATOMIC_FLAG_INIT;
    while (atomic_flag_test_and_set(&taken))
        pause();
    fprintf(stderr, "%s: %s\n", program, message);
    remove_draft();
    _exit(STATUS_SYSTEM);
}

static void on_any_exit(void)
{
    if (!exit_allowed)
        on_fatal(
            "a library stopped the program, most likely because it could not start a thread; allow "
            "more processes and memory, or use fewer threads with -j 1; nothing stored is lost");
}

/* By default OpenMP's idle threads spin, which on a busy machine takes a third more CPU. Only a
 * variable can stop that. libgomp reads it as it is loaded, when the environment cannot grow yet;
 * so until then it stands in the place of PATH, which no library's start-up code reads. */
#define WAIT_POLICY "OMP_WAIT_POLICY"
static char **borrowed_place, *path_variable;

static void ask_threads_to_sleep(char **environment)
{
    static char passive[] = WAIT_POLICY "=passive";
    char **path = NULL;
    for (; *environment; environment++)
        if (strncmp(*environment, WAIT_POLICY "=", sizeof WAIT_POLICY) == 0)
            return;
        else if (strncmp(*environment, "PATH=", 5) == 0)
            path = environment;
    if (path) {
        borrowed_place = path;
        path_variable = *path;
        *path = passive;
    }
}

static void restore_path(void)
{
    if (borrowed_place)
        *borrowed_place = path_variable;
    setenv(WAIT_POLICY, "passive", 0); /* clang's OpenMP reads it later */
}

static void before_libraries(int argc, char **argv, char **environment)
{
    (void)argc;
    (void)argv;
    if (atexit(on_any_exit) != 0)
        _exit(STATUS_SYSTEM);
#ifdef __GLIBC__ /* which alone passes the arguments */
    ask_threads_to_sleep(environment);
#endif
}

/* This runs before the libraries' own start-up code, which can exit too. */
__attribute__((section(".preinit_array"),
               used)) static void (*const first)(int, char **, char **) = before_libraries;

void process_prepare(const char *name, const struct draft *draft)
{
    restore_path();
    program = name;
    unfinished = draft;
    error_listen_for_fatal(on_fatal);

    /* Were a standard descriptor closed, a key file or a database could take its place. */
    int spare;
    while ((spare = open("/dev/null", O_RDONLY)) >= 0 && spare <= STDERR_FILENO)
        ;
    close(spare);

    const int endings[] = {SIGHUP, SIGINT, SIGTERM};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction old, new = {.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
        if (sigaction(endings[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(endings[i], &new, NULL);
    }
    signal(SIGXFSZ, SIG_IGN); /* a file size limit is then an error like a full disk */

    if (!memory_init())
        on_fatal("cannot start libsodium or turn off core dumps");
}

void process_allow_exit(void)
{
    exit_allowed = true;
}
