/* Printing one result. */
#include "verify/show_result.h"

#include <inttypes.h>

#include <string.h>

#include "base/clock.h"
#include "base/text.h"
#include "cli/show/json.h"
#include "cli/stderr.h"
#include "ledger/amount.h"

static const char *status_of(const struct result *result)
{
    return !result->failure ? "verified" : result->inconsistent ? "inconsistent" : "refused";
}

static bool is_live(const struct result *result)
{
    return result->checked && result->checked->bundle.covered.size;
}

/* Covers the lenders that count. NULL until the bundle has been read. */
static const struct roster *roster_of(const struct result *result)
{
    if (!result->checked || !result->checked->responses)
        return NULL;
    return is_live(result) ? &result->checked->reporting : &result->checked->roster;
}

static struct amount_text format_figure(const struct result *result, enum figure figure,
                                        uint64_t value)
{
    return amount_format(value, figure_is_money(figure) ? (unsigned)result->charter->decimals : 0);
}

/* The oldest time that an answering lender's book is good for, or 0. */
static uint64_t books_as_of(const struct roster *roster)
{
    uint64_t oldest = 0;
    for (const struct roster_entry *lender = roster->entries;
         lender < roster->entries + roster->total; lender++)
        if (lender->as_of && (!oldest || lender->as_of < oldest))
            oldest = lender->as_of;
    return oldest;
}

static void json_figure(struct writer *out, const struct result *result, const char *key,
                        enum figure figure, uint64_t value)
{
    if (!figure_is_money(figure))
        json_number(out, key, value);
    else
        json_text(out, key, format_figure(result, figure, value).text);
}

static void finding_as_json(struct writer *out, const struct result *result)
{
    const struct finding *finding = &result->checked->finding;
    uint64_t limits = question_limits(finding->figures);
    FOR_EACH_FIGURE (figure, finding->figures.opened)
        json_figure(out, result, figure_name(figure), figure, finding->values[figure]);
    if (finding->asks & ASK_VARIANCE)
        json_text(out, "variance",
                  amount_format(finding->variance, 2 * (unsigned)result->charter->decimals).text);
    if (limits & FIGURE_BIT(FIGURE_SUM))
        json_figure(out, result, "limit", FIGURE_SUM, finding->limits[FIGURE_SUM]);
    if (limits)
        json_bool(out, "within_limit", !finding->over);
    if (!limits || !is_live(result))
        return;
    json_open(out, "limits", '[');
    FOR_EACH_FIGURE (figure, limits) {
        json_open(out, NULL, '{');
        json_text(out, "figure", figure_name(figure));
        json_text(out, "limit", format_figure(result, figure, finding->limits[figure]).text);
        json_bool(out, "within", !(finding->over & FIGURE_BIT(figure)));
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void live_as_json(struct writer *out, const struct result *result)
{
    const struct result_check *checked = result->checked;
    uint64_t asked = question_figures(checked->question.figures);
    json_bool(out, "live", true);
    if (checked->items.hold) {
        json_figure(out, result, "hold", FIGURE_SUM, checked->items.hold);
        json_figure(out, result, "hold_instalment", FIGURE_INSTALMENT,
                    checked->items.hold_instalment);
    }
    if (books_as_of(&checked->roster))
        json_text(out, "books_as_of", clock_format(books_as_of(&checked->roster)).text);
    json_open(out, "why_missing", '[');
    for (size_t i = 0; i < checked->roster.total; i++)
        if (!checked->reporting.entries[i].covered) {
            json_open(out, NULL, '{');
            json_text(out, "lender", checked->roster.entries[i].name);
            json_text(out, "reason",
                      live_bundle_shortcoming(&checked->roster.entries[i], asked).text);
            json_close(out, '}');
        }
    json_close(out, ']');
}

static void as_json(struct writer *out, const struct result *result)
{
    const struct roster *roster = roster_of(result);
    json_open(out, NULL, '{');
    json_hex(out, "inquiry", SPAN_OF(*result->inquiry));
    if (result->borrower)
        json_text(out, "borrower", result->borrower);
    json_text(out, "status", status_of(result));
    if (roster)
        json_text(out, "as_of", clock_format(result->checked->opened.challenge.opened).text);
    if (result->failure) {
        json_text(out, "reason", result->failure->message);
        json_text(out, "code", fault_code(result->failure->fault));
    } else {
        finding_as_json(out, result);
    }
    if (roster) {
        json_number(out, "lenders_answered", roster->covered);
        json_number(out, "lenders_total", roster->total);
        json_open(out, "missing", '[');
        for (size_t i = 0; i < roster->total; i++)
            if (!roster->entries[i].covered)
                json_text(out, NULL, roster->entries[i].name);
        json_close(out, ']');
        json_number(out, "group_size", result->checked->opened.challenge.users);
    }
    if (is_live(result))
        live_as_json(out, result);
    if (result->hold_state)
        json_text(out, "hold_state", result->hold_state);
    json_end(out);
}

static void write_figure(struct writer *out, const struct result *result, enum figure figure,
                         uint64_t value)
{
    write_format(out, "%s%s%s", format_figure(result, figure, value).text,
                 figure_is_money(figure) ? " " : "",
                 figure_is_money(figure) ? result->charter->currency : "");
}

static void finding_as_text(struct writer *out, const struct result *result)
{
    const struct finding *finding = &result->checked->finding;
    FOR_EACH_FIGURE (figure, finding->figures.opened) {
        write_format(out, "%-9s ", figure_name(figure));
        write_figure(out, result, figure, finding->values[figure]);
        write_format(out, "\n");
    }
    if (finding->asks & ASK_VARIANCE)
        write_format(
            out, "variance  %s\n",
            amount_format(finding->variance, 2 * (unsigned)result->charter->decimals).text);
    FOR_EACH_FIGURE (figure, question_limits(finding->figures)) {
        write_format(out, "%-9s %s the limit of ",
                     figure == FIGURE_SUM ? "total" : figure_name(figure),
                     finding->over & FIGURE_BIT(figure) ? "over" : "within");
        write_figure(out, result, figure, finding->limits[figure]);
        write_format(out, "\n");
    }
}

static void live_as_text(struct writer *out, const struct result *result)
{
    const struct result_check *checked = result->checked;
    uint64_t oldest = books_as_of(&checked->roster);
    if (checked->items.hold) {
        const struct roster_entry *asker =
            roster_find(&checked->roster, checked->opened.originator.certificate.name);
        write_format(out, "hold      ");
        write_figure(out, result, FIGURE_SUM, checked->items.hold);
        write_format(
            out, ", %s%s%s\n",
            asker && asker->covered ? "counted above" : "NOT counted above, and cannot be paid",
            result->hold_state ? "; now " : "", result->hold_state ? result->hold_state : "");
    }
    write_format(out, "as of     %s, when the inquiry was opened\n",
                 clock_format(checked->opened.challenge.opened).text);
    if (oldest)
        write_format(out,
                     "books     the oldest is from %s; later loans count only if they were held\n",
                     clock_format(oldest).text);
    write_format(out, "lenders   %zu of %zu answered\n", checked->reporting.covered,
                 checked->roster.total);
    if (checked->reporting.covered < checked->roster.total)
        write_format(out, "missing   %s\n",
                     live_bundle_missing(&checked->reporting, &checked->roster,
                                         question_figures(checked->question.figures))
                         .text);
}

/* The reason for a failure goes to standard error, and is not said twice. */
static void as_text(struct writer *out, const struct result *result)
{
    const struct roster *roster = roster_of(result);
    write_format(out, "inquiry   %s\n", short_id(result->inquiry).text);
    if (result->borrower) {
        write_format(out, "borrower  ");
        write_escaped(out, span_of_text(result->borrower));
        write_format(out, "\n");
    }
    write_format(out, "status    %s\n", status_of(result));
    if (result->failure && result->hold_state)
        write_format(
            out, "hold      %s%s\n", result->hold_state,
            strcmp(result->hold_state, "open") == 0
                ? ", and counts as her debt; unless you try again, end it with octo-book release"
                : "");
    if (result->failure || !roster)
        return;
    finding_as_text(out, result);
    if (is_live(result)) {
        live_as_text(out, result);
        return;
    }
    write_format(
        out,
        "as of     %s, when the inquiry was opened\n"
        "          Each lender answered from its last import before then. That may be much\n"
        "          older, and loans made since that import are not counted.\n",
        clock_format(result->checked->opened.challenge.opened).text);
    write_format(out, "lenders   %zu of %zu answered\n", roster->covered, roster->total);
    if (roster->covered < roster->total)
        write_format(out, "missing   %s\n", roster_missing(roster).text);
}

void show_result(struct writer *out, const struct result *result, bool json)
{
    (json ? as_json : as_text)(out, result);
}
