/* Naming the members that have not adopted a members' key, or not switched to it. */
#include "inquiry/health_passes.h"

#include <inttypes.h>

/* Vitals are not signed, and pass through the exchanger. So no remedy says to send the key. */
#define ADOPT "it must get the file and its fingerprint from their maker, and run octo-keygen adopt"

static const struct key_mark *find(const struct pass_vitals *passes, uint64_t number)
{
    for (size_t i = 0; i < passes->count; i++)
        if (passes->keys[i].number == number)
            return &passes->keys[i];
    return NULL;
}

static uint64_t highest(const struct pass_vitals *passes)
{
    return passes->count ? passes->keys[passes->count - 1].number : 0;
}

static struct check *describe(struct health *health, const struct pass_report *report)
{
    const struct pass_vitals *passes = &report->passes;
    WRITER(text);
    write_format(&text, "it holds %s", passes->count ? "members' key " : "no members' key");
    for (size_t i = 0; i < passes->count; i++)
        write_format(&text, "%s%" PRIu64, i ? " and key " : "", passes->keys[i].number);
    if (passes->answering)
        write_format(&text, ", and answers under key %" PRIu64, passes->answering);
    else if (report->lends)
        write_format(&text, ", and is not on passes");
    struct check *check =
        health_add(health, CHECK_PASSES, report->member, "%s", writer_text(&text));
    return report->lends ? check_measure(check, (int64_t)passes->answering) : check;
}

static void note_unswitched(struct check *check, const struct pass_report *report)
{
    check_raise(check, report->lends && report->passes.answering != highest(&report->passes),
                LEVEL_NOTE,
                "once every member has adopted the newest key, it should run octo-book passes on");
}

static void compare(struct check *check, const struct pass_report *report,
                    const struct pass_vitals *other)
{
    for (const struct key_mark *key = other->keys; key < other->keys + other->count; key++) {
        const struct key_mark *own = find(&report->passes, key->number);
        bool same = own && own->mark == key->mark;
        check_raise(check, !same && report->asks && key->number == other->answering, LEVEL_FAILED,
                    "its live inquiries cannot finish, since it lacks the key that a lender "
                    "answers under; " ADOPT);
        check_raise(check, own && !same, LEVEL_WARNING,
                    "another lender holds a different key with the same number; they must compare "
                    "what octo-book passes shows, and drop the wrong one");
        check_raise(check, key->number > highest(&report->passes), LEVEL_NOTE,
                    "it has not adopted the newest key; " ADOPT);
    }
}

void health_check_passes(struct health *health, const struct pass_report *reports, size_t count)
{
    const struct pass_report *end = reports + count;
    uint64_t newest = 0;
    bool switching = false;
    for (const struct pass_report *report = reports; report < end; report++)
        newest = highest(&report->passes) > newest ? highest(&report->passes) : newest;
    for (const struct pass_report *report = reports; report < end; report++)
        switching |= report->lends && report->passes.answering != newest;

    for (const struct pass_report *report = reports; newest && report < end; report++) {
        if (!report->lends) {
            check_raise(
                health_add(health, CHECK_PASSES, report->member,
                           "it does not lend, so it is not called, and its keys are unknown"),
                switching, LEVEL_NOTE,
                "before a lender switches, ask it whether octo-book passes shows the "
                "newest key");
            continue;
        }
        struct check *check = describe(health, report);
        for (const struct pass_report *other = reports; other < end; other++)
            compare(check, report, &other->passes);
        note_unswitched(check, report);
    }
}

void health_check_own_passes(struct health *health, const struct pass_report *own)
{
    if (own->passes.count)
        note_unswitched(describe(health, own), own);
}
