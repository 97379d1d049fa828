/* octo-pir: a lender responds to queries without learning whom they are about. */
#include <errno.h>
#include <inttypes.h>
#include <time.h>

#include "cli/stage.h"
#include "cli/stderr.h"
#include "role/lender/pir.h"

static uint64_t delay_milliseconds;
static struct respond_options options;

/* Sleeps until the first multiple of the delay that is still to come, and says which that was. */
static uint64_t wait_out(struct timespec start)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    int64_t spent = (now.tv_sec - start.tv_sec) * 1000000000 + now.tv_nsec - start.tv_nsec;
    uint64_t delays = (uint64_t)spent / (delay_milliseconds * 1000000) + 1;
    uint64_t due = (uint64_t)start.tv_nsec + delays * delay_milliseconds * 1000000;
    struct timespec until = {start.tv_sec + (time_t)(due / 1000000000), (long)(due % 1000000000)};
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
        ;
    return delays;
}

static bool run(struct call *call, struct error *err)
{
    if (!delay_milliseconds)
        return stage_run(call, &step_respond, &options, err);

    HOME(home);
    STREAM(stream);
    WRITER(responses);
    struct timespec start;
    TRY(input_read_with_home(call, ROLE_LENDER, &home, &stream, err));
    clock_gettime(CLOCK_MONOTONIC, &start);
    TRY(stage_filter(call, &home, &stream, &step_respond, &options, &responses, err));
    uint64_t delays = wait_out(start);
    if (delays > 1)
        stderr_say("warning: the work took longer than --respond-after, so the response waited "
                   "%" PRIu64 " times as long; raise --respond-after",
                   delays);
    return stage_write(call, &stream, writer_span(&responses), err);
}

static const struct flag flags[] = {
    {"max-age", "AGE", "exit 75 unless the last ledger is at most this old, like 36h",
     flag_duration, &options.max_age, .least = 1},
    {"respond-after", "SECONDS",
     "respond this long after the input ends, to hide how long the work took", flag_decimal,
     &delay_milliseconds, .most = 86400000, .decimals = 3},
    {"hold", "SECONDS", "an older name for --respond-after", flag_decimal, &delay_milliseconds,
     .most = 86400000, .decimals = 3},
    {0},
};

static const struct command commands[] = {
    {NULL, "add a lender's response to each opened inquiry",
     "octo-pir -H acme --max-age 36h --new < opened.octo > acme.response", FILTER, .flags = flags,
     .run = run},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-pir", .commands = commands};
    return cli_main(&tool, argc, argv);
}
