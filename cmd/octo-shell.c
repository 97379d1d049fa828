/* octo-shell: the forced command that lets another party's key run its steps, and nothing else. */
#include <stdlib.h>

#include "carry/call.h"
#include "carry/flags.h"
#include "shell/requests.h"
#include "shell/upkeep.h"

static struct shell_options options;
static struct sync_options syncing;
static struct remote remote;
static struct words ssh_options;
static const char *to_send;
static uint64_t keep_days, older_delay;
static bool by_bus;

static bool serve(struct call *call, bool (*requests)(struct session *), struct error *err)
{
    const char *request = getenv("SSH_ORIGINAL_COMMAND");
    bool at_exchanger = requests != serve_exchanger && requests != serve_borrower;
    if (at_exchanger && !options.name)
        return fail_privately(err, FAULT_USAGE,
                              "--name is needed, to say which member holds this key; see %s --help",
                              call->name);
    if (!request)
        return fail_privately(
            err, FAULT_USAGE,
            "there is no shell here; give ssh one of the remote commands in octo-shell(1)");
    if (!options.time_limit)
        options.time_limit = request_is_a_lenders(request) ? DIRECTORY_SECONDS : CALL_SECONDS;
    return session_run(call, &options, request, requests, err);
}

static bool run_exchanger(struct call *call, struct error *err)
{
    options.respond_after = options.respond_after ? options.respond_after : older_delay;
    return serve(call, serve_exchanger, err);
}

static bool run_member(struct call *call, struct error *err)
{
    return serve(call, serve_member, err);
}

static bool run_lender(struct call *call, struct error *err)
{
    return serve(call, serve_lender, err);
}

static bool run_originator(struct call *call, struct error *err)
{
    return serve(call, serve_originator, err);
}

static bool run_borrower(struct call *call, struct error *err)
{
    return serve(call, serve_borrower, err);
}

static bool run_sync(struct call *call, struct error *err)
{
    ARENA(arena);
    TRY(cli_find_home(call, &remote.home, err));
    if (by_bus && remote.destination)
        return fail_privately(err, FAULT_USAGE, "give only one of --exchanger and --bus");
    if (!by_bus && !remote.destination)
        remote.destination = "exchanger";
    return (by_bus || remote_find_config(&arena, remote.home, &remote.config, err)) &&
           upkeep_sync(call, &remote, &syncing, err);
}

static bool run_prune(struct call *call, struct error *err)
{
    const char *home;
    return cli_find_home(call, &home, err) && upkeep_prune(home, keep_days, to_send, err);
}

static bool run_call(struct call *call, struct error *err)
{
    ARENA(arena);
    CARGO(frames);
    REPLY(reply, options.size_limit);
    remote.options = &ssh_options;
    TRY(cli_find_home(call, &remote.home, err) &&
        remote_find_config(&arena, remote.home, &remote.config, err) &&
        call_read_input(&frames, err));
    remote_call(&remote, call->operands[0], &frames, syncing.timeout, &reply);
    return call_pass_on(call, &reply, err);
}

static bool flag_ssh_option(const struct flag *flag, const char *text, struct error *err)
{
    if (ssh_options.count >= MAX_WORDS / 2)
        return fail_privately(err, FAULT_USAGE, "--%s may be given %d times; use --ssh-config",
                              flag->name, MAX_WORDS / 4);
    WORDS_ADD(&ssh_options, "-o", text);
    return true;
}

#define NAME_FLAG                                                                \
    {                                                                            \
        "name", "NAME", "the member whose key this is", flag_text, &options.name \
    }
#define CALLS_FLAG(calls)                                                            \
    PATIENCE_FLAG("max-calls", "N", "serve at most N calls from this key at a time", \
                  &options.max_calls, calls)
#define TIME_FLAG(seconds)                                                     \
    PATIENCE_FLAG("time-limit", "SECONDS", "the longest that a call may last", \
                  &options.time_limit, seconds)
#define SIZE_FLAG(mebibytes)                                                                   \
    PATIENCE_FLAG("size-limit", "MIB", "the most that a caller may send", &options.size_limit, \
                  mebibytes)

static const struct flag exchanger_flags[] = {
    MAX_AGE_FLAG(&options.max_age),
    DELAY_FLAG("respond-after", "respond after this long, to hide how long the work took",
               &options.respond_after),
    DELAY_FLAG("hold", "an older name for --respond-after", &older_delay),
    CALLS_FLAG(FALLBACK(MOST_CALLS)),
    TIME_FLAG(FALLBACK(CALL_SECONDS)),
    SIZE_FLAG(FALLBACK(FROM_EXCHANGER_MIB)),
    {0},
};

static const struct flag lender_flags[] = {
    NAME_FLAG,
    CALLS_FLAG(FALLBACK(MOST_CALLS)),
    TIME_FLAG(FALLBACK(DIRECTORY_SECONDS)),
    {0},
};

static const struct flag originator_flags[] = {
    NAME_FLAG,
    CLOSE_AFTER_FLAG(&options.close_after, "600"),
    DEADLINE_FLAG(&options.deadline, "", FALLBACK(DEADLINE_SECONDS)),
    TIMEOUT_FLAG(&options.timeout, "", FALLBACK(TIMEOUT_SECONDS)),
    TRIES_FLAG(&options.tries),
    CALLS_FLAG(FALLBACK(MOST_CALLS)),
    PATIENCE_FLAG("time-limit", "SECONDS",
                  "the longest that a call may last (default 300, or 3600 for the directory)",
                  &options.time_limit, NULL),
    SIZE_FLAG(FALLBACK(FROM_MEMBER_MIB)),
    {0},
};

static const struct flag borrower_flags[] = {
    CALLS_FLAG("16"), TIME_FLAG("60"), SIZE_FLAG("1"), {0}};

static const struct flag sync_flags[] = {
    {"exchanger", "HOST", "the exchanger's ssh destination (default exchanger)", flag_destination,
     &remote.destination},
    {"bus", NULL, "reach the exchanger over the bus, and not by ssh", flag_switch, &by_bus},
    {"spread", "SECONDS", "first wait for a random time of up to this long", flag_count,
     &syncing.spread, .fallback = "0", .most = 99999},
    PATIENCE_FLAG("tries", "N", "call the exchanger at most N times", &syncing.tries, "5"),
    CALL_TIMEOUT_FLAG(&syncing.timeout),
    SSH_CONFIG_FLAG(&remote.config),
    {0},
};

static const struct flag prune_flags[] = {
    {"keep", "DAYS", "keep a record for this long after its inquiry expires", flag_count,
     &keep_days, .fallback = "0", .most = 99999},
    {"to-send", "FILE", "drop repeats and deleted files from this list of files to send", flag_text,
     &to_send},
    {0},
};

static const struct flag call_flags[] = {
    {"to", "HOST", "the other party's ssh destination", flag_destination, &remote.destination,
     .fallback = "exchanger"},
    CALL_TIMEOUT_FLAG(&syncing.timeout),
    REPLY_LIMIT_FLAG(&options.size_limit),
    SSH_CONFIG_FLAG(&remote.config),
    {"ssh-option", "OPTION", "give ssh this with -o; it may be repeated", flag_ssh_option,
     .adds = true},
    {0},
};

#define KEY_LINE(command) "restrict,command=\"octo-shell " command "\" ssh-ed25519 AAAA..."

static const struct command commands[] = {
    {"exchanger", "at a lender: let the exchanger bring inquiries and directory entries",
     KEY_LINE("exchanger -H /srv/acme"), USES_HOME, .flags = exchanger_flags, .run = run_exchanger},
    {"member", "at the exchanger: let a member do what its roles allow, with one key",
     KEY_LINE("member -H /srv/ex --name bank"), USES_HOME, .flags = originator_flags,
     .run = run_member},
    {"lender", "at the exchanger: let a lender fetch the directory",
     KEY_LINE("lender -H /srv/ex --name acme"), USES_HOME, .flags = lender_flags,
     .run = run_lender},
    {"originator", "at the exchanger: let an originator run its own inquiries",
     KEY_LINE("originator -H /srv/ex --name bank"), USES_HOME, .flags = originator_flags,
     .run = run_originator},
    {"borrower", "at the exchanger: let any borrower deliver her consent",
     KEY_LINE("borrower -H /srv/ex"), USES_HOME, .flags = borrower_flags, .run = run_borrower},
    {"call", "send another party one remote command by ssh, with standard input",
     "octo-shell call -H acme vitals < /dev/null", USES_HOME, "COMMAND", 1, 1, call_flags,
     .run = run_call},
    {"sync", "at a lender, from cron: fetch the directory's new entries",
     "octo-shell sync -H acme --spread 600", USES_HOME, .flags = sync_flags, .run = run_sync},
    {"prune", "delete the records of expired inquiries, and begin a new log",
     "octo-shell prune -H ex --keep 30", USES_HOME, .flags = prune_flags, .run = run_prune},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {
        "octo-shell", "serve one call from another party, as a forced command in authorized_keys",
        commands};
    return cli_main(&tool, argc, argv);
}
