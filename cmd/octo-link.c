/* octo-link: a borrower's steps with a lender's desk. It calls nobody; octo-inquire does. */
#include "cli/input.h"
#include "inquiry/roster.h"
#include "link/screens.h"

static const char *link_path;
static struct link_floor least;

/* What every command starts from. */
struct visit {
    struct home home;
    struct link link;
    struct stream input, stored;
    struct writer out;
};

static void visit_close(struct visit *visit)
{
    stream_release(&visit->input);
    stream_release(&visit->stored);
    writer_release(&visit->out);
    home_close(&visit->home);
    sodium_memzero(&visit->link, sizeof visit->link);
}

#define VISIT(name) SCOPED(visit_close) struct visit name = {0}

static bool open_visit(struct call *call, struct visit *visit, struct error *err)
{
    const char *text;
    TRY(call->traits & READS_FRAMES
            ? input_read_with_home(call, ROLE_BORROWER, &visit->home, &visit->input, err)
            : cli_open_home(call, ROLE_BORROWER, &visit->home, err));
    return file_read_text(&visit->home.arena, link_path, MAX_LINK_SIZE, &text, err) &&
           link_parse(&visit->link, text, err);
}

static bool run_status(struct call *call, struct error *err)
{
    VISIT(visit);
    struct link_status status;
    struct writer *out = &visit.out;
    TRY(open_visit(call, &visit, err) && link_status(&visit.home, &visit.link, &status, err));
    show_status(out, &visit.link, &status, call->json);
    return output_drain(&call->output, out, err);
}

static bool run_show(struct call *call, struct error *err)
{
    VISIT(visit);
    struct invitation invitation;
    TRY(open_visit(call, &visit, err) &&
        link_offer(&visit.home.consortium, &visit.input, &visit.link, least, &invitation, err));
    show_invitation(&visit.out, &visit.home.consortium.charter, &invitation, call->json);
    return output_drain(&call->output, &visit.out, err);
}

static bool run_allow(struct call *call, struct error *err)
{
    VISIT(visit);
    return open_visit(call, &visit, err) &&
           link_allow(&visit.home, &visit.link, &visit.input, least, &visit.out, err) &&
           output_drain(&call->output, &visit.out, err);
}

static bool run_application(struct call *call, struct error *err)
{
    VISIT(visit);
    struct allowed_invitation allowed;
    return open_visit(call, &visit, err) && link_require(&visit.home, &visit.link, &allowed, err) &&
           output_write(&call->output, allowed.application, err);
}

static bool run_review(struct call *call, struct error *err)
{
    VISIT(visit);
    struct invitation invitation;
    struct review review;
    struct error ignored;
    TRY(open_visit(call, &visit, err) &&
        link_allowed(&visit.home, &visit.link, &visit.stored, &invitation, err));
    bool ok = link_review(&visit.home, &visit.link, &visit.input, &review, err);
    TRY(ok || err->fault == FAULT_NO_ANSWER);
    show_review(&visit.out, &visit.home.consortium.charter, &invitation, &review, call->json);
    return output_drain(&call->output, &visit.out, ok ? err : &ignored) &&
           output_flush(&call->output, ok ? err : &ignored) && ok;
}

static bool run_prepare(struct call *call, struct error *err)
{
    VISIT(visit);
    return open_visit(call, &visit, err) &&
           link_prepare(&visit.home, &visit.link, &visit.input, err);
}

static bool run_send(struct call *call, struct error *err)
{
    VISIT(visit);
    return open_visit(call, &visit, err) && link_choose(&visit.home, &visit.link, CHOICE_SEND, err);
}

static bool run_decline(struct call *call, struct error *err)
{
    VISIT(visit);
    return open_visit(call, &visit, err) &&
           link_choose(&visit.home, &visit.link, CHOICE_DECLINE, err);
}

static bool run_reply(struct call *call, struct error *err)
{
    VISIT(visit);
    return open_visit(call, &visit, err) && link_reply(&visit.home, &visit.link, &visit.out, err) &&
           output_drain(&call->output, &visit.out, err);
}

static bool run_finish(struct call *call, struct error *err)
{
    VISIT(visit);
    return open_visit(call, &visit, err) && link_finish(&visit.home, &visit.link, err);
}

static bool run_retry(struct call *call, struct error *err)
{
    VISIT(visit);
    return open_visit(call, &visit, err) && link_retry(&visit.home, &visit.link, err);
}

static const struct flag link_flags[] = {
    {"link-file", "FILE", "the file that holds the link", flag_text, &link_path, .required = true},
    {0},
};

static const struct flag floor_flags[] = {
    {"min-coverage", "SHARE", "refuse an invitation that would go on with fewer of the lenders",
     flag_decimal, &least.coverage, .fallback = "0", .most = FULL_COVERAGE,
     .decimals = COVERAGE_DECIMALS},
    {"min-group", "N", "the fewest registered users she will hide among", flag_count, &least.group,
     .fallback = FALLBACK(DEFAULT_MIN_GROUP), .most = UINT32_MAX},
    {0},
};

#define EXAMPLE(verb, rest) "octo-link " verb " -H alice --link-file link" rest
#define SHOWS (USES_HOME | WRITES_TEXT | WRITES_SECRET | PRINTS_JSON)

static const struct command commands[] = {
    {"status", "print how far she is with a link, and how to call its desk", EXAMPLE("status", ""),
     SHOWS, .flags = link_flags, .run = run_status},
    {"show", "check an invitation, and say who asks for what", EXAMPLE("show", " invitation.octo"),
     SHOWS | READS_FRAMES, .flags = link_flags, .shared_flags = floor_flags, .run = run_show},
    {"allow", "allow an invitation, and write her application",
     EXAMPLE("allow", " invitation.octo > application.octo"),
     USES_HOME | READS_FRAMES | WRITES_FRAMES, .flags = link_flags, .shared_flags = floor_flags,
     .run = run_allow},
    {"application", "write that application again", EXAMPLE("application", " > application.octo"),
     USES_HOME | WRITES_FRAMES, .flags = link_flags, .run = run_application},
    {"review", "check her items, and print what each lender reports",
     EXAMPLE("review", " items.octo"), SHOWS | READS_FRAMES, .flags = link_flags,
     .run = run_review},
    {"prepare", "work out her answer, and keep it in the wallet", EXAMPLE("prepare", " items.octo"),
     USES_HOME | READS_FRAMES, .flags = link_flags, .run = run_prepare},
    {"send", "record that she chooses to send her answer", EXAMPLE("send", ""), USES_HOME,
     .flags = link_flags, .run = run_send},
    {"decline", "record that she declines, or withdraws her application", EXAMPLE("decline", ""),
     USES_HOME, .flags = link_flags, .run = run_decline},
    {"reply", "write the answer or the decline that she chose", EXAMPLE("reply", " > reply.octo"),
     USES_HOME | WRITES_FRAMES, .flags = link_flags, .run = run_reply},
    {"finish", "record that the desk has her reply", EXAMPLE("finish", ""), USES_HOME,
     .flags = link_flags, .run = run_finish},
    {"retry", "let her allow a link again, after the desk turned her application down",
     EXAMPLE("retry", ""), USES_HOME, .flags = link_flags, .run = run_retry},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {
        "octo-link", "take a borrower through a link from a lender's desk", commands};
    return cli_main(&tool, argc, argv);
}
