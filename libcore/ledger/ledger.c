/* Reading a file from end to end, and what its reader does with the result. */
#include "ledger/ledger.h"

#include <inttypes.h>
#include <stdlib.h>

#include "ledger/judge/account.h"
#include "ledger/judge/intake.h"
#include "ledger/judge/meaning.h"
#include "ledger/judge/statements.h"

bool ledger_read(const struct ledger_options *options, const char *currency,
                 ledger_listener *listener, void *context, struct ledger_summary *summary,
                 struct error *err)
{
    SCOPED(journal_release) struct journal journal;
    *summary = (struct ledger_summary){0};
    journal_init(&journal, options, currency, summary);
    if (intake_read(&journal, listener, context, err) && meaning_settle_marks(&journal, err) &&
        account_for_rows(&journal, err) && statements_check(&journal, err) &&
        meaning_settle(&journal, err))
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
        return fail_privately(err, FAULT_INPUT,
                              "%s: %s: %s counts %" PRIu64 ", but the file has %" PRIu64
                              " rows; export it again, or give --skip with a pattern for that line "
                              "if it counts something else",
                              ledger_name(options), LINE(count->line), count->cell.text,
                              summary->count, summary->rows);
    if (!text->line || options->expects_rows)
        return true;
    const char *cause = text != count && summary->ends_early
                            ? "says that more follows, but the file ends"
                            : "is no part of the table";
    if (harm)
        return fail_privately(err, FAULT_INPUT,
                              "%s: %s: %s %s, so the export may "
                              "have failed there, and the file %s; export it again, or give --skip "
                              "with a pattern for that text, or --expect-rows",
                              ledger_name(options), LINE(text->line), text->cell.text, cause, harm);
    return ledger_warn(options, text->line,
                       "%s %s; check that the export is complete, and give --skip "
                       "with a pattern for that text",
                       text->cell.text, cause);
}
