/* octo-noise: the exchanger gathers the lenders' responses and hides them among noise. */
#include "cli/stage.h"
#include "role/exchanger/collect.h"
#include "role/exchanger/mix.h"

static const char *originator, *arrivals;
static uint64_t inquiries;
static struct collect_options collecting;
static struct closing_options closing;

static bool run_mix(struct call *call, struct error *err)
{
    return stage_run(call, &step_mix, &closing, err);
}

static bool run_collect(struct call *call, struct error *err)
{
    ARENA(arena);
    TRY(!arrivals || arrival_times_read(&arena, arrivals, &collecting.times, err));
    return stage_run(call, &step_collect, &collecting, err);
}

static bool run_close(struct call *call, struct error *err)
{
    return stage_run(call, &step_close, &closing, err);
}

static bool run_fill(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_EXCHANGER, &home, err) &&
           mix_fill_pools(&home, originator, inquiries, err);
}

static const struct flag collect_flags[] = {
    {"partial", NULL, "exit 0 even if some lenders have not answered yet", flag_switch,
     &collecting.partial},
    {"arrivals", "FILE", "when each lender's responses arrived, for the usage report", flag_text,
     &arrivals},
    {0},
};

static const struct flag mix_flags[] = {
    {"min-coverage", "SHARE",
     "for a live inquiry: the least share of the lenders that must have answered", flag_decimal,
     &closing.min_coverage, .fallback = "1", .most = FULL_COVERAGE, .decimals = COVERAGE_DECIMALS},
    {"after", "AGE", "for a live inquiry: wait for all lenders until it has been open this long",
     flag_duration, &closing.after, .fallback = "0"},
    {0},
};

static const struct flag close_flags[] = {
    {"min-coverage", "SHARE", "wait until at least this share of the lenders has answered",
     flag_decimal, &closing.min_coverage, .fallback = "0", .most = FULL_COVERAGE,
     .decimals = COVERAGE_DECIMALS},
    {"after", "AGE", "wait until the inquiry has been open this long, like 10m", flag_duration,
     &closing.after, .fallback = "0"},
    {0},
};

static const struct flag fill_flags[] = {
    {"inquiries", "N", "how many inquiries each pool should last for", flag_count, &inquiries,
     .fallback = "4", .least = 1, .most = 1000000},
    {"for", "NAME", "fill only this originator's pool", flag_text, &originator},
    {0},
};

static const struct command commands[] = {
    {"mix", "bundle an authorized inquiry's responses, with noise unless it is live",
     "octo-noise mix -H ex < authorized.octo > bundle.octo", FILTER, .flags = mix_flags,
     .run = run_mix},
    {"collect", "store responses, and say which lenders are still missing",
     "octo-noise collect -H ex --new *.response > /dev/null", FILTER, .flags = collect_flags,
     .run = run_collect},
    {"close", "let an inquiry continue without the lenders that have not responded",
     "octo-noise close -H ex opened.octo *.response > closed.octo", FILTER, .flags = close_flags,
     .run = run_close},
    {"fill", "make noise (dummy responses) in advance, so that mixing is quick",
     "octo-noise fill -H ex --inquiries 50", USES_HOME, .flags = fill_flags, .run = run_fill},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-noise", "mix the lenders' responses with noise",
                                     commands};
    return cli_main(&tool, argc, argv);
}
