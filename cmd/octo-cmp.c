/* octo-cmp: whether the borrower's total is within a limit. */
#include "cli/stage.h"
#include "cmp/limits.h"
#include "role/borrower/steps.h"

static bool run_ask(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(stream);
    WIPED(struct ask_options, options);
    return limits_load(err) && input_read_with_home(call, ROLE_ORIGINATOR, &home, &stream, err) &&
           limits_parse((unsigned)home.consortium.charter.decimals, &options, err) &&
           stage_filter(call, &home, &stream, &step_ask, &options, NULL, err);
}

static bool run_answer(struct call *call, struct error *err)
{
    return stage_run(call, &step_answer, NULL, err);
}

static const struct command commands[] = {
    {"ask", "the originator: ask whether her total is within a limit",
     "octo-query -H bank < application.octo | octo-cmp ask -H bank --limit 50000 > query.octo",
     FILTER, .flags = limit_flags, .run = run_ask},
    {"answer", "the borrower: answer the question about the limit, after consenting",
     "octo-prove consent -H alice < opened.octo | octo-cmp answer -H alice > consented.octo",
     FILTER, .run = run_answer},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-cmp", "compare a borrower's total debt with a limit",
                                     commands};
    return cli_main(&tool, argc, argv);
}
