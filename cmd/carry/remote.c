/* The command lines of ssh and of octo-bus call. */
#include "carry/remote.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "inquiry/carrying.h"

bool request_is_a_lenders(const char *request)
{
    return strncmp(request, "directory", strlen("directory")) == 0;
}

bool flag_destination(const struct flag *flag, const char *text, struct error *err)
{
    *(const char **)flag->target = text;
    return destination_valid(text) ||
           fail_privately(err, FAULT_USAGE, "'%s' is not a valid HOST for --%s; give %s", text,
                          flag->name, destination_rule);
}

bool remote_find_config(struct arena *arena, const char *home, const char **config,
                        struct error *err)
{
    char *own = arena_new(arena, PATH_MAX, 1);
    TRY(path_join(own, home, "ssh_config", err));
    if (!*config && access(own, F_OK) == 0)
        *config = own;
    return !*config || access(*config, R_OK) == 0 ||
           fail_privately(err, FAULT_USAGE,
                          "cannot read %s; name ssh's configuration with --ssh-config", *config);
}

static void word_ssh(struct words *words, const struct remote *remote)
{
    WORDS_ADD(words, remote->program ? remote->program : "ssh");
    if (remote->config)
        WORDS_ADD(words, "-F", remote->config);
    WORDS_ADD(words, "-T", "-a", "-x", "-o", "BatchMode=yes", "-o", "ClearAllForwardings=yes", "-o",
              "LogLevel=ERROR");
    if (remote->options)
        words_add(words, remote->options->list);
    WORDS_ADD(words, "--", remote->destination);
}

/* Its own time limit only ends a call that has outlived its caller. */
static void word_bus(struct words *words, const struct remote *remote, uint64_t seconds)
{
    words_add_tool(words, "octo-bus");
    WORDS_ADD(words, "call", "-H", remote->home);
    words_add_number(words, "--timeout", seconds, 0);
    WORDS_ADD(words, "--");
}

static bool start(struct child *child, const struct remote *remote, const char *request,
                  const struct cargo *frames, uint64_t seconds, struct error *err)
{
    WORDS(words);
    if (remote->destination)
        word_ssh(&words, remote);
    else
        word_bus(&words, remote, seconds);
    WORDS_ADD(&words, request);
    int error = child_start(child, &(struct launch){&words, frames, .may_be_ssh = true});
    if (error)
        error_set(err, false, FAULT_SYSTEM,
                  "cannot run %s: %s; install %s, or allow more processes and open files",
                  words.list[0], strerror(error), remote->destination ? "OpenSSH's client" : "it");
    errno = error;
    return !error;
}

bool remote_start(struct child *child, const struct remote *remote, const char *request,
                  const struct cargo *frames, struct error *err)
{
    return start(child, remote, request, frames, CALL_SECONDS, err);
}

void remote_call(const struct remote *remote, const char *request, const struct cargo *frames,
                 uint64_t seconds, struct reply *reply)
{
    SCOPED(child_stop) struct child child = {0};
    struct error err;
    if (!start(&child, remote, request, frames, seconds, &err))
        reply_fail(reply, STATUS_SYSTEM, "%s", err.message);
    child_await(&child, reply, events_now() + seconds * SECOND);
    if (!reply->ended)
        reply_time_out(reply, seconds, "--timeout");
}
