/* octo-enroll usage: printing what each member asked and answered in a period. */
#include "enroll/usage.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "cli/show/json.h"
#include "store/usage.h"

enum {
    COLUMNS = 6
};

static const char *const headings[COLUMNS] = {"asked",    "completed",    "due",
                                              "answered", "mean_seconds", "longest_seconds"};

static struct period period = {0, INT64_MAX};
static bool csv;

/* A lender that gave no response has no times, and those cells are empty. */
struct cells {
    char text[COLUMNS][24];
};

static struct cells cells_of(const struct usage *usage)
{
    struct cells cells = {0};
    const uint64_t counts[] = {usage->asked, usage->completed, usage->due, usage->answered};
    size_t next = 0;
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        snprintf(cells.text[next++], sizeof *cells.text, "%" PRIu64, counts[i]);
    if (!usage->answered)
        return cells;
    const uint64_t times[] = {usage->waited / usage->answered, usage->longest};
    for (size_t i = 0; i < COUNT_OF(times); i++)
        snprintf(cells.text[next++], sizeof *cells.text, "%" PRIu64 ".%03" PRIu64,
                 times[i] / SECOND, times[i] % SECOND / 1000);
    return cells;
}

static void row_as_json(struct writer *out, const char *name, const struct cells *cells)
{
    json_open(out, NULL, '{');
    json_text(out, "member", name);
    for (size_t i = 0; i < COLUMNS; i++)
        write_format(out, ",\"%s\":%s", headings[i], *cells->text[i] ? cells->text[i] : "null");
    json_end(out);
}

/* A member's name needs no quotes in CSV, and cannot begin a formula. */
static void row_as_text(struct writer *out, int width, const char *name, const struct cells *cells)
{
    write_format(out, "%-*s", csv ? 0 : width, name);
    for (size_t i = 0; i < COLUMNS; i++)
        if (csv)
            write_format(out, ",%s", cells->text[i]);
        else
            write_format(out, " %*s", (int)(strlen(headings[i]) > 9 ? strlen(headings[i]) : 9) + 1,
                         *cells->text[i] ? cells->text[i] : "-");
    write_format(out, "\n");
}

bool run_usage(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(text);
    struct member_usage *list;
    if (csv && call->json)
        return fail_privately(err, FAULT_USAGE, "give only one of --csv and --json");
    if (period.first > period.last)
        return fail_privately(err, FAULT_USAGE, "--from is after --to; give the earlier day first");
    TRY(cli_open_home(call, ROLE_EXCHANGER, &home, err));
    size_t count = usage_list(&home.db, &home.arena, period, &list), width = strlen("member");
    TRY(db_check(&home.db, err));

    struct cells cells;
    for (size_t i = 0; i < count; i++)
        width = strlen(list[i].name) > width ? strlen(list[i].name) : width;
    for (size_t i = 0; i < COLUMNS; i++)
        snprintf(cells.text[i], sizeof *cells.text, "%s", headings[i]);
    if (!call->json)
        row_as_text(&text, (int)width, "member", &cells);
    for (size_t i = 0; i < count; i++) {
        cells = cells_of(&list[i].usage);
        if (call->json)
            row_as_json(&text, list[i].name, &cells);
        else
            row_as_text(&text, (int)width, list[i].name, &cells);
    }
    return output_drain(&call->output, &text, err);
}

static bool flag_day(const struct flag *flag, const char *text, struct error *err)
{
    struct tm parts = {0};
    const char *end = strptime(text, "%Y-%m-%d", &parts);
    int day = parts.tm_mday;
    time_t seconds = end && !*end ? timegm(&parts) : -1;
    if (seconds < 0 || parts.tm_mday != day)
        return fail_privately(err, FAULT_USAGE, "--%s takes a date like 2026-12-18, not '%s'",
                              flag->name, text);
    *(uint64_t *)flag->target = (uint64_t)seconds * SECOND / DAY;
    return true;
}

const struct flag usage_flags[] = {
    {"from", "DATE", "the period's first day, in UTC, like 2026-12-01", flag_day, &period.first},
    {"to", "DATE", "its last day", flag_day, &period.last},
    {"csv", NULL, "print CSV", flag_switch, &csv},
    {0},
};
