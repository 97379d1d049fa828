/* Keeping a call within its limits, and the server's own messages from the caller. */
#include "shell/session.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cli/stderr.h"
#include "inquiry/carrying.h"
#include "inquiry/refusal.h"

/* For the handler of signals. */
static struct child tool;
static int caller_errors = -1;
static char overdue[200];

static void on_signal(int number)
{
    if (tool.pid)
        kill(-tool.pid, SIGKILL);
    if (number != SIGALRM) {
        raise(number);
        return;
    }
    size_t size = strlen(overdue);
    bool logged = write(STDERR_FILENO, overdue, size) > 0;
    _exit(write(caller_errors, overdue, size) > 0 || logged ? STATUS_NOT_YET : STATUS_SYSTEM);
}

/* Homes change only in transactions, and records by renaming, so a call may end anywhere. */
static void limit_time(const struct session *session)
{
    const int endings[] = {SIGALRM, SIGHUP, SIGINT, SIGTERM};
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
    snprintf(overdue, sizeof overdue,
             "%s: the call ran past its time limit of %" PRIu64 " s; try again\n",
             session->call->name, session->options->time_limit);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        sigaction(endings[i], &action, NULL);
    signal(SIGPIPE, SIG_IGN);
    alarm((unsigned)session->options->time_limit);
}

static bool cannot_write(struct error *err)
{
    return fail_publicly(err, FAULT_SYSTEM,
                         "the server cannot write in its home; its operator should check the "
                         "home's permissions and free space");
}

static int open_in_home(const struct session *session, const char *name)
{
    char path[PATH_MAX];
    return path_join(path, session->path, name, session->err)
               ? open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666)
               : -1;
}

/* sshd limits only the connections that have yet to log in. So each call locks one of its key's
 * files, until it ends. */
static bool take_turn(const struct session *session, int *turn)
{
    char folder[PATH_MAX], key[MAX_NAME_SIZE + 1], name[sizeof key + 64];
    TRY(path_join(folder, session->path, "turns", session->err));
    mkdir(folder, 0777);
    snprintf(key, sizeof key, "%s", session->options->name ? session->options->name : "");
    for (char *at = key; *at; at++)
        *at = isalnum((unsigned char)*at) ? *at : '_';
    for (uint64_t i = 1; i <= session->options->max_calls; i++) {
        snprintf(name, sizeof name, "turns/%s.%s.%" PRIu64, session->call->command->name, key, i);
        descriptor_close(turn);
        *turn = open_in_home(session, name);
        TRY(*turn >= 0 || cannot_write(session->err));
        if (flock(*turn, LOCK_EX | LOCK_NB) == 0)
            return true;
    }
    return fail_publicly(session->err, FAULT_BUSY,
                         "this key is at its limit of %" PRIu64 " calls at a time; try again",
                         session->options->max_calls);
}

static bool log_line(const struct session *session, const char *text)
{
    const char *name = session->options->name;
    char stamp[64];
    struct tm parts;
    time_t now = time(NULL);
    WRITER(line);
    strftime(stamp, sizeof stamp, "%FT%T%z", localtime_r(&now, &parts));
    write_format(&line, "%s: %s %s%s%s\n", session->call->name, stamp, name ? name : "",
                 name ? ": " : "", text);
    return descriptor_write(STDERR_FILENO, writer_span(&line));
}

void session_log(const struct session *session)
{
    log_line(session, session->request);
}

static void tell_no_more(const struct session *session, struct error *err)
{
    char line[32];
    enum status status = fault_status(err->fault);
    snprintf(line, sizeof line, "failed with status %d", status);
    if (!log_line(session, line))
        cannot_write(err);
    else if (status == STATUS_UNREADABLE)
        error_set(err, true, err->fault, "the call holds no readable frames; send them again");
    else if (status == STATUS_REJECTED || status == STATUS_NOT_YET)
        error_set(err, true, err->fault, "the frames were not accepted; calls.log says why");
    else
        error_set(err, true, FAULT_SYSTEM,
                  "the call failed on the server; its operator will find why in calls.log");
}

static void session_release(struct session *session)
{
    home_close(&session->home);
    cargo_release(&session->input);
}

bool session_run(struct call *call, const struct shell_options *options, const char *request,
                 bool (*serve)(struct session *), struct error *err)
{
    SCOPED(session_release) struct session session = {call, options, request, .err = err};
    SCOPED(descriptor_close) int turn = -1;
    struct error ignored;
    TRY(cli_find_home(call, &session.path, err) && take_turn(&session, &turn));
    SCOPED(descriptor_close) int log = open_in_home(&session, "calls.log");
    caller_errors = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    if (log < 0 || caller_errors < 0 || dup2(log, STDERR_FILENO) < 0)
        return cannot_write(err);
    limit_time(&session);

    bool ok = serve(&session) && output_flush(&call->output, err);
    if (!ok) {
        output_flush(&call->output, &ignored);
        stderr_say("%s", err->message);
        if (!err->shareable)
            tell_no_more(&session, err);
    }
    dup2(caller_errors, STDERR_FILENO);
    return ok;
}

bool session_open_home(struct session *session, unsigned roles)
{
    return session->home.key_count ||
           cli_open_home(session->call, roles, &session->home, session->err);
}

bool session_receive(struct session *session)
{
    uint64_t most = session->options->size_limit;
    TRY(cargo_fill(&session->input, STDIN_FILENO, most * MIB, session->err));
    return session->input.size <= most * MIB ||
           fail_publicly(session->err, FAULT_TOO_LARGE,
                         "the call is past the limit of %" PRIu64 " MiB; send less at a time",
                         most);
}

void session_tool(const struct session *session, struct words *words, const char *name,
                  const char *subcommand)
{
    words_add_tool(words, name);
    WORDS_ADD(words, subcommand);
    WORDS_ADD(words, "-H", session->path);
}

bool session_try(struct session *session, const struct words *words, const struct cargo *input,
                 struct stream *output, enum status *status)
{
    static const struct cargo nothing;
    REPLY(reply, REPLY_MIB);
    int error = child_start(&tool, &(struct launch){words, input ? input : &nothing,
                                                    .shares_errors = true, .own_group = true});
    if (error)
        return fail_privately(session->err, FAULT_SYSTEM, "cannot run %s: %s", words->list[0],
                              strerror(error));
    child_await(&tool, &reply, UINT64_MAX);
    child_stop(&tool);
    *status = reply.status;
    if (reply.trouble.size)
        return fail_privately(session->err, FAULT_SYSTEM, "%s: %s", words->list[0],
                              writer_text(&reply.trouble));
    return cargo_read_frames(&reply.bytes, output, session->err);
}

bool session_step(struct session *session, const struct words *words, const struct cargo *input,
                  struct stream *output)
{
    enum status status;
    return session_try(session, words, input, output, &status) &&
           (status == STATUS_OK || session_relay(session, output, status));
}

bool session_send(struct session *session, const struct stream *frames, uint64_t types)
{
    for (size_t i = 0; i < frames->count; i++)
        if (carrying_takes(frames->frames[i], NULL, types))
            TRY(output_write(&session->call->output, frames->frames[i]->bytes, session->err));
    return true;
}

bool session_explain(struct session *session, const struct stream *output, enum status status)
{
    WRITER(reasons);
    carrying_reasons(output, &reasons);
    error_set(session->err, reasons.size > 0, fault_with_status(status), "%s",
              reasons.size ? writer_text(&reasons) : "a step failed");
    return false;
}

bool session_relay(struct session *session, const struct stream *output, enum status status)
{
    return session_send(session, output, TYPE_BIT(FRAME_REFUSAL)) &&
           session_explain(session, output, status);
}

bool session_refuse(struct session *session)
{
    struct error failure = *session->err;
    WRITER(frame);
    refusal_write(&frame, &(struct envelope){0}, (struct refuser){session->call->name}, &failure);
    TRY(output_drain(&session->call->output, &frame, session->err));
    if (!failure.shareable)
        stderr_say("%s", failure.message);
    return fail_publicly(session->err, failure.fault, "%s", error_public_reason(&failure));
}
