/* The flags of octo-book import. */
#include <string.h>

#include "book/verbs.h"
#include "cli/ledger_options.h"
#include "ledger/cells/label.h"
#include "ledger/cells/scale.h"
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
        bool found = false;
        FOR_EACH_FIGURE (figure, AMOUNT_FIGURES)
            found |= span_equal_var(name, span_of_text(figure_words[figure].amount)) &&
                     (ledger_options.negative[figure] = true);
        if (!found)
            return fail_privately(err, FAULT_USAGE,
                                  "--%s takes none, or with commas some of" AMOUNT_NAMES
                                  "; not '%s'",
                                  flag->name, text);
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

static bool flag_period(const struct flag *flag, const char *text, struct error *err)
{
    return (ledger_options.payments = label_payments(span_of_text(text))) ||
           fail_privately(err, FAULT_USAGE,
                          "--%s takes week, fortnight, month or quarter, not '%s'", flag->name,
                          text);
}

#define COLUMN_FLAG(id, name, noun, description, amount, column_flag, scale_flag, contents) \
    {column_flag,                                                                           \
     "NAME",                                                                                \
     "the column of " contents ", by name or as @N; A+B adds two",                          \
     flag_text,                                                                             \
     &ledger_options.amount_columns[FIGURE_##id],                                           \
     .fallback = FIGURE_##id == FIGURE_SUM ? #amount : NULL},
#define SCALE_FLAG(id, name, noun, description, amount, column_flag, scale_flag, contents)     \
    {scale_flag, "UNIT", "what the " contents " are in, like 1000, lakh or crore", flag_scale, \
     .least = FIGURE_##id},

const struct flag import_flags[] = {
    AMOUNT_ROWS(COLUMN_FLAG) /* each has its comma */
    {"instalment-every", "PERIOD",
     "how often instalments are due: week, fortnight, month or quarter", flag_period},
    {"frequency-column", "NAME", "the column that says how often each loan's instalment is due",
     flag_text, &ledger_options.frequency_column},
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
    AMOUNT_ROWS(SCALE_FLAG) /* and these too */
    {"negative", "FIGURES", "none, or those written as negative, of:" AMOUNT_NAMES, flag_negative,
     .adds = true},
    {"cr", "MEANING", "what Cr after an amount means: credit or crore", flag_cr},
    {"side-column", "NAME", "the column that says debit or credit", flag_text,
     &ledger_options.side_column},
    {"currency-column", "NAME", "the column of currencies, which must all be the consortium's",
     flag_text, &ledger_options.currency_column},
    {"loan-column", "NAME", "the column of loan numbers, none of which may come twice", flag_text,
     &ledger_options.loan_column},
    {"ignore-column", "NAME", "take no currency, side, status or date from this column",
     flag_repeated, &ledger_options.ignored_columns, .adds = true},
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
