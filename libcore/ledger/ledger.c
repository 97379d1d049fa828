/* Reading a file from end to end, and what its reader does with the result. */
#include "ledger/ledger.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/warning.h"
#include "ledger/account.h"
#include "ledger/intake.h"
#include "ledger/meaning.h"

const char *const amount_role_names[AMOUNT_ROLES] = {"balance", "instalment", "arrears"};

bool ledger_read(const struct ledger_options *options, const char *currency,
                 ledger_listener *listener, void *context, struct ledger_summary *summary,
                 struct error *err)
{
    SCOPED(journal_release) struct journal journal;
    *summary = (struct ledger_summary){0};
    journal_init(&journal, options, currency, summary);
    if (intake_read(&journal, listener, context, err) && meaning_settle_marks(&journal, err) &&
        account_for_rows(&journal, err) && meaning_settle(&journal, err))
        return true;
    error_prefix(err, "%s", ledger_name(options));
    return false;
}

void ledger_summary_release(struct ledger_summary *summary)
{
    writer_release(&summary->withdrawn);
}

static int compare_lines(const void *first, const void *second)
{
    const uint64_t *a = first, *b = second;
    return (*a > *b) - (*a < *b);
}

bool ledger_withdrew(const struct ledger_summary *summary, uint64_t line)
{
    const struct writer *lines = &summary->withdrawn;
    return lines->size &&
           bsearch(&line, lines->data, lines->size / sizeof line, sizeof line, compare_lines);
}

void ledger_settle(const struct column_summary *column, struct number *number)
{
    number_decide(number, column->notation.decimal_mark);
    number->exponent += column->power;
    number->negative ^= column->negated;
}

bool ledger_check_complete(const struct ledger_options *options,
                           const struct ledger_summary *summary, uint64_t people, const char *harm,
                           struct error *err)
{
    const struct cited_cell *count = &summary->count_line, *text = &summary->unexplained;
    bool miscounted = count->line && summary->count != people;
    if (miscounted && summary->count_may_be_partial)
        text = text->line ? text : count;
    else if (miscounted)
        return fail_privately(
            err, FAULT_INPUT,
            "%s: line %" PRIu64 ": %s counts %" PRIu64 ", but the file has %" PRIu64
            " rows; export it again, or give --skip with a pattern for that line "
            "if it counts something else",
            ledger_name(options), count->line, count->cell.text, summary->count, summary->rows);
    if (!text->line || options->expects_rows)
        return true;
    const char *cause = text != count && summary->ends_early
                            ? "says that more follows, but the file ends"
                            : "is no part of the table";
    if (harm)
        return fail_privately(err, FAULT_INPUT,
                              "%s: line %" PRIu64 ": %s %s, so the export may "
                              "have failed there, and the file %s; export it again, or give --skip "
                              "with a pattern for that text, or --expect-rows",
                              ledger_name(options), text->line, text->cell.text, cause, harm);
    ledger_warn(options, text->line,
                "%s %s; check that the export is complete, and give --skip "
                "with a pattern for that text",
                text->cell.text, cause);
    return true;
}

void ledger_warn(const struct ledger_options *options, uint64_t line, const char *format, ...)
{
    char text[ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    warn_user("%s: line %" PRIu64 ": %s", ledger_name(options), line, text);
}

bool ledger_notice(const struct ledger_options *options, uint64_t line, bool grave,
                   struct writer *problem, struct error *err)
{
    if (grave)
        return fail_privately(err, FAULT_INPUT, "line %" PRIu64 ": %s", line, writer_text(problem));
    ledger_warn(options, line, "%s", writer_text(problem));
    return true;
}
