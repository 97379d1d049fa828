/* Bringing every row to a verdict, and counting them. */
#include "ledger/account.h"

#include <inttypes.h>

#include "ledger/leftovers.h"
#include "ledger/lookalikes.h"
#include "ledger/subtotals.h"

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
        return i;
    }
    return SIZE_MAX;
}

static void compare_last(struct journal *journal, size_t index)
{
    struct grand_totals totals = subtotals_of_all(journal);
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++) {
        tally value = journal_value(journal, index, role);
        journal->summary->columns[role].totals_differ =
            value && !subtotals_is_grand(&totals, role, value,
                                         journal_entry(journal, index)->decimals[role]);
    }
}

/* In a list there is no arithmetic to tell. */
static bool check_end_of_list(const struct journal *journal, const struct census *census,
                              struct error *err)
{
    size_t end = journal_table_end(journal);
    if (journal_has(journal, BALANCES) || journal->options->totals != TOTALS_AUTO || !end)
        return true;
    const struct entry *last = journal_entry(journal, end - 1);
    bool is_short = last->shape.length + 1U < census->length && !(last->flags & VOUCHED);
    unsigned signs = (unsigned)is_short + !!(last->flags & HINTED) + !!(last->flags & COUNTS);
    return (signs < 2 && !(last->flags & NAMED_TOTAL)) || journal->options->id_pattern ||
           fail_at(journal, last->line, ID_COLUMN, err,
                   "the last row may be a totals line; give --totals last to leave it out, or "
                   "--totals none if the row is a person");
}

/* Like T,10,999 below rows that begin with D. One whose figures agree is left out before this. */
static bool check_trailer(const struct journal *journal, const struct census *census,
                          struct error *err)
{
    size_t end = journal_table_end(journal);
    if (end < 3 || journal->options->id_pattern || journal->options->totals == TOTALS_NONE ||
        journal->options->totals == TOTALS_LAST)
        return true;
    const struct entry *last = journal_entry(journal, end - 1);
    bool is_odd = last->shape.kind == SHAPE_CODE && !last->shape.letters &&
                  journal->shapes.codes[0][last->shape.length] == 1 &&
                  (census->letters || last->shape.length + 1U < census->length);
    return !is_odd || last->flags & (VOUCHED | OWN_CODE) ||
           !companions_kind_changes(&journal->companions, last->line) ||
           fail_at(journal, last->line, ID_COLUMN, err,
                   "the last row looks like a trailer, but its figures are not the count and the "
                   "sum of the rows; export again, or give --totals last to leave it out, or "
                   "--totals none if the row is a person");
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
            for (size_t role = 0; role < AMOUNT_ROLES; role++)
                summary->columns[role].empty_amounts += (entry->flags >> role & NO_AMOUNT) != 0;
            continue;
        }
        if (entry->flags & OFFERED)
            write_bytes(&summary->withdrawn, SPAN_OF(entry->line));
        bool only_id = entry->verdict == IS_EMPTY && !journal_has(journal, BALANCES);
        if (options->passed_over && entry->verdict != IS_HEADER)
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

bool account_for_rows(struct journal *journal, struct error *err)
{
    static const char doubtful[] = "the amount is the sum of the rows beside it, so it may be a "
                                   "subtotal; give --totals groups "
                                   "to leave such rows out, or --totals none if they are loans";
    static const char disagreeing[] =
        "the row is marked as a sum, but is not the sum of the rows above it; export again, or "
        "leave it out with --skip, or give --totals none if it is a loan";
    struct census census;
    struct doubt doubt;
    size_t last = SIZE_MAX;
    census_take(&census, journal);
    do {
        census_judge(&census, journal);
        if (journal->options->totals == TOTALS_LAST)
            last = take_last_as_totals(journal);
        doubt = lookalikes_find(journal);
        subtotals_find(journal);
    } while (census_widen(&census, journal));

    const char *problem = doubt.disagrees ? disagreeing : doubtful;
    if (doubt.grave)
        return fail_at(journal, doubt.line, AMOUNT_COLUMN, err, "%s", problem);
    if (doubt.line)
        ledger_warn(journal->options, doubt.line, "counted as a loan, but %s", problem);
    if (last != SIZE_MAX)
        compare_last(journal, last);
    return leftovers_explain(journal, &census, err) && check_end_of_list(journal, &census, err) &&
           check_trailer(journal, &census, err) && census_check_people(&census, journal, err) &&
           check_row_count(journal, count_rows(journal), err);
}
