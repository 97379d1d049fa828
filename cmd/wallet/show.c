/* What octo-wallet show prints. */
#include "wallet/show.h"

#include "base/clock.h"
#include "base/text.h"
#include "cli/flags.h"
#include "cli/show/json.h"
#include "cli/stderr.h"
#include "ledger/amount.h"
#include "wallet/show_live.h"

static const char *state_of(const struct application *application)
{
    return application->consented ? "consented" : application->asks ? "declined" : "applied";
}

static void as_json(struct writer *out, const struct charter_message *charter,
                    const struct wallet_contents *wallet)
{
    unsigned decimals = (unsigned)charter->decimals;
    json_open(out, NULL, '{');
    json_text(out, "borrower", wallet->id);
    json_text(out, "consortium", charter->name);
    json_text(out, "currency", charter->currency);
    json_text(out, "total", amount_format(wallet->total, decimals).text);
    json_open(out, "loans", '[');
    for (const struct loan *loan = wallet->loans; loan < wallet->loans + wallet->loan_count;
         loan++) {
        json_open(out, NULL, '{');
        json_text(out, "lender", loan->lender);
        json_text(out, "balance", amount_format(loan->balance, decimals).text);
        json_text(out, "since", clock_format(loan->since).text);
        json_close(out, '}');
    }
    json_close(out, ']');
    json_open(out, "applications", '[');
    for (size_t i = 0; i < wallet->application_count; i++) {
        const struct application *application = &wallet->applications[i];
        json_open(out, NULL, '{');
        json_hex(out, "inquiry", SPAN_OF(application->inquiry));
        json_text(out, "originator", application->originator);
        json_text(out, "applied", clock_format(application->applied).text);
        json_text(out, "allowed", questions_format(application->allowed).text);
        json_text(out, "state", state_of(application));
        if (application->asks)
            json_text(out, "asked", questions_format(application->asks).text);
        if (application->asks == ASK_PUBLIC_LIMIT)
            json_text(out, "limit", amount_format(application->limit, decimals).text);
        json_close(out, '}');
    }
    for (size_t i = 0; i < wallet->live_count; i++)
        live_application_as_json(out, charter, &wallet->live[i]);
    json_close(out, ']');
    wallet_live_as_json(out, charter, wallet);
    json_end(out);
}

static void as_text(struct writer *out, const struct charter_message *charter,
                    const struct wallet_contents *wallet)
{
    unsigned decimals = (unsigned)charter->decimals;
    write_format(out, "Borrower ");
    write_escaped(out, span_of_text(wallet->id));
    write_format(out, ", of the consortium %s\n\nLoans, in %s:\n", charter->name,
                 charter->currency);
    for (const struct loan *loan = wallet->loans; loan < wallet->loans + wallet->loan_count; loan++)
        write_format(out, "  %-16s %16s  since %s\n", loan->lender,
                     amount_format(loan->balance, decimals).text, clock_format(loan->since).text);
    write_format(out, "  %-16s %16s\n", "total", amount_format(wallet->total, decimals).text);
    if (wallet->report_count)
        write_format(out, "  These are only from statements, and may be old or incomplete. What "
                          "lenders have reported in live inquiries is below.\n");

    write_format(out, "\nApplications for statement inquiries:%s\n",
                 wallet->application_count ? "" : " none");
    for (size_t i = 0; i < wallet->application_count; i++) {
        const struct application *application = &wallet->applications[i];
        write_format(
            out, "  %s  %s  %-12s %-9s  %s %s", short_id(&application->inquiry).text,
            clock_format(application->applied).text, application->originator, state_of(application),
            application->asks ? "asked" : "may ask",
            questions_format(application->asks ? application->asks : application->allowed).text);
        if (application->asks == ASK_PUBLIC_LIMIT)
            write_format(out, " %s", amount_format(application->limit, decimals).text);
        write_format(out, "\n");
    }
    wallet_live_as_text(out, charter, wallet);
}

void show_wallet(struct writer *out, const struct charter_message *charter,
                 const struct wallet_contents *wallet, bool json)
{
    (json ? as_json : as_text)(out, charter, wallet);
}
