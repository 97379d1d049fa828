/* octo-book import: its warnings and its summary. */
#include <inttypes.h>
#include <string.h>

#include "book/verbs.h"
#include "cli/ledger_options.h"
#include "cli/stderr.h"
#include "role/lender/import.h"

static void warn_of_column(const struct home *home, const struct import_report *result,
                           enum figure figure)
{
    const struct ledger_summary *file = &result->file;
    const char *marked = file->columns[figure].notation.currency.codes;
    WRITER(name);
    write_format(&name, "%s", ledger_name(&importing.file));
    if (figure != FIGURE_SUM)
        write_format(&name, ", column %s", importing.file.amount_columns[figure]);
    if (file->columns[figure].totals_differ)
        stderr_say("%s: warning: %s was left out as the totals line, but is not the sum of the "
                   "rows; check that "
                   "the export is complete",
                   writer_text(&name), LINE(file->totals_line));
    if (*marked && strcasecmp(marked, home->consortium.charter.currency) != 0)
        stderr_say(
            "%s: warning: the amounts are marked %s, but the consortium counts in %s; they were "
            "not converted",
            writer_text(&name), marked, home->consortium.charter.currency);
}

static void warn_of_import(const struct home *home, const struct import_report *result)
{
    FOR_EACH_FIGURE (figure, ledger_figures(&importing.file))
        warn_of_column(home, result, figure);
    FOR_EACH_FIGURE (figure, result->figures_lost)
        stderr_say("warning: the book does not have the %s of everyone who owes, so it counts as "
                   "silent when that is asked about; import a whole ledger with --%s-column",
                   figure_name(figure), figure_name(figure));
    for (const struct hold *hold = result->left; hold < result->left + result->holds_left; hold++)
        stderr_say(
            "the hold of %s for %s, inquiry %s, paid at %s, still counts beside the ledger; %s",
            money(home, hold->amount).text, hold->borrower, short_id(&hold->inquiry).text,
            clock_format(hold->paid).text,
            hold->misfiled ? "a ledger has its inquiry under another id, so correct that row, and "
                             "import with --inquiry-column"
                           : "--inquiry-column or a later --as-of ends it");
    if (book_is_behind(&result->facts))
        stderr_say("warning: the book was restored at %s, and still answers no live inquiry; "
                   "import a whole ledger%s",
                   clock_format(result->facts.restored).text,
                   result->facts.lost_holds || home_newest_keys(home)->roles & ROLE_ORIGINATOR
                       ? " whose --as-of is later than that plus --booking-delay"
                       : "");
}

static void summarise_column(struct summary *summary, const struct home *home,
                             const struct import_report *result, enum figure figure)
{
#define KEYS(id, name, ...) \
    [FIGURE_##id] = {#name "_total", #name "_empty", #name "_rounded", #name "_negative"},
    static const char *const keys[FIGURES][4] = {AMOUNT_ROWS(KEYS)};
    summary_text(summary, keys[figure][0], money(home, result->columns[figure].total).text);
    summary_rare(summary, keys[figure][1], result->file.columns[figure].empty_amounts);
    summary_rare(summary, keys[figure][2], result->columns[figure].rounded);
    summary_rare(summary, keys[figure][3], result->columns[figure].negative);
}

static bool print_import(struct call *call, const struct home *home,
                         const struct import_report *result, struct error *err)
{
    const struct column_report *balances = &result->columns[FIGURE_SUM];
    warn_of_import(home, result);
    struct summary summary = summary_start(call);
    summary_flag(&summary, "dry_run", importing.dry_run);
    summarise_ledger(&summary, &result->file);
    summary_rare(&summary, "empty_amounts", result->file.columns[FIGURE_SUM].empty_amounts);
    summary_number(&summary, "ids", result->ids);
    summary_number(&summary, "borrowers", balances->borrowers);
    summary_text(&summary, "total", money(home, balances->total).text);
    summary_number(&summary, "rounded", balances->rounded);
    summary_number(&summary, "negative", balances->negative);
    summary_number(&summary, "added", result->changes.added);
    summary_number(&summary, "changed", result->changes.changed);
    summary_number(&summary, "cleared", result->changes.cleared);
    summary_number(&summary, "unchanged", result->changes.unchanged);
    if (importing.update || call->json) {
        summary_number(&summary, "book_borrowers", result->book.borrowers);
        summary_text(&summary, "book_total", money(home, result->book.total).text);
    }
    summary_number(&summary, "unregistered", result->book.unregistered);
    summary_number(&summary, "statements_due", result->book.unsent);
    FOR_EACH_FIGURE (figure, ledger_figures(&importing.file) & OPTIONAL_FIGURES)
        summarise_column(&summary, home, result, figure);
    summary_text(&summary, "as_of", clock_format(result->facts.as_of).text);
    summary_rare(&summary, "paid_holds_ended", result->holds_ended);
    summary_rare(&summary, "paid_holds_left", result->holds_left);
    return summary_finish(&summary, err);
}

bool run_import(struct call *call, struct error *err)
{
    HOME(home);
    struct membership membership;
    if ((ledger_options.payments || ledger_options.frequency_column) &&
        !ledger_options.amount_columns[FIGURE_INSTALMENT])
        return fail_privately(err, FAULT_USAGE, "--%s needs --instalment-column",
                              ledger_options.payments ? "instalment-every" : "frequency-column");
    TRY(ledger_options_finish(call, importing.dry_run, err) &&
        open_lender(call, &home, &membership, err));
    importing.file = ledger_options;

    struct import_report result;
    struct error ignored;
    if (import_ledger(&home, membership.directory_key, &importing, &result, err))
        return print_import(call, &home, &result, err);
    if (importing.dry_run && err->fault == FAULT_REFUSED)
        print_import(call, &home, &result, &ignored);
    return false;
}
