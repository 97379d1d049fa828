/* octo-query: the originator turns an application into a query that hides whom it is about. */
#include "cli/stage.h"
#include "role/originator/steps.h"

static struct query_options options;

static bool run(struct call *call, struct error *err)
{
    if (options.adopt && !options.case_name)
        return fail_privately(err, FAULT_USAGE, "--adopt goes with --case NAME");
    return stage_run(call, &step_query, &options, err);
}

static const struct flag flags[] = {
    {"ask", "QUESTIONS", "any of sum,count,variance; omit it if octo-cmp ask comes next",
     flag_questions, &options.asks, .most = ASK_FIGURES},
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
