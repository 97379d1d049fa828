/* Printing a wallet's live applications, its holds, and what lenders have reported. */
#include "wallet/show_live.h"

#include <string.h>

#include "base/clock.h"
#include "cli/flags.h"
#include "cli/show/json.h"
#include "cli/stderr.h"
#include "ledger/amount.h"

static struct amount_text money(const struct charter_message *charter, uint64_t amount)
{
    return amount_format(amount, (unsigned)charter->decimals);
}

static struct amount_text public_limit(const struct charter_message *charter,
                                       const struct live_application *application,
                                       enum figure figure)
{
    return amount_format(application->limits[figure],
                         figure_is_money(figure) ? (unsigned)charter->decimals : 0);
}

static const char *state_of(const struct live_application *application)
{
    return application->claimed                  ? "claimed"
           : digest_is_zero(&application->items) ? "applied"
                                                 : "unanswered";
}

void describe_allowance(struct writer *out, const struct charter_message *charter,
                        const struct allowance *allowed)
{
    const char *joint = "to learn ";
    FOR_EACH_FIGURE (figure, allowed->opened) {
        write_format(out, "%s%s", joint, figure_words[figure].description);
        joint = "; ";
    }
    FOR_EACH_FIGURE (figure, allowed->limits) {
        write_format(out, "%swhether %s is within a limit", joint,
                     figure_words[figure].description);
        joint = "; ";
    }
    if (allowed->hold)
        write_format(out,
                     "; and to hold a loan of up to %s %s, at up to %s a month, which other "
                     "lenders will count as your debt",
                     money(charter, allowed->hold).text, charter->currency,
                     money(charter, allowed->hold_instalment).text);
}

static void describe_question(struct writer *out, const struct charter_message *charter,
                              const struct live_application *application)
{
    const struct figure_question *question = &application->question;
    FOR_EACH_FIGURE (figure, question_figures(*question)) {
        if (question->opened & FIGURE_BIT(figure))
            write_format(out, "      asked for %s\n", figure_words[figure].description);
        else if (question->public_limits & FIGURE_BIT(figure))
            write_format(out, "      asked whether %s is at most %s\n",
                         figure_words[figure].description,
                         public_limit(charter, application, figure).text);
        else
            write_format(out, "      asked whether %s is within a limit that you cannot see\n",
                         figure_words[figure].description);
    }
}

/* How many limits the originator of application `index` has had answered, if that is its first;
 * else 0. */
static size_t limits_tried(const struct wallet_contents *wallet, size_t index)
{
    size_t count = 0;
    for (size_t i = 0; i < wallet->live_count; i++) {
        if (strcmp(wallet->live[i].originator, wallet->live[index].originator) != 0)
            continue;
        if (i < index)
            return 0;
        count +=
            wallet->live[i].claimed ? figures_count(question_limits(wallet->live[i].question)) : 0;
    }
    return count;
}

void live_application_as_json(struct writer *out, const struct charter_message *charter,
                              const struct live_application *application)
{
    const struct figure_question *question = &application->question;
    json_open(out, NULL, '{');
    json_hex(out, "inquiry", SPAN_OF(application->inquiry));
    json_text(out, "originator", application->originator);
    json_text(out, "applied", clock_format(application->applied).text);
    json_text(out, "allowed",
              figures_format(application->allowed.opened, application->allowed.limits).text);
    json_text(out, "state", state_of(application));
    json_bool(out, "live", true);
    json_text(out, "max_hold", money(charter, application->allowed.hold).text);
    json_text(out, "max_hold_instalment",
              money(charter, application->allowed.hold_instalment).text);
    if (question_figures(*question))
        json_text(out, "asked", figures_format(question->opened, question_limits(*question)).text);
    json_open(out, "public_limits", '{');
    FOR_EACH_FIGURE (figure, question->public_limits)
        json_text(out, figure_name(figure), public_limit(charter, application, figure).text);
    json_close(out, '}');
    json_close(out, '}');
}

static void report_as_json(struct writer *out, const struct charter_message *charter,
                           const struct lender_report *report)
{
    json_open(out, NULL, '{');
    json_text(out, "lender", report->lender);
    FOR_EACH_FIGURE (figure, AMOUNT_FIGURES & (report->figures | BALANCE_FIGURES))
        json_text(out, figure_words[figure].amount, money(charter, report->debt.of[figure]).text);
    json_text(out, "reported", clock_format(report->opened).text);
    json_text(out, "book_as_of", clock_format(report->as_of).text);
    json_close(out, '}');
}

void wallet_live_as_json(struct writer *out, const struct charter_message *charter,
                         const struct wallet_contents *wallet)
{
    json_open(out, "holds", '[');
    for (const struct live_application *held = wallet->live;
         held < wallet->live + wallet->live_count; held++)
        if (held->hold) {
            json_open(out, NULL, '{');
            json_hex(out, "inquiry", SPAN_OF(held->inquiry));
            json_text(out, "originator", held->originator);
            json_text(out, "amount", money(charter, held->hold).text);
            json_text(out, "instalment", money(charter, held->hold_instalment).text);
            json_close(out, '}');
        }
    json_close(out, ']');
    json_open(out, "reports", '[');
    for (size_t i = 0; i < wallet->report_count; i++)
        report_as_json(out, charter, &wallet->reports[i]);
    json_close(out, ']');
    json_open(out, "limits_tried", '[');
    for (size_t i = 0; i < wallet->live_count; i++)
        if (limits_tried(wallet, i)) {
            json_open(out, NULL, '{');
            json_text(out, "originator", wallet->live[i].originator);
            json_number(out, "limits", limits_tried(wallet, i));
            json_close(out, '}');
        }
    json_close(out, ']');
}

static void report_as_text(struct writer *out, const struct charter_message *charter,
                           const struct lender_report *report)
{
    const char *joint = ";";
    write_format(out, "  %-16s %16s  on %s", report->lender,
                 money(charter, report->debt.of[FIGURE_SUM]).text,
                 clock_format(report->opened).text);
    FOR_EACH_FIGURE (figure, OPTIONAL_FIGURES) {
        bool reported = report->figures & FIGURE_BIT(figure);
        write_format(out, "%s %s %s", joint, figure_name(figure),
                     reported ? money(charter, report->debt.of[figure]).text : "not reported");
        joint = ",";
    }
    write_format(out, "\n");
}

void wallet_live_as_text(struct writer *out, const struct charter_message *charter,
                         const struct wallet_contents *wallet)
{
    if (wallet->live_count)
        write_format(out, "\nLive applications:\n");
    for (const struct live_application *application = wallet->live;
         application < wallet->live + wallet->live_count; application++) {
        write_format(out, "  %s  %s  %-12s %s\n      allowed ",
                     short_id(&application->inquiry).text, clock_format(application->applied).text,
                     application->originator, state_of(application));
        describe_allowance(out, charter, &application->allowed);
        write_format(out, "\n");
        describe_question(out, charter, application);
        if (application->hold)
            write_format(out,
                         "      placed a hold of %s %s, at %s a month; the wallet is not told when "
                         "it ends\n",
                         money(charter, application->hold).text, charter->currency,
                         money(charter, application->hold_instalment).text);
    }
    if (wallet->report_count)
        write_format(out, "\nWhat each lender last reported, holds included, in %s:\n",
                     charter->currency);
    uint64_t total = 0;
    for (size_t i = 0; i < wallet->report_count; i++) {
        report_as_text(out, charter, &wallet->reports[i]);
        total += wallet->reports[i].debt.of[FIGURE_SUM];
    }
    if (wallet->report_count)
        write_format(out, "  %-16s %16s\n", "in all", money(charter, total).text);
    const char *heading =
        "\nLimits tried in live inquiries, each of which narrows down what you owe:\n";
    for (size_t i = 0; i < wallet->live_count; i++)
        if (limits_tried(wallet, i)) {
            write_format(out, "%s  %-16s %zu\n", heading, wallet->live[i].originator,
                         limits_tried(wallet, i));
            heading = "";
        }
}
