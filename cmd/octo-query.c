/* octo-query: the originator turns an application into a query that hides whom it is about. */
#include "cli/stage.h"
#include "role/originator/steps.h"

static struct query_options options;
static const char *ask, *hold, *hold_instalment;

static bool run(struct call *call, struct error *err)
{
    if (options.adopt && !options.case_name)
        return fail_privately(err, FAULT_USAGE, "--adopt goes with --case NAME");
    if ((hold && !options.live) || ((hold_instalment || options.hold_life) && !hold))
        return fail_privately(
            err, FAULT_USAGE,
            "--hold goes with --live, and --hold-instalment and --hold-for with --hold");
    TRY(!ask || (options.live ? figures_parse("ask", ask, &options.opened, NULL, err)
                              : questions_parse("ask", ask, ASK_FIGURES, &options.asks, err)));

    HOME(home);
    STREAM(stream);
    TRY(input_read_with_home(call, ROLE_ORIGINATOR, &home, &stream, err));
    uint64_t decimals = home.consortium.charter.decimals;
    TRY(amount_flag_parse("hold", hold, decimals, &options.hold, err) &&
        amount_flag_parse("hold-instalment", hold_instalment, decimals, &options.hold_instalment,
                          err));
    options.instalment_given = hold_instalment;
    if (hold && !options.hold)
        return fail_privately(err, FAULT_USAGE,
                              "--hold must be more than 0; for no hold, leave it out");
    return stage_filter(call, &home, &stream, &step_query, &options, NULL, err);
}

static const struct flag flags[] = {
    {"live", NULL, "begin a live inquiry, and refuse an application for the other kind",
     flag_switch, &options.live},
    {"hold", "AMOUNT", "with --live: have every live inquiry count this loan from now on",
     flag_text, &hold},
    {"hold-instalment", "AMOUNT", "the monthly instalment of that loan", flag_text,
     &hold_instalment},
    {"hold-for", "AGE", "let the hold lapse if it has no result for this long, like 30m",
     flag_duration, &options.hold_life, .least = 1},
    {"ask", "QUESTIONS",
     "any of" FIGURE_NAMES " variance, with commas between; not before octo-cmp ask", flag_text,
     &ask},
    {"id", "ID", "refuse an application that is not this person's", flag_person, &options.expected},
    {"case", "NAME", "your name for this loan; refuse an application used for another", flag_text,
     &options.case_name},
    {"adopt", NULL, "accept an application that was first used without --case", flag_switch,
     &options.adopt},
    {0},
};

static const struct command commands[] = {
    {NULL, "turn a borrower's application into a query that hides who she is",
     "octo-query -H bank --ask sum --id A1001 --case loan-17 < application.octo > query.octo",
     FILTER, .flags = flags, .run = run},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-query", .commands = commands};
    return cli_main(&tool, argc, argv);
}
