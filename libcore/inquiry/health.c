/* Building a health report. */
#include "inquiry/health.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct check *health_checks(const struct health *health, size_t *count)
{
    *count = health->checks.size / sizeof(struct check);
    return (struct check *)health->checks.data;
}

bool health_failed(const struct health *health)
{
    size_t count;
    const struct check *checks = health_checks(health, &count);
    for (size_t i = 0; i < count; i++)
        if (checks[i].level == LEVEL_FAILED)
            return true;
    return false;
}

void health_release(struct health *health)
{
    writer_release(&health->checks);
}

struct check *health_add(struct health *health, enum check_kind kind, const char *subject,
                         const char *format, ...)
{
    char finding[ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding, sizeof finding, format, arguments);
    va_end(arguments);
    struct check *check = (struct check *)write_space(&health->checks, sizeof *check);
    *check = (struct check){
        kind, subject,
        .finding = arena_copy(&health->home->arena, SPAN(finding, strlen(finding) + 1))};
    return check;
}

struct check *check_measure(struct check *check, int64_t value)
{
    check->measured = true;
    check->value = value;
    return check;
}

void check_raise(struct check *check, bool applies, enum level level, const char *remedy)
{
    if (applies && level > check->level) {
        check->level = level;
        check->remedy = remedy;
    }
}

struct time_text health_duration(uint64_t microseconds)
{
    static const struct {
        uint64_t length, below;
        const char *name;
    } units[] = {{SECOND, 120, "second"},
                 {MINUTE, 120, "minute"},
                 {60 * MINUTE, 72, "hour"},
                 {DAY, UINT64_MAX, "day"}};
    size_t unit = 0;
    while (microseconds / units[unit].length >= units[unit].below)
        unit++;
    struct time_text duration;
    uint64_t count = microseconds / units[unit].length;
    snprintf(duration.text, sizeof duration.text, "%" PRIu64 " %s%s", count, units[unit].name,
             count == 1 ? "" : "s");
    return duration;
}
