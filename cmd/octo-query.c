/* octo-query: the originator turns an application into a query that hides whom it is about. */
#include "cli/stage.h"
#include "ledger/id.h"
#include "role/originator.h"

static struct query_options options;

static bool flag_id(const struct flag *flag, const char *text, struct error *err)
{
    static struct id id;
    options.expected = &id;
    return id_parse(&id, span_of_text(text), err) ||
           fail(err, FAULT_USAGE, "--%s: %s", flag->name, err->message);
}

static bool run(struct call *call, struct error *err)
{
    return stage_run(call, &step_query, &options, err);
}

static const struct flag flags[] = {
    {"ask", "QUESTIONS", "any of sum,count,variance; leave it out before octo-cmp ask",
     flag_questions, &options.asks, .most = ASK_FIGURES},
    {"id", "ID", "refuse an application that is not this person's", flag_id},
    {0},
};

static const struct command commands[] = {
    {NULL, "turn a borrower's application into a query that hides who she is",
     "octo-query -H bank --ask sum --id A1001 < application.octo > query.octo", FILTER,
     .flags = flags, .run = run},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-query", .commands = commands};
    return cli_main(&tool, argc, argv);
}
