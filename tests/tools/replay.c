/* replay: the commands that consult the clock, with the clock stopped at a chosen moment, so that
 * they can be run on frozen vectors in any year. */
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "cli/stage.h"
#include "inquiry/roster.h"
#include "role/borrower/steps.h"
#include "role/borrower/wallet.h"
#include "role/exchanger/collect.h"
#include "role/exchanger/mix.h"
#include "role/exchanger/steps.h"
#include "role/lender/pir.h"
#include "role/originator/steps.h"

static uint64_t seconds;
static struct consent_options options = {FULL_COVERAGE};

/* This takes the place of the C library's. */
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int clock_gettime(clockid_t clock, struct timespec *now)
{
    if (clock != CLOCK_REALTIME)
        return (int)syscall(SYS_clock_gettime, clock, now);
    *now = (struct timespec){(time_t)seconds};
    return 0;
}

static bool run_step(struct call *call, struct error *err)
{
    static const struct step_kind *const kinds[] = {
        &step_open,         &step_respond, &step_close,     &step_consent, &step_answer,
        &step_lock_consent, &step_match,   &step_authorize, &step_mix};
    const struct step_kind *kind = kinds[call->command - call->tool->commands];
    union {
        struct respond_options respond;
        struct open_options open;
        struct closing_options closing;
    } defaults;
    memset(&defaults, 0, sizeof defaults);
    return stage_run(call, kind, kind == &step_consent ? (void *)&options : &defaults, err);
}

static bool run_add(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(stream);
    return input_read_with_home(call, ROLE_BORROWER, &home, &stream, err) &&
           wallet_add(&home, &stream, err);
}

static const struct flag flags[] = {
    {"at", "SECONDS", "the time, since 1970", flag_count, &seconds, .required = true},
    {"min-group", "N", "for the consent", flag_count, &options.min_group},
    {0},
};

#define STEP(name, original)                                        \
    {                                                               \
        name, original, "", FILTER, .flags = flags, .run = run_step \
    }

static const struct command commands[] = {
    STEP("open", "octo-verify query"),
    STEP("respond", "octo-pir"),
    STEP("close", "octo-noise close"),
    STEP("consent", "octo-prove consent"),
    STEP("answer", "octo-cmp answer"),
    STEP("lock", "octo-verify consent"),
    STEP("match", "octo-prove match"),
    STEP("authorize", "octo-verify match"),
    STEP("mix", "octo-noise mix"),
    {"add", "octo-wallet add", "", USES_HOME | READS_FRAMES, .flags = flags, .run = run_add},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"replay", "run a command as of another time", commands};
    return cli_main(&tool, argc, argv);
}
