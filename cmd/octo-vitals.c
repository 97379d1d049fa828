/* octo-vitals: the two ends of a health check. */
#include "cli/cli.h"
#include "role/exchanger/health.h"
#include "vitals/show.h"

static const char *member, *lender;
static uint64_t own_max_age;
static struct health_limits limits;
static bool quiet, prometheus;

static bool run_write(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(line);
    struct vitals vitals;
    TRY(cli_open_home(call, member ? ROLE_EXCHANGER : ROLE_LENDER, &home, err));
    TRY(member ? vitals_of_exchanger(&home, member, &vitals, err)
               : vitals_of_member(&home, own_max_age, &vitals, err));
    vitals_write(&line, &vitals);
    return output_drain(&call->output, &line, err);
}

static bool judge(struct call *call, unsigned roles, struct error *err)
{
    HOME(home);
    WRITER(text);
    SCOPED(health_release) struct health health = {&home, limits};
    if (prometheus && (quiet || call->json))
        return fail_privately(err, FAULT_USAGE,
                              "--prometheus goes with neither --json nor --quiet");
    TRY(cli_open_home(call, roles, &home, err));
    TRY(roles == ROLE_EXCHANGER ? health_of_exchanger(&health, call->operands[0], lender, err)
                                : health_of_member(&health, call->operands[0], err));
    if (prometheus)
        show_health_metrics(&text, &health);
    else
        show_health(&text, &health, quiet ? LEVEL_WARNING : LEVEL_OK, call->json);
    if (health_failed(&health))
        cli_raise_status(call, STATUS_OVER_LIMIT);
    return output_drain(&call->output, &text, err);
}

static bool run_exchanger(struct call *call, struct error *err)
{
    return judge(call, ROLE_EXCHANGER, err);
}

static bool run_member(struct call *call, struct error *err)
{
    return judge(call, ROLE_MEMBER, err);
}

static const struct flag write_flags[] = {
    {"to", "NAME", "at the exchanger: the member that is asking", flag_text, &member},
    {"max-age", "AGE", "at a lender: the age past which it refuses inquiries", flag_duration,
     &own_max_age},
    {0},
};

static const struct flag report_flags[] = {
    {"max-age", "AGE", "fail a book whose last ledger is older than this", flag_duration,
     &limits.max_age, .fallback = "36h"},
    {"min-free", "MIB", "fail a disk that has less free space than this", flag_count,
     &limits.min_free, .fallback = "500"},
    {"quiet", NULL, "print only warnings and failures", flag_switch, &quiet},
    {"prometheus", NULL, "print metrics for Prometheus", flag_switch, &prometheus},
    {0},
};

static const struct flag exchanger_flags[] = {
    {"lender", "NAME", "check only this lender", flag_text, &lender},
    {0},
};

static const struct flag member_flags[] = {
    {"overdue", "AGE", "fail a hold that no import has ended this long after it was paid",
     flag_duration, &limits.overdue, .fallback = "3d"},
    {0},
};

static const struct command commands[] = {
    {"write", "print this party's vitals, for another's health check", "octo-vitals write -H acme",
     USES_HOME | WRITES_TEXT, .flags = write_flags, .run = run_write},
    {"exchanger", "report the exchanger's health, from the lenders' replies in DIR",
     "octo-vitals exchanger -H ex replies", USES_HOME | WRITES_TEXT | PRINTS_JSON, "DIR", 1, 1,
     exchanger_flags, report_flags, run_exchanger},
    {"member", "report a member's health, from the exchanger's reply in DIR",
     "octo-vitals member -H acme replies", USES_HOME | WRITES_TEXT | PRINTS_JSON, "DIR", 1, 1,
     member_flags, report_flags, run_member},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {
        "octo-vitals", "print a party's state, and make a health report from others'", commands};
    return cli_main(&tool, argc, argv);
}
