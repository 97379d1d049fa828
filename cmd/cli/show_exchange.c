#include "cli/show_exchange.h"

#include <inttypes.h>

#include "base/clock.h"
#include "base/text.h"
#include "cli/json.h"
#include "cli/report.h"

void show_member(struct writer *out, const struct member *member, bool json)
{
    static const char *const roles[] = {[ROLE_LENDER] = "lender",
                                        [ROLE_ORIGINATOR] = "originator",
                                        [ROLE_MEMBER] = "lender,originator"};
    const char *standing = member->standing == STANDING_CURRENT ? "current" : "revoked";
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

static void survey_as_json(struct writer *out, const struct consortium *consortium,
                           const struct survey *survey)
{
    json_open(out, NULL, '{');
    json_text(out, "consortium", consortium->charter.name);
    json_hex(out, "charter", SPAN_OF(consortium->id));
    json_number(out, "users", survey->users);
    json_number(out, "lenders", survey->lenders);
    json_open(out, "inquiries", '[');
    for (size_t i = 0; i < survey->inquiry_count; i++) {
        const struct open_inquiry *entry = &survey->inquiries[i].entry;
        json_open(out, NULL, '{');
        json_hex(out, "inquiry", SPAN_OF(entry->id));
        json_text(out, "originator", entry->originator);
        json_text(out, "stage", survey->inquiries[i].stage);
        json_text(out, "opened", clock_format(entry->opened).text);
        json_text(out, "expires", clock_format(entry->expires).text);
        json_number(out, "lenders_answered", entry->answered);
        json_number(out, "lenders_total", entry->lenders);
        json_close(out, '}');
    }
    json_close(out, ']');
    json_open(out, "pools", '[');
    for (size_t i = 0; i < survey->pool_count; i++) {
        json_open(out, NULL, '{');
        json_text(out, "originator", survey->pools[i].originator);
        json_number(out, "inquiries", survey->pools[i].inquiries);
        json_open(out, "pieces", '[');
        for (size_t type = 0; type <= consortium->retrieval.replace; type++)
            json_number(out, NULL, survey->pools[i].pieces[type]);
        json_close(out, ']');
        json_close(out, '}');
    }
    json_close(out, ']');
    json_end(out);
}

void show_survey(struct writer *out, const struct consortium *consortium,
                 const struct survey *survey, bool json)
{
    if (json) {
        survey_as_json(out, consortium, survey);
        return;
    }
    write_format(out, "Consortium %s: users %" PRIu64 ", lenders %" PRIu64 "\n",
                 consortium->charter.name, survey->users, survey->lenders);
    write_format(out, "\nOpen inquiries:%s\n", survey->inquiry_count ? "" : " none");
    for (size_t i = 0; i < survey->inquiry_count; i++) {
        const struct open_inquiry *entry = &survey->inquiries[i].entry;
        write_format(out, "  %s  %-12s %-10s  responses %" PRIu64 " of %" PRIu64 "  expires %s\n",
                     short_id(&entry->id).text, entry->originator, survey->inquiries[i].stage,
                     entry->answered, entry->lenders, clock_format(entry->expires).text);
    }
    write_format(out, "\nNoise pools:%s\n", survey->pool_count ? "" : " none");
    for (size_t i = 0; i < survey->pool_count; i++) {
        write_format(out, "  %-12s  inquiries covered %" PRIu64 "  pieces by type",
                     survey->pools[i].originator, survey->pools[i].inquiries);
        for (size_t type = 0; type <= consortium->retrieval.replace; type++)
            write_format(out, " %" PRIu64, survey->pools[i].pieces[type]);
        write_format(out, "\n");
    }
}
