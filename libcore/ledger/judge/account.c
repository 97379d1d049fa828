/* Bringing every row to a verdict, and counting them. */
#include "ledger/judge/account.h"

#include <inttypes.h>

#include "ledger/judge/leftovers.h"
#include "ledger/judge/patterns.h"
#include "ledger/judge/subtotals.h"

enum {
    MAX_ROUNDS = 8 /* each layout is found once, and rows in doubt come in two steps */
};

static const char *const reasons[VERDICTS] = {
    [IS_EXCLUDED] = "left out by --where",
    [IS_SUBTOTAL] = "a subtotal, or a sum carried forward",
    [IS_TOTAL] = "the totals line",
    [IS_COUNT] = "a count of the rows",
    [IS_HEADING] = "a heading",
    [IS_STAMP] = "a date or a page number",
    [IS_NOTE] = "a note below the table",
    [IS_EMPTY] = "no id, and no amount",
    [IS_TITLE] = "a title",
    [IS_HEADER] = "the header",
    [IS_REPEAT] = "a repeated title or header",
    [IS_COMMENT] = "a comment",
    [IS_RULE] = "a separator line",
    [IS_SKIPPED] = "left out by --skip",
};

/* --totals last: the last row with an id or an amount, unless a labelled one comes after it. */
static size_t take_last_as_totals(struct journal *journal)
{
    for (size_t i = journal->entries.count; i-- > 0;) {
        struct entry *entry = journal_entry(journal, i);
        if (entry->verdict != IS_PERSON && !(entry->flags & (HAS_AMOUNT | LABELLED)))
            continue;
        entry->verdict = IS_TOTAL;
        entry->flags |= SETTLED;
        return i;
    }
    return SIZE_MAX;
}

static uint64_t *counter_of(struct ledger_summary *summary, enum verdict verdict)
{
    switch (verdict) {
    case IS_PERSON:
        return &summary->rows;
    case IS_EXCLUDED:
    case IS_SKIPPED:
        return &summary->excluded;
    case IS_SUBTOTAL:
    case IS_TOTAL:
        return &summary->total_rows;
    case IS_TITLE:
    case IS_HEADER:
    case IS_REPEAT:
    case IS_COMMENT:
        return &summary->header_rows;
    default:
        return &summary->skipped;
    }
}

/* Returns how many people's rows --where left out. */
static uint64_t count_rows(struct journal *journal)
{
    const struct ledger_options *options = journal->options;
    struct ledger_summary *summary = journal->summary;
    uint64_t filtered = 0, hidden_line = 0;
    for (size_t i = 0; i < journal->entries.count; i++) {
        struct entry *entry = journal_entry(journal, i);
        if (entry->verdict == IS_PERSON && entry->flags & FILTERED)
            entry->verdict = IS_EXCLUDED;
        filtered += entry->verdict == IS_EXCLUDED ? entry->rows : 0;
        summary->file_rows += entry->rows;
        *counter_of(summary, entry->verdict) += entry->rows;
        if (entry->verdict == IS_TOTAL)
            summary->totals_line = entry->line;
        if (entry->verdict == IS_PERSON) {
            summary->hidden += entry->flags & HIDDEN ? entry->rows : 0;
            hidden_line = hidden_line || !summary->hidden ? hidden_line : entry->line;
            FOR_EACH_FIGURE (figure, entry->empty)
                summary->columns[figure].empty_amounts++;
            continue;
        }
        if (entry->flags & OFFERED)
            write_bytes(&summary->withdrawn, SPAN_OF(entry->line));
        bool only_id = entry->verdict == IS_EMPTY && !journal->figures;
        if (options->passed_over && entry->verdict != IS_HEADER && entry->rows)
            options->passed_over(entry->line, only_id ? "no id" : reasons[entry->verdict],
                                 entry->text ? journal_quote(journal, entry).text : NULL);
    }
    if (hidden_line)
        ledger_warn(options, hidden_line,
                    "the workbook hides this row, and %" PRIu64 " in all; they were read like any "
                    "other, and --where can leave rows out",
                    summary->hidden);
    return filtered;
}

static bool check_row_count(const struct journal *journal, uint64_t filtered, struct error *err)
{
    const struct ledger_options *options = journal->options;
    uint64_t rows = journal->summary->rows;
    if (options->expects_rows && options->expected_rows != rows)
        return fail_privately(err, FAULT_INPUT,
                              "--expect-rows is %" PRIu64 ", but %" PRIu64 " rows were read%s; "
                              "export again, or check the figure",
                              options->expected_rows, rows, filtered ? " after --where" : "");
    return rows || !filtered || options->expects_rows ||
           fail_privately(err, FAULT_INPUT,
                          "--where leaves out all %" PRIu64 " rows; check its value, or give "
                          "--expect-rows 0",
                          filtered);
}

static bool tell_of_sums(const struct journal *journal, struct doubt doubt, uint64_t unproven,
                         struct error *err)
{
    const char *problem =
        doubt.disagrees
            ? "the row is marked as a sum, but is not the sum of the rows above it; export again, "
              "or leave it out with --skip, or give --totals none if it is a loan"
            : "the amount is the sum of the rows beside it, so it may be a subtotal; give --totals "
              "groups to leave such rows out, or --totals none if they are loans";
    if (doubt.grave)
        return fail_at(journal, doubt.line, AMOUNT_COLUMN + FIGURE_SUM, err, "%s", problem);
    if (doubt.line)
        ledger_warn(journal->options, doubt.line, "counted as a loan, though %s", problem);
    return !unproven || journal->options->totals == TOTALS_GROUPS ||
           ledger_warn(
               journal->options, unproven,
               "the row was left out as a sum, as were any others like it, since it adds up "
               "the loans beside it; give --totals groups to confirm that, or --totals none "
               "if it is a loan");
}

bool account_for_rows(struct journal *journal, struct error *err)
{
    enum totals totals = journal->options->totals;
    struct census census;
    struct patterns patterns = {0};
    struct subtotals found = {0};
    census_take(&census, journal);
    if (totals != TOTALS_NONE)
        patterns_open_carried(journal);
    size_t last = totals == TOTALS_LAST ? take_last_as_totals(journal) : SIZE_MAX;
    /* Whatever changes who the people are, changes the sums. A total that agrees with all their
     * rows shows that each is a loan. */
    for (unsigned round = 1;; round++) {
        found = subtotals_find(journal);
        tally stated = last == SIZE_MAX ? found.stated : journal_value(journal, last, FIGURE_SUM);
        bool closed = found.has_total || totals == TOTALS_NONE || !journal->figures;
        patterns.doubt = (struct doubt){0};
        if (round == MAX_ROUNDS ||
            !((!closed && patterns_find(&patterns, journal, stated)) || census_widen(journal)))
            break;
    }
    if (last != SIZE_MAX) {
        struct grand_totals all = subtotals_of_all(journal);
        enum figure figure = subtotals_differ(journal, &all, last);
        if (figure != FIGURES)
            journal->summary->columns[figure].totals_differ = true;
    }
    return tell_of_sums(journal, patterns.doubt, found.unproven, err) &&
           leftovers_explain(journal, &census, err) && census_check(&census, journal, err) &&
           check_row_count(journal, count_rows(journal), err);
}
