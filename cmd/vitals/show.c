/* A health report as text, as JSON, and for Prometheus. */
#include "vitals/show.h"

#include <inttypes.h>

#include "base/text.h"
#include "cli/show/json.h"

static const struct {
    const char *name, *metric, *meaning;
} kinds[] = {
#define CHECK(kind, name, metric, meaning) {name, metric, meaning},
#include "inquiry/checks.def"
#undef CHECK
};

static const char *const levels[] = {[LEVEL_OK] = "ok",
                                     [LEVEL_NOTE] = "note",
                                     [LEVEL_WARNING] = "warning",
                                     [LEVEL_FAILED] = "failed"};

static void check_as_json(struct writer *out, const struct check *check)
{
    json_open(out, NULL, '{');
    json_text(out, "check", kinds[check->kind].name);
    json_text(out, "subject", check->subject);
    json_text(out, "level", levels[check->level]);
    json_text(out, "finding", check->finding);
    if (check->remedy)
        json_text(out, "remedy", check->remedy);
    if (check->measured)
        write_format(out, ",\"value\":%" PRId64, check->value);
    json_end(out);
}

static void check_as_text(struct writer *out, const struct check *check)
{
    write_format(out, "%-7s  %-13s  %-12s  ", levels[check->level], kinds[check->kind].name,
                 check->subject);
    write_escaped(out, span_of_text(check->finding));
    write_format(out, "%s%s\n", check->remedy ? "; " : "", check->remedy ? check->remedy : "");
}

void show_health(struct writer *out, const struct health *health, enum level least, bool json)
{
    size_t count;
    const struct check *checks = health_checks(health, &count);
    for (size_t i = 0; i < count; i++)
        if (checks[i].level >= least)
            (json ? check_as_json : check_as_text)(out, &checks[i]);
}

static void begin_metric(struct writer *out, const char *metric, const char *meaning)
{
    write_format(out, "# HELP octo_%s %s.\n# TYPE octo_%s gauge\n", metric, meaning, metric);
}

/* A subject is a valid name, so it needs no escaping. */
void show_health_metrics(struct writer *out, const struct health *health)
{
    size_t count;
    const struct check *checks = health_checks(health, &count);
    begin_metric(out, "health_timestamp_seconds", "When this report was made");
    write_format(out, "octo_health_timestamp_seconds %" PRIu64 "\n", clock_now() / SECOND);
    begin_metric(out, "check_level", "0 for ok, 1 for a note, 2 for a warning, 3 for a failure");
    for (size_t i = 0; i < count; i++)
        write_format(out, "octo_check_level{check=\"%s\",subject=\"%s\"} %d\n",
                     kinds[checks[i].kind].name, checks[i].subject, (int)checks[i].level);

    for (enum check_kind kind = 0; kind < CHECK_KINDS; kind++)
        for (size_t i = 0, shown = 0; i < count; i++) {
            if (checks[i].kind != kind || !checks[i].measured)
                continue;
            if (!shown++)
                begin_metric(out, kinds[kind].metric, kinds[kind].meaning);
            write_format(out, "octo_%s{subject=\"%s\"} %" PRId64 "\n", kinds[kind].metric,
                         checks[i].subject, checks[i].value);
        }
}
