/* What octo-enroll members and octo-enroll status print. */
#include "enroll/show.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "base/text.h"
#include "cli/show/json.h"
#include "cli/stderr.h"

void show_member(struct writer *out, const struct member *member, bool json)
{
    static const char *const roles[] = {[ROLE_LENDER] = "lender",
                                        [ROLE_ORIGINATOR] = "originator",
                                        [ROLE_MEMBER] = "lender,originator"};
    const char *standing = standing_name(member->standing);
    if (!json) {
        write_format(out, "%s\t%s\t%s\t%s\t", member->name, roles[member->roles & ROLE_MEMBER],
                     standing, clock_format(member->issued).text);
        write_hex(out, SPAN_OF(member->certificate));
        write_format(out, "\n");
        return;
    }
    json_open(out, NULL, '{');
    json_text(out, "name", member->name);
    json_bool(out, "lender", member->roles & ROLE_LENDER);
    json_bool(out, "originator", member->roles & ROLE_ORIGINATOR);
    json_text(out, "standing", standing);
    json_text(out, "issued", clock_format(member->issued).text);
    json_hex(out, "certificate", SPAN_OF(member->certificate));
    json_end(out);
}

static void status_as_json(struct writer *out, const struct consortium *consortium,
                           const struct exchanger_status *status)
{
    json_open(out, NULL, '{');
    json_text(out, "consortium", consortium->charter.name);
    json_hex(out, "charter", SPAN_OF(consortium->id));
    json_number(out, "users", status->users);
    json_number(out, "lenders", status->lenders);
    json_number(out, "group_size", consortium->slots);
    json_number(out, "newest_group_users", status->newest_group_users);
    json_open(out, "inquiries", '[');
    for (size_t i = 0; i < status->inquiry_count; i++) {
        const struct open_inquiry *entry = &status->inquiries[i].entry;
        json_open(out, NULL, '{');
        json_hex(out, "inquiry", SPAN_OF(entry->id));
        json_text(out, "originator", entry->originator);
        /* The released field keeps its word for "locked", which octo-frames uses for an earlier
         * stage. */
        const char *stage = status->inquiries[i].stage;
        json_text(out, "stage", strcmp(stage, "locked") == 0 ? "consented" : stage);
        json_text(out, "reached", stage);
        json_bool(out, "live", status->inquiries[i].live);
        json_text(out, "opened", clock_format(entry->opened).text);
        json_text(out, "expires", clock_format(entry->expires).text);
        json_number(out, "lenders_answered", entry->answered);
        json_number(out, "lenders_total", entry->lenders);
        json_close(out, '}');
    }
    json_close(out, ']');
    json_open(out, "pools", '[');
    for (size_t i = 0; i < status->pool_count; i++) {
        json_open(out, NULL, '{');
        json_text(out, "originator", status->pools[i].originator);
        json_number(out, "inquiries", status->pools[i].inquiries);
        json_open(out, "pieces", '[');
        for (size_t type = 0; type <= consortium->retrieval.replace; type++)
            json_number(out, NULL, status->pools[i].pieces[type]);
        json_close(out, ']');
        json_close(out, '}');
    }
    json_close(out, ']');
    json_end(out);
}

void show_exchanger_status(struct writer *out, const struct consortium *consortium,
                           const struct exchanger_status *status, bool json)
{
    if (json) {
        status_as_json(out, consortium, status);
        return;
    }
    write_format(out, "Consortium %s: users %" PRIu64 ", lenders %" PRIu64 "\n",
                 consortium->charter.name, status->users, status->lenders);
    write_format(out, "Newest group: users %" PRIu64 " of %" PRIu64, status->newest_group_users,
                 (uint64_t)consortium->slots);
    if (status->users && status->newest_group_users < DEFAULT_MIN_GROUP)
        write_format(out, "; by default their wallets decline in a group of fewer than %d",
                     DEFAULT_MIN_GROUP);
    write_format(out, "\n\nOpen inquiries:%s\n", status->inquiry_count ? "" : " none");
    for (size_t i = 0; i < status->inquiry_count; i++) {
        const struct open_inquiry *entry = &status->inquiries[i].entry;
        write_format(out, "  %s  %-12s %-10s  responses %" PRIu64 " of %" PRIu64 "  expires %s\n",
                     short_id(&entry->id).text, entry->originator, status->inquiries[i].stage,
                     entry->answered, entry->lenders, clock_format(entry->expires).text);
    }
    write_format(out, "\nNoise pools:%s\n", status->pool_count ? "" : " none");
    for (size_t i = 0; i < status->pool_count; i++) {
        write_format(out, "  %-12s  inquiries it will last for %" PRIu64 "  pieces by type",
                     status->pools[i].originator, status->pools[i].inquiries);
        for (size_t type = 0; type <= consortium->retrieval.replace; type++)
            write_format(out, " %" PRIu64, status->pools[i].pieces[type]);
        write_format(out, "\n");
    }
}
