/* octo-book import: its flags, its warnings and its summary. */
#include <inttypes.h>
#include <string.h>

#include "book/verbs.h"
#include "cli/ledger_options.h"
#include "cli/stderr.h"
#include "ledger/scale.h"
#include "role/lender/import.h"

static struct import_options importing;

static void warn_of_column(const struct home *home, const struct import_report *result,
                           enum amount_role role)
{
    const struct ledger_summary *file = &result->file;
    const char *marked = file->columns[role].notation.currency.codes;
    WRITER(name);
    write_format(&name, "%s", ledger_name(&importing.file));
    if (role != BALANCES)
        write_format(&name, ", column %s", amount_column_name(&importing.file, role));
    if (file->columns[role].totals_differ)
        stderr_say("%s: warning: line %" PRIu64
                   " was left out as the totals line, but is not the sum of the rows; check that "
                   "the export is complete",
                   writer_text(&name), file->totals_line);
    if (*marked && strcasecmp(marked, home->consortium.charter.currency) != 0)
        stderr_say(
            "%s: warning: the amounts are marked %s, but the consortium counts in %s; they were "
            "not converted",
            writer_text(&name), marked, home->consortium.charter.currency);
}

static void warn_of_import(const struct home *home, const struct import_report *result)
{
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++)
        if (amount_column_name(&importing.file, role))
            warn_of_column(home, result, role);
    FOR_EACH_FIGURE (figure, result->figures_lost)
        stderr_say("warning: the book does not have the %s of everyone who owes, so it counts as "
                   "silent when that is asked about; import a whole ledger with --%s-column",
                   figure_name(figure), figure_name(figure));
    for (const struct hold *hold = result->left; hold < result->left + result->holds_left; hold++)
        stderr_say("the hold of %s for %s, inquiry %s, paid at %s, still counts beside the ledger; "
                   "--inquiry-column or a later --as-of ends it",
                   money(home, hold->amount).text, hold->borrower, short_id(&hold->inquiry).text,
                   clock_format(hold->paid).text);
    if (result->facts.behind)
        stderr_say("warning: the book was restored at %s, and still answers no live inquiry; "
                   "import a whole ledger%s",
                   clock_format(result->facts.restored).text,
                   home_newest_keys(home)->roles & ROLE_ORIGINATOR
                       ? " whose --as-of is later than that plus --booking-delay"
                       : "");
}

static void summarise_column(struct summary *summary, const struct home *home,
                             const struct import_report *result, enum amount_role role)
{
    static const char *const keys[AMOUNT_ROLES][4] = {
        [INSTALMENTS] = {"instalment_total", "instalment_empty", "instalment_rounded",
                         "instalment_negative"},
        [ARREARS] = {"arrears_total", "arrears_empty", "arrears_rounded", "arrears_negative"}};
    if (!amount_column_name(&importing.file, role))
        return;
    summary_text(summary, keys[role][0], money(home, result->columns[role].total).text);
    summary_rare(summary, keys[role][1], result->file.columns[role].empty_amounts);
    summary_rare(summary, keys[role][2], result->columns[role].rounded);
    summary_rare(summary, keys[role][3], result->columns[role].negative);
}

static bool print_import(struct call *call, const struct home *home,
                         const struct import_report *result, struct error *err)
{
    const struct column_report *balances = &result->columns[BALANCES];
    warn_of_import(home, result);
    struct summary summary = summary_start(call);
    summary_flag(&summary, "dry_run", importing.dry_run);
    summarise_ledger(&summary, &result->file);
    summary_rare(&summary, "empty_amounts", result->file.columns[BALANCES].empty_amounts);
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
    for (enum amount_role role = INSTALMENTS; role < AMOUNT_ROLES; role++)
        summarise_column(&summary, home, result, role);
    summary_text(&summary, "as_of", clock_format(result->facts.as_of).text);
    summary_rare(&summary, "paid_holds_ended", result->holds_ended);
    summary_rare(&summary, "paid_holds_left", result->holds_left);
    return summary_finish(&summary, err);
}

bool run_import(struct call *call, struct error *err)
{
    HOME(home);
    struct membership membership;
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

static bool flag_decimal_mark(const struct flag *flag, const char *text, struct error *err)
{
    bool point = text_among(text, ".|point|dot|period");
    *(char *)flag->target = point ? '.' : ',';
    return point || text_among(text, ",|comma") ||
           fail_privately(err, FAULT_USAGE, "--decimal-mark takes . or , and not '%s'", text);
}

/* `least` says which column's it is. */
static bool flag_scale(const struct flag *flag, const char *text, struct error *err)
{
    ledger_options.scales[flag->least].given = true;
    return scale_parse(&ledger_options.scales[flag->least].power, text) ||
           fail_privately(
               err, FAULT_USAGE,
               "--%s takes a power of ten like 1000 or 0.01, or a word like lakh, not '%s'",
               flag->name, text);
}

static bool flag_negative(const struct flag *flag, const char *text, struct error *err)
{
    ledger_options.signs_given = true;
    for (const char *word = text; strcmp(text, "none") != 0; word++) {
        struct span name = SPAN(word, strcspn(word, ","));
        size_t role = 0;
        while (role < AMOUNT_ROLES && !span_equal_var(name, span_of_text(amount_role_names[role])))
            role++;
        if (role == AMOUNT_ROLES)
            return fail_privately(
                err, FAULT_USAGE,
                "--%s takes none, or some of balance,instalment,arrears; not '%s'", flag->name,
                text);
        ledger_options.negative[role] = true;
        word += name.size;
        if (!*word)
            break;
    }
    return true;
}

static bool flag_cr(const struct flag *flag, const char *text, struct error *err)
{
    ledger_options.cr = strcmp(text, "crore") == 0 ? CR_CRORE : CR_CREDIT;
    return text_among(text, "credit|crore") ||
           fail_privately(err, FAULT_USAGE, "--%s takes credit or crore, not '%s'", flag->name,
                          text);
}

const struct flag import_flags[] = {
    {"amount-column", "NAME", "the column of amounts, by name or as @N by position", flag_text,
     &ledger_options.amount_column, .fallback = "balance"},
    {"instalment-column", "NAME", "the column of monthly instalments", flag_text,
     &ledger_options.instalment_column},
    {"arrears-column", "NAME", "the column of amounts overdue", flag_text,
     &ledger_options.arrears_column},
    {"inquiry-column", "NAME", "the column of each loan's inquiry, whose paid hold then ends",
     flag_text, &ledger_options.inquiry_column},
    {"as-of", "TIME", "when the ledger was exported; holds paid well before that then end",
     flag_time, &importing.as_of},
    {"booking-delay", "AGE", "how long a paid loan may take to reach the ledger", flag_duration,
     &importing.booking_delay, .fallback = "24h"},
    {"decimal-mark", "MARK", "the decimal mark, . or , if the amounts do not make it clear",
     flag_decimal_mark, &ledger_options.decimal_mark},
    {"scale", "UNIT", "what the amounts are in, like 1000, lakh or crore", flag_scale,
     .least = BALANCES},
    {"instalment-scale", "UNIT", "the same for instalments, if it differs", flag_scale,
     .least = INSTALMENTS},
    {"arrears-scale", "UNIT", "the same for arrears, if it differs", flag_scale, .least = ARREARS},
    {"negative", "FIGURES", "which of balance,instalment,arrears are written as negative, or none",
     flag_negative},
    {"cr", "MEANING", "what Cr after an amount means: credit or crore", flag_cr},
    {"side-column", "NAME", "the column that says debit or credit", flag_text,
     &ledger_options.side_column},
    {"currency-column", "NAME", "the column of currencies, which must all be the consortium's",
     flag_text, &ledger_options.currency_column},
    {"loan-column", "NAME", "the column of loan numbers, none of which may come twice", flag_text,
     &ledger_options.loan_column},
    {"ignore-column", "NAME", "a column that says nothing about the amounts", flag_repeated,
     &ledger_options.ignored_columns},
    {"fill-down", NULL, "give a loan with no id the id above it", flag_switch,
     &ledger_options.fill_down},
    {"ditto", "MARK", "what the ledger writes for the id above", flag_repeated,
     &ledger_options.ditto},
    {"expect-total", "AMOUNT", "refuse the ledger unless its balances add up to this", flag_text,
     &importing.expected_total},
    {"update", NULL, "change only the borrowers listed; without it, all others become zero",
     flag_switch, &importing.update},
    {"dry-run", NULL, "report, list the rows passed over, and change nothing", flag_switch,
     &importing.dry_run, 'n'},
    {"force", NULL, "allow an import that sets most borrowers' balances to zero", flag_switch,
     &importing.force},
    {"redate", NULL, "repair a book that was imported while the clock was ahead", flag_switch,
     &importing.redate},
    {0},
};
