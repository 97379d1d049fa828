/* Starting a worker, and giving libcore's its line to the exchanger. */
#include "desk/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/warning.h"
#include "desk/cgi.h"
#include "desk/exchanger.h"
#include "desk/show.h"
#include "store/file.h"

/* It keeps no descriptor of ours, or the web server would wait for it. Returns an errno, or 0. */
static int spawn_detached(const char *const *arguments, const char *log)
{
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t all, none;
    pid_t pid;
    sigfillset(&all);
    sigemptyset(&none);
    if (posix_spawn_file_actions_init(&files) != 0 || posix_spawnattr_init(&attributes) != 0)
        memory_exhausted();
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
    if (posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0) ||
        posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0) ||
        posix_spawn_file_actions_addopen(&files, STDERR_FILENO, log, O_WRONLY | O_APPEND | O_CREAT,
                                         0600) ||
        posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1))
        memory_exhausted();
    int error =
        posix_spawn(&pid, arguments[0], &files, &attributes, (char *const *)arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return error;
}

void worker_start_if_needed(const struct desk *desk)
{
    char program[PATH_MAX] = "", log[PATH_MAX];
    struct error ignored;
    if (!desk_needs_worker(desk))
        return;
    struct case_text id = case_id_format(&desk->current.id);
    const char *arguments[] = {program, "work", "-H", desk->home.path, id.text, NULL};
    cgi_forget_request();
    int error = readlink("/proc/self/exe", program, sizeof program - 1) < 0 ||
                        !path_join(log, desk->home.path, DESK_LOG, &ignored)
                    ? errno
                    : spawn_detached(arguments, log);
    if (error)
        warn_user("cannot start a worker for case %s: %s; check the limit on processes, and that "
                  "the home can be written",
                  id.text, strerror(error));
}

/* lighttpd gives a CGI program neither, and ssh_config may use them. */
static void complete_environment(void)
{
    const struct passwd *user = getenv("HOME") ? NULL : getpwuid(geteuid());
    if (user)
        setenv("HOME", user->pw_dir, 0);
    setenv("PATH", "/usr/local/bin:/usr/bin:/bin", 0);
}

bool worker_run(struct desk *desk, const char *case_text)
{
    static const struct desk_worker worker = {exchanger_call, show_case_result};
    struct case_id id;
    complete_environment();
    return case_id_parse(&id, case_text) ? desk_work(desk, &id, &worker)
                                         : desk_refuse(desk, PROBLEM_NO_CASE);
}
