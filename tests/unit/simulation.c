/* Drives the real library through the life of holds, in many small random worlds, and checks each
 * against an oracle. tests/sim has the parts, and world.h there is the place to start.
 *
 * Each world has its own seed, from OCTO_TEST_SEED on, so the seed that a failure prints repeats it
 * at once. OCTO_SIM_STEPS sets the length of a run. With OCTO_SIM_TRACE, a failure's story leaves
 * nothing out. */
#include "support/unit.h"

#include <inttypes.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/world.h"

enum {
    BRIEF_RUN = 16000,
    LONG_RUN = 1000000,
    WORLD_STEPS = 800,
    WORLD_EVENTS = 20 * WORLD_STEPS /* ends a world in which little can happen any more */
};

static uint64_t setting(const char *name, uint64_t otherwise)
{
    const char *text = getenv(name);
    return text && *text ? strtoull(text, NULL, 10) : otherwise;
}

static void run_world(uint64_t seed)
{
    static void (*const events[])(void) = {
#define EVENT(name, ...) event_##name,
#include "sim/events.def"
#undef EVENT
    };
    uint64_t below[COUNT_OF(events)], total = 0, end = steps_taken + WORLD_STEPS, *next = below;
    chance_reseed(seed);
    unit_reseed(seed);
#define EVENT(name, ...) *next++ = total += ANY_OF(__VA_ARGS__);
#include "sim/events.def"
#undef EVENT

    world_found();
    for (size_t i = 0; i < WORLD_EVENTS && steps_taken < end && !violation.text[0]; i++) {
        size_t event = 0;
        for (uint64_t drawn = any_below(total); drawn >= below[event];)
            event++;
        events[event]();
    }
    world_end();
}

/* Leaves out other applications, and what other banks did by themselves. */
static bool bears_on_violation(unsigned deal, const char *text)
{
    if (deal)
        return deal == violation.deal->number || deal == violation.other->number;
    for (unsigned i = 0; i < BANKS; i++)
        if (strstr(text, bank_names[i]) == text)
            return i == violation.deal->bank || i == violation.other->bank;
    return true;
}

static void the_promises_hold(void **state)
{
    uint64_t steps = setting("OCTO_SIM_STEPS", setting("OCTO_TEST_SLOW", 0) ? LONG_RUN : BRIEF_RUN);
    for (uint64_t seed = setting("OCTO_TEST_SEED", 1); steps_taken < steps; seed++) {
        run_world(seed);
        if (!violation.text[0])
            continue;
        trace_print(setting("OCTO_SIM_TRACE", 0) ? NULL : bears_on_violation);
        printf("# VIOLATION after %" PRIu64 " steps, with OCTO_TEST_SEED=%" PRIu64 ": %s\n",
               steps_taken, seed, violation.text);
        fail();
    }
    assert_true(trace_shows_life());
}

static int set_up(void **state)
{
    const char *temporary = getenv("TMPDIR");
    snprintf(machines_folder, sizeof machines_folder, "%s/octo-sim-XXXXXX",
             temporary ? temporary : "/tmp");
    setvbuf(stdout, NULL, _IOLBF, 0);
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0); /* it takes a lock for each allocation */
    omp_set_num_threads(1);                     /* so that a seed gives the same draws each time */
    return mkdtemp(machines_folder) ? unit_setup(state) : -1;
}

static int tear_down(void **state)
{
    return rmdir(machines_folder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_promises_hold)};
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
