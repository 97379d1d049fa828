/* Printing one result. */
#include "verify/show_result.h"

#include <inttypes.h>

#include "base/clock.h"
#include "base/text.h"
#include "cli/show/json.h"
#include "cli/stderr.h"
#include "ledger/amount.h"

static const char *status_of(const struct result *result)
{
    return !result->failure ? "verified" : result->inconsistent ? "inconsistent" : "refused";
}

/* NULL until the bundle has been read. */
static const struct roster *roster_of(const struct result *result)
{
    return result->checked && result->checked->responses ? &result->checked->roster : NULL;
}

static void finding_as_json(struct writer *out, const struct finding *finding, unsigned decimals)
{
    if (finding->asks & ASK_SUM)
        json_text(out, "sum", amount_format(finding->sum, decimals).text);
    if (finding->asks & ASK_COUNT)
        json_number(out, "count", finding->count);
    if (finding->asks & ASK_VARIANCE)
        json_text(out, "variance", amount_format(finding->variance, 2 * decimals).text);
    if (finding->asks & ASK_LIMIT) {
        json_text(out, "limit", amount_format(finding->limit, decimals).text);
        json_bool(out, "within_limit", !finding->over_limit);
    }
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
        finding_as_json(out, &result->checked->finding, (unsigned)result->charter->decimals);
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
    json_end(out);
}

static void finding_as_text(struct writer *out, const struct finding *finding,
                            const struct charter_message *charter)
{
    unsigned decimals = (unsigned)charter->decimals;
    if (finding->asks & ASK_SUM)
        write_format(out, "sum       %s %s\n", amount_format(finding->sum, decimals).text,
                     charter->currency);
    if (finding->asks & ASK_COUNT)
        write_format(out, "count     %" PRIu64 "\n", finding->count);
    if (finding->asks & ASK_VARIANCE)
        write_format(out, "variance  %s\n", amount_format(finding->variance, 2 * decimals).text);
    if (finding->asks & ASK_LIMIT)
        write_format(out, "total     %s the limit of %s %s\n",
                     finding->over_limit ? "over" : "within",
                     amount_format(finding->limit, decimals).text, charter->currency);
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
    if (result->failure || !roster)
        return;
    finding_as_text(out, &result->checked->finding, result->charter);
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
