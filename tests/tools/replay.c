/* replay: the steps that refuse an expired inquiry, with the clock set to a moment in the past, so
 * that they can be run on frozen vectors. Otherwise each is the stage of the same name. */
#include "base/clock.h"
#include "cli/stage.h"
#include "role/borrower.h"
#include "role/collect.h"
#include "role/exchanger.h"
#include "role/lender.h"
#include "role/mix.h"
#include "role/originator.h"
#include "role/roster.h"

static uint64_t seconds;
static struct consent_options options = {FULL_COVERAGE};
static const struct step_kind *kind;

static bool run_then(struct step *step)
{
    step->now = seconds * SECOND;
    return kind->run(step);
}

static bool run(struct call *call, struct error *err);

static const struct flag flags[] = {
    {"at", "SECONDS", "the time, since 1970", flag_count, &seconds, .required = true},
    {"min-group", "N", "for the consent", flag_count, &options.min_group},
    {0},
};

#define STAGE(name, stage)                                  \
    {                                                       \
        name, stage, "", FILTER, .flags = flags, .run = run \
    }

static const struct command commands[] = {
    STAGE("open", "octo-verify query"), STAGE("respond", "octo-pir"),
    STAGE("close", "octo-noise close"), STAGE("consent", "octo-prove consent"),
    STAGE("answer", "octo-cmp answer"), STAGE("lock", "octo-verify consent"),
    STAGE("match", "octo-prove match"), STAGE("authorize", "octo-verify match"),
    STAGE("mix", "octo-noise mix"),     {0},
};

static bool run(struct call *call, struct error *err)
{
    static const struct step_kind *const kinds[] = {
        &step_open,         &step_respond, &step_close,     &step_consent, &step_answer,
        &step_lock_consent, &step_match,   &step_authorize, &step_mix};
    kind = kinds[call->command - commands];
    return stage_run(call, &(struct step_kind){kind->role, kind->product, run_then}, &options, err);
}

int main(int argc, char **argv)
{
    static const struct tool tool = {"replay", "run a step as of another time", commands};
    return cli_main(&tool, argc, argv);
}
