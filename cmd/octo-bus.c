/* octo-bus: carrying calls between the exchanger and its members, over NATS. */
#include "bus/caller.h"
#include "bus/service.h"
#include "carry/call.h"
#include "carry/flags.h"
#include "cli/input.h"
#include "inquiry/inquiry.h"
#include "role/exchanger/bus.h"
#include "role/exchanger/enroll_standing.h"

/* Long enough for a service to move to another node, or for systemd to start it again. */
#define SERVICE_AWAY (3 * SECOND)

static struct nodes nodes;
static struct service_options serving;
static const char *lender;
static uint64_t timeout, reply_limit;
static bool new_keys;

static bool run_setup(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(notice);
    return cli_open_home(call, ROLE_EXCHANGER, &home, err) &&
           bus_set_up(&home, &nodes, new_keys, &notice, err) &&
           output_drain(&call->output, &notice, err);
}

static bool run_config(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_EXCHANGER, &home, err) &&
           bus_write_config(&home, call->operands[0], err);
}

static bool run_join(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(stream);
    TRY(input_read_with_home(call, ROLE_MEMBER, &home, &stream, err) &&
        input_check_upstream(&stream, err));
    struct inquiry frames = inquiries_of(&stream.arena, &stream).outside;
    TRY(inquiry_has(&frames, FRAME_BUS_NOTICE) ||
        fail_privately(err, FAULT_MISSING,
                       "the input holds no notice of a bus; give this the file that the "
                       "exchanger's octo-bus setup writes"));
    FOR_EACH_FRAME (notice, &frames, FRAME_BUS_NOTICE)
        TRY(bus_notice_keep(&home, notice, err));
    return true;
}

static bool run_serve(struct call *call, struct error *err)
{
    const char *home;
    return cli_home_path(call, &home, err) && service_run(home, serving, err);
}

static bool find_keys(struct home *home, struct bus_keys *keys, struct error *err)
{
    struct member member;
    if (lender)
        return enrol_find_enrolled(home, lender, &member, err) &&
               bus_keys_of_member(home, &member, keys, err);
    TRY(bus_keys_load(home, keys, err));
    return *keys->member ||
           fail_privately(err, FAULT_USAGE, "the exchanger must name a lender with --to");
}

static bool run_call(struct call *call, struct error *err)
{
    HOME(home);
    CARGO(frames);
    REPLY(reply, reply_limit);
    WIPED(struct bus_keys, keys);
    if (span_of_text(call->operands[0]).size > MAX_REQUEST_SIZE)
        return fail_privately(err, FAULT_USAGE,
                              "a remote command has at most %d bytes; see octo-shell(1)",
                              MAX_REQUEST_SIZE);
    TRY(call_read_input(&frames, err) &&
        cli_open_home(call, lender ? ROLE_EXCHANGER : ROLE_MEMBER | ROLE_EXCHANGER, &home, err) &&
        find_keys(&home, &keys, err) && caller_connect(&home, err));
    home_close(&home);
    bus_call_make(&(struct bus_call){&keys, call->operands[0], &frames, &reply, SERVICE_AWAY},
                  timeout);
    return call_pass_on(call, &reply, err);
}

static bool flag_node(const struct flag *flag, const char *text, struct error *err)
{
    return nodes_add(flag->target, span_of_text(text), err);
}

static const struct flag setup_flags[] = {
    {"node", "HOST:PORT", "where members reach the broker; repeat it for a cluster", flag_node,
     &nodes, .adds = true},
    {"new-keys", NULL, "give the broker new TLS keys; every member must then join again",
     flag_switch, &new_keys},
    {0},
};

static const struct flag serve_flags[] = {
    MAX_AGE_FLAG(&serving.max_age),
    DELAY_FLAG("respond-after", "respond after this long, to hide how long the work took",
               &serving.respond_after),
    CLOSE_AFTER_FLAG(&serving.close_after, "5"),
    DEADLINE_FLAG(&serving.deadline, "", FALLBACK(DEADLINE_SECONDS)),
    TIMEOUT_FLAG(&serving.timeout, "", FALLBACK(TIMEOUT_SECONDS)),
    TRIES_FLAG(&serving.tries),
    PATIENCE_FLAG("max-calls", "N",
                  "serve at most N calls from one party at a time (default 16, or 100 at a lender)",
                  &serving.max_calls, NULL),
    PATIENCE_FLAG("time-limit", "SECONDS",
                  "the longest that a call may last (default 300, or 3600 for the directory)",
                  &serving.time_limit, NULL),
    PATIENCE_FLAG("size-limit", "MIB",
                  "the most that a caller may send (default 16, or 256 at a lender)",
                  &serving.size_limit, NULL),
    {0},
};

static const struct flag call_flags[] = {
    {"to", "NAME", "at the exchanger: the lender to call", flag_text, &lender},
    CALL_TIMEOUT_FLAG(&timeout),
    REPLY_LIMIT_FLAG(&reply_limit),
    {0},
};

static const struct command commands[] = {
    {"setup", "the exchanger: say where the broker is, and write the notice for members",
     "octo-bus setup -H ex --node bus.example:4222 > bus.octo", USES_HOME | WRITES_FRAMES,
     .flags = setup_flags, .run = run_setup},
    {"config", "the exchanger: write nats-server's configuration into DIR, from the members",
     "octo-bus config -H ex /etc/octo-broker", USES_HOME, "DIR", 1, 1, .run = run_config},
    {"join", "a member that enrolled before the bus was set up: store the notice",
     "octo-bus join -H acme bus.octo", USES_HOME | READS_FRAMES, .run = run_join},
    {"serve", "the exchanger or a lender: answer calls from the bus, until stopped",
     "octo-bus serve -H acme --max-age 36h", USES_HOME, .flags = serve_flags, .run = run_serve},
    {"call", "send another party one remote command over the bus, with standard input",
     "octo-bus call -H acme vitals < /dev/null", USES_HOME, "COMMAND", 1, 1, call_flags,
     .run = run_call},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {
        "octo-bus", "carry calls between the exchanger and its members, over NATS", commands};
    return cli_main(&tool, argc, argv);
}
