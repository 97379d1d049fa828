/* The flags of octo-book import. */
#include <string.h>

#include "book/verbs.h"
#include "cli/ledger_options.h"
#include "ledger/scale.h"
#include "role/lender/import.h"

struct import_options importing;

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
    {"max-age", "AGE", "refuse a ledger that is older than this, like 24h", flag_duration,
     &importing.max_age, .least = 1},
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
     flag_negative, .adds = true},
    {"cr", "MEANING", "what Cr after an amount means: credit or crore", flag_cr},
    {"side-column", "NAME", "the column that says debit or credit", flag_text,
     &ledger_options.side_column},
    {"currency-column", "NAME", "the column of currencies, which must all be the consortium's",
     flag_text, &ledger_options.currency_column},
    {"loan-column", "NAME", "the column of loan numbers, none of which may come twice", flag_text,
     &ledger_options.loan_column},
    {"ignore-column", "NAME", "a column that says nothing about the amounts", flag_repeated,
     &ledger_options.ignored_columns, .adds = true},
    {"fill-down", NULL, "give a loan with no id the id above it", flag_switch,
     &ledger_options.fill_down},
    {"ditto", "MARK", "what the ledger writes for the id above", flag_repeated,
     &ledger_options.ditto, .adds = true},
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
