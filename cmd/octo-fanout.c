/* octo-fanout: the exchanger sends opened inquiries to the lenders, and adds their responses. */
#include "carry/flags.h"
#include "cli/stage.h"
#include "cli/stderr.h"
#include "fanout/fanout.h"
#include "role/exchanger/collect.h"
#include "store/members.h"

static struct fanout_options options;
static bool listing;

static bool list_routes(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(text);
    struct routes routes;
    struct member *members;
    TRY(cli_open_home(call, ROLE_EXCHANGER, &home, err) &&
        routes_read(&home.arena, &home, options.lenders, &routes, err));
    size_t count = members_list(&home.db, &home.arena, &members);
    for (const struct member *member = members; member < members + count; member++) {
        const struct route *route = routes_find(&routes, member->name);
        if (route && member_is_enrolled(member) && (member->roles & ROLE_LENDER))
            write_format(&text, "%s %s%s%s\n", member->name, route_name(route->kind),
                         *route->place ? " " : "", route->place);
    }
    return db_check(&home.db, err) && output_drain(&call->output, &text, err);
}

static void report_silent(const struct fanout *fanout)
{
    for (struct lender *lender = fanout->lenders; lender < fanout->lenders + fanout->count;
         lender++) {
        size_t debts = lender_debts(fanout, lender);
        if (!lender->trouble.size)
            lender_note(lender, "it sent no response; run this again");
        if (debts > 1)
            write_format(&lender->trouble, " (%zu inquiries wait for it)", debts);
        if (debts)
            stderr_say("%s: %s", lender->name, writer_text(&lender->trouble));
    }
}

struct verdicts {
    struct call *call;
    struct writer frames;
};

static void verdicts_release(struct verdicts *verdicts)
{
    writer_release(&verdicts->frames);
}

/* The silent lenders have had their lines. */
static bool hear(void *listener, const struct step *step, enum outcome outcome, struct error *err)
{
    struct verdicts *verdicts = listener;
    (void)err;
    if (outcome != OUTCOME_DONE && step->err->fault == FAULT_SILENT_LENDERS)
        cli_raise_status(verdicts->call, STATUS_NOT_YET);
    else
        stage_report(verdicts->call, step, outcome);
    write_bytes(&verdicts->frames, writer_span(step->out));
    if (outcome == OUTCOME_RELAYED)
        FOR_EACH_FRAME (refusal, &step->inquiry, FRAME_REFUSAL)
            write_bytes(&verdicts->frames, refusal->bytes);
    return true;
}

static bool pass_on_refusal(struct call *call, const struct stream *input, struct error *err)
{
    input_relay_upstream(call, input);
    call->only_new = false;
    if (output_is_standard(&call->output) && descriptor_is_pipe(1))
        return stage_pass_on(call, input, err);
    call->output = (struct output){0};
    return true;
}

static bool run(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(input);
    SCOPED(fanout_release) struct fanout fanout = {&home, &input, options, err};
    SCOPED(verdicts_release) struct verdicts verdicts = {call};
    struct collect_options collecting = {0};
    if (listing)
        return list_routes(call, err);
    TRY(input_read_with_home(call, ROLE_EXCHANGER, &home, &input, err));
    if (!input_check_upstream(&input, err))
        return pass_on_refusal(call, &input, err);
    TRY(fanout_plan(&fanout) && fanout_run(&fanout));
    report_silent(&fanout);
    return stage_pass_on(call, &input, err) && output_flush(&call->output, err) &&
           filter_run(&(struct filter){&step_collect, &collecting, call->name, hear, &verdicts},
                      &home, &input, err) &&
           stage_write(call, &input, writer_span(&fanout.accepted), err) &&
           stage_write(call, &input, writer_span(&verdicts.frames), err);
}

static const struct flag flags[] = {
    {"lenders", "FILE", "how to reach each lender (default: the file lenders in the home)",
     flag_text, &options.lenders},
    SSH_CONFIG_FLAG(&options.ssh_config),
    DEADLINE_FLAG(&options.deadline, " (default 60, and more for a batch)", NULL),
    TIMEOUT_FLAG(&options.timeout, " (default 20, and more for a batch)", NULL),
    TRIES_FLAG(&options.tries),
    {"jobs", "N", "call at most N lenders at a time by ssh", flag_count, &options.jobs, 'j',
     .fallback = "100", .least = 1, .most = MOST_PATIENCE},
    {"min-coverage", "SHARE", "with --close-after: the share of the lenders that is enough",
     flag_decimal, &options.min_coverage, .fallback = "1", .most = FULL_COVERAGE,
     .decimals = COVERAGE_DECIMALS},
    {"close-after", "SECONDS", "stop calling after this long, once enough have answered",
     flag_count, &options.close_after, .most = MOST_PATIENCE},
    {"list", NULL, "call nobody, and print each lender's route", flag_switch, &listing,
     .lifts = WRITES_FRAMES},
    {0},
};

static const struct command commands[] = {
    {NULL, "send opened inquiries to the lenders, and add their responses",
     "octo-verify query -H ex < query.octo | octo-fanout -H ex > answered.octo", FILTER,
     .flags = flags, .run = run},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-fanout", .commands = commands};
    return cli_main(&tool, argc, argv);
}
