/* octo-desk: a bank's desk for borrowers who come by a link. Under a web server it is a CGI
 * program, and each of the bank's requests is a subcommand too. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "cli/cli.h"
#include "cli/process.h"
#include "cli/stderr.h"
#include "desk/body.h"
#include "desk/cgi.h"
#include "desk/qr.h"
#include "desk/route.h"
#include "desk/show.h"
#include "desk/worker.h"

static struct desk_changes changes;
static const char *payout;
static bool qr;

static bool run_setup(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(token);
    char ssh[PATH_MAX];
    struct desk_changes wanted = changes;
    if (changes.ssh && strchr(changes.ssh, '/') && !(wanted.ssh = realpath(changes.ssh, ssh)))
        return fail_privately(err, FAULT_USAGE, "--ssh %s: %s; name a program", changes.ssh,
                              strerror(errno));
    TRY(cli_open_home(call, ROLE_ORIGINATOR, &home, err) &&
        desk_set_up(&home, &wanted, &token, err));
    if (!token.size) /* the file may hold the token that still serves */
        call->output = (struct output){0};
    return output_drain(&call->output, &token, err);
}

static bool read_body(struct desk *desk, const char *path, struct writer *body)
{
    bool standard = !path || strcmp(path, "-") == 0;
    if (standard && isatty(STDIN_FILENO))
        return desk_refuse_with(desk, PROBLEM_BAD_REQUEST,
                                "no input: standard input is a terminal; pipe the JSON in");
    SCOPED(descriptor_close)
    int file = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    uint8_t *space = write_space(body, MAX_BODY_SIZE + 1);
    ssize_t got = file < 0 ? -1 : 1;
    for (body->size = 0; got > 0 && body->size <= MAX_BODY_SIZE;)
        if ((got = descriptor_read(file, space + body->size, MAX_BODY_SIZE + 1 - body->size)) > 0)
            body->size += (size_t)got;
    if (got < 0)
        return desk_refuse_with(desk, PROBLEM_BAD_JSON, "cannot read %s: %s; name a file of JSON",
                                standard ? "the input" : path, strerror(errno));
    return body->size <= MAX_BODY_SIZE || desk_refuse(desk, PROBLEM_TOO_LARGE);
}

static bool invite(struct desk *desk, const char *operand, struct span none, struct writer *reply)
{
    WRITER(body);
    struct case_id id;
    if (qr && operand && case_id_parse(&id, operand))
        TRY(serve_status(desk, operand, none, reply));
    else
        TRY(read_body(desk, operand, &body) && serve_invite(desk, NULL, writer_span(&body), reply));
    if (!qr)
        return true;
    reply->size = 0;
    return (isatty(STDOUT_FILENO) ? qr_write_for_terminal : qr_write_svg)(reply, desk);
}

static bool pay(struct desk *desk, const char *operand, struct span none, struct writer *reply)
{
    WRITER(body);
    (void)none;
    if (payout) {
        write_format(&body, "{\"payout\":");
        write_json_string(&body, span_of_text(payout));
        write_format(&body, "}");
    }
    return (payout || read_body(desk, NULL, &body)) &&
           serve_pay(desk, operand, writer_span(&body), reply);
}

static bool work(struct desk *desk, const char *operand, struct span none, struct writer *reply)
{
    (void)none, (void)reply;
    return worker_run(desk, operand);
}

/* A refusal is printed as its problem, and also told on standard error. */
static bool serve(struct call *call, route_handler *handle, struct error *err)
{
    DESK(desk);
    WRITER(reply);
    const char *home;
    TRY(cli_home_path(call, &home, err));
    if (!desk_open(&desk, home)) {
        *err = desk.err;
        return false;
    }
    if (!handle(&desk, call->operand_count ? call->operands[0] : NULL, SPAN("", 0), &reply)) {
        reply.size = 0;
        show_problem(&reply, desk_problem(&desk), desk.err.message);
        stderr_say("%s", desk.err.message);
        cli_raise_status(call, problem_kind(desk_problem(&desk))->status);
    }
    if (handle != work)
        worker_start_if_needed(&desk);
    return output_drain(&call->output, &reply, err);
}

static bool run_invite(struct call *call, struct error *err)
{
    return serve(call, invite, err);
}

static bool run_status(struct call *call, struct error *err)
{
    return serve(call, serve_status, err);
}

static bool run_pay(struct call *call, struct error *err)
{
    return serve(call, pay, err);
}

static bool run_release(struct call *call, struct error *err)
{
    return serve(call, serve_release, err);
}

static bool run_work(struct call *call, struct error *err)
{
    return serve(call, work, err);
}

static const struct flag setup_flags[] = {
    {"address", "URL", "where borrowers reach the desk", flag_text, &changes.address},
    {"wallet", "URL", "where the consortium's wallet is served", flag_text, &changes.wallet},
    {"exchanger", "HOST", "the exchanger's ssh destination (at first: exchanger)", flag_text,
     &changes.exchanger},
    {"bus", NULL, "reach the exchanger over the bus, and not by ssh", flag_switch, &changes.bus},
    {"ssh", "PROGRAM", "what to run in place of ssh, with its arguments", flag_text, &changes.ssh},
    {"workers", "N", "work on at most N cases at a time (at first: 64)", flag_count,
     &changes.workers, .least = 1, .most = MAX_WORKERS},
    {"max-age", "AGE", "a lender whose book is older counts as silent (at first: 7d)",
     flag_duration, &changes.max_age, .least = 1},
    {"new-token", NULL, "print a new token for the bank's side, and end the old one", flag_switch,
     &changes.new_token},
    {0},
};

static const struct flag invite_flags[] = {
    {"qr", NULL, "print the link as a QR code: in SVG, or in blocks on a terminal", flag_switch,
     &qr},
    {0},
};

static const struct flag pay_flags[] = {
    {"payout", "REFERENCE", "your name for this payment; without it, read the request's JSON",
     flag_text, &payout},
    {0},
};

static const struct command commands[] = {
    {"setup", "set a desk up or change it; the first time, print the bank's token",
     "octo-desk setup -H bank --address https://desk.example --wallet https://w.example -o token",
     USES_HOME | WRITES_TEXT | WRITES_SECRET, .flags = setup_flags, .run = run_setup},
    {"invite", "make a case from a request in JSON, and print it with its link",
     "octo-desk invite -H bank < request.json", USES_HOME | PRINTS_JSON, "[FILE]", 0, 1,
     invite_flags, .run = run_invite},
    {"status", "print a case, with its result once it has one",
     "octo-desk status -H bank 5f0c6a1e9b7d42c88e13a7b0", USES_HOME | PRINTS_JSON, "CASE", 1, 1,
     .run = run_status},
    {"pay", "mark a case's hold as paid; send the money only if this succeeds",
     "octo-desk pay -H bank --payout PAY-881 5f0c6a1e9b7d42c88e13a7b0", USES_HOME | PRINTS_JSON,
     "CASE", 1, 1, pay_flags, .run = run_pay},
    {"release", "end a case that is not paid, and release its hold",
     "octo-desk release -H bank 5f0c6a1e9b7d42c88e13a7b0", USES_HOME | PRINTS_JSON, "CASE", 1, 1,
     .run = run_release},
    {"work", "be a case's worker; the desk starts this by itself",
     "octo-desk work -H bank 5f0c6a1e9b7d42c88e13a7b0", USES_HOME, "CASE", 1, 1, .run = run_work},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {
        "octo-desk", "run live inquiries for loan software, with borrowers who come by a link",
        commands};
    if (!cgi_is_asked())
        return cli_main(&tool, argc, argv);

    /* Some servers make arguments of a query string, so none is read. */
    process_prepare(tool.name, NULL);
    stderr_start(tool.name);
    cgi_serve();
    process_allow_exit();
    return STATUS_OK;
}
