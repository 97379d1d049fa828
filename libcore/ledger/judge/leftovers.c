/* Explaining the rows that are left, or stopping at them. */
#include "ledger/judge/leftovers.h"

#include <string.h>

#include "ledger/cells/label.h"
#include "ledger/cells/remark.h"
#include "ledger/judge/subtotals.h"
#include "ledger/words/words.h"

enum {
    MAX_PAGE_TITLE_ROWS = 8,  /* between a page's first line and its header */
    MAX_NAMED_LINES = 20,     /* a screenful of warnings */
    MAX_TITLE_COUNT_WORDS = 3 /* as in "Number of records: 10" */
};

struct walk {
    struct journal *journal;
    const struct census *census;
    struct grand_totals totals;
    size_t end;       /* of the table */
    bool grouped;     /* the file has headings or subtotals */
    bool closed;      /* a total of all its rows has come */
    uint64_t above;   /* people's rows so far */
    uint64_t counted; /* those before the last count or heading */
    uint64_t body;    /* rows of any kind below the header */
    size_t nameless;
};

static bool is_list(const struct walk *walk)
{
    return !walk->journal->figures;
}

/* A trailer may count the header and itself. */
static bool is_row_count(const struct walk *walk, size_t index, uint64_t count)
{
    uint64_t line = journal_entry(walk->journal, index)->line;
    return count == walk->totals.all.rows || count == walk->totals.kept.rows ||
           (count && (count == walk->above || count == walk->above - walk->counted)) ||
           (index >= walk->end &&
            (count == walk->body || (count == line && line == walk->body + 2)));
}

static void take_count(struct walk *walk, size_t index, const struct remark *remark)
{
    uint64_t count = remark->count;
    struct ledger_summary *summary = walk->journal->summary;
    const struct entry *entry = journal_entry(walk->journal, index);
    if (!is_row_count(walk, index, count) && !summary->count_line.line) {
        summary->count_line = (struct cited_cell){entry->line, journal_quote(walk->journal, entry)};
        summary->count = count;
        summary->count_may_be_partial = remark->may_be_partial && count < walk->totals.kept.rows;
    }
    walk->counted = walk->above;
}

static bool total_differs(const struct walk *walk, size_t index, struct error *err)
{
    const struct journal *journal = walk->journal;
    const struct entry *entry = journal_entry(journal, index);
    if (index < walk->end)
        return fail_at(journal, entry->line, ID_COLUMN, err,
                       "this looks like a totals line, but is not the sum of the rows before or "
                       "after it; export again, or leave it out with --skip, or give --totals none "
                       "if the row is a person");
    enum figure figure = subtotals_differ(journal, &walk->totals, index) % FIGURES;
    return fail_at(journal, entry->line, AMOUNT_COLUMN + figure, err,
                   "the total %s is not the sum of the rows, which is %s, so some may be missing; "
                   "export again, or give --totals last to leave the line out unchecked",
                   tally_format(journal_value(journal, index, figure)).text,
                   tally_format(walk->totals.all.sums[figure]).text);
}

static bool refuse(const struct walk *walk, size_t index, struct error *err)
{
    const struct journal *journal = walk->journal;
    const struct entry *entry = journal_entry(journal, index);
    if (entry->flags & FAULTY && entry->shape.kind < SHAPE_PLACEHOLDER)
        return fail_privately(err, FAULT_INPUT, "%s", journal_text(journal, entry).fault);
    if (entry->flags & HAS_AMOUNT && (entry->flags & (LABELLED | FORMULA) ||
                                      (entry->flags & (HINTED | OWN_CODE | OWN_TEXT)) == HINTED ||
                                      (entry->flags & HINTED && entry->flags & HAS_ID)))
        return total_differs(walk, index, err);
    if (entry->flags & HAS_ID)
        return census_refuse(journal, entry, err);
    enum figure figure = FIGURE_SUM;
    while (figure + 1 < FIGURES && !journal_value(journal, index, figure))
        figure++;
    struct quoted amount = tally_format(journal_value(journal, index, figure));
    return fail_at(journal, entry->line, ID_COLUMN, err,
                   "the amount %s has no id; fill it in, or give --fill-down if it is a loan of "
                   "the borrower above, or --totals %s",
                   entry->flags & GARBLED ? journal_quote(journal, entry).text : amount.text,
                   index < walk->end ? "groups if it is a subtotal"
                                     : "last if it is a totals line");
}

/* A total inside a line of text, like "Total: 430.00". */
static bool states_other_total(const struct walk *walk, const struct remark *remark)
{
    const struct column *column = &walk->journal->amounts[FIGURE_SUM];
    struct number number;
    char mark;
    TRY(!is_list(walk) && remark->amount[0] &&
        column_peek(column, (struct amount_cell){span_of_text(remark->amount)}, &number, &mark));
    number_decide(&number, column->notation.decimal_mark);
    tally value = tally_of(&number);
    unsigned decimals = number.exponent < -8 ? 8 : (unsigned)-number.exponent;
    FOR_EACH_FIGURE (figure, walk->journal->figures)
        TRY(!subtotals_is_grand(&walk->totals, figure, value, decimals) &&
            !subtotals_is_grand(&walk->totals, figure, -value, decimals));
    return value != walk->totals.all.rows * TALLY_ONE;
}

static bool check_stated_total(const struct walk *walk, const struct entry *entry,
                               const struct remark *remark, struct error *err)
{
    const struct journal *journal = walk->journal;
    const char *row = journal_text(journal, entry).row;
    enum total_label label = label_of_total(SPAN(row, strcspn(row, "0123456789\t")));
    return label == NO_LABEL || journal->options->totals != TOTALS_AUTO ||
           (label == MENTIONS_TOTAL && !strchr(row, ':')) || !states_other_total(walk, remark) ||
           ledger_notice(journal->options, entry->line,
                         label != MENTIONS_TOTAL && !journal->options->all_sheets, err,
                         "%s is not the sum of the rows, which is %s; export again, or give --skip "
                         "with a pattern for that line if it adds up something else",
                         journal_quote(journal, entry).text,
                         tally_format(walk->totals.all.sums[FIGURE_SUM]).text);
}

static bool check_title(struct walk *walk, size_t index, struct error *err)
{
    const struct entry *entry = journal_entry(walk->journal, index);
    const char *row = journal_text(walk->journal, entry).row;
    struct remark remark = remark_read(span_of_text(row));
    /* "Records: 10" counts; "Top 10 customers" and "Loans 2026" do not. */
    if (remark.kind == REMARK_COUNT && !remark.may_be_partial &&
        !walk->journal->options->all_sheets && remark.words <= MAX_TITLE_COUNT_WORDS &&
        !remark.amount[0] && strpbrk(row, ":=\t") && is_digit(row[strlen(row) - 1]))
        take_count(walk, index, &remark);
    return check_stated_total(walk, entry, &remark, err);
}

static bool precedes_header(const struct walk *walk, size_t index)
{
    for (size_t i = index; i < walk->journal->entries.count && i <= index + MAX_PAGE_TITLE_ROWS;
         i++) {
        const struct entry *entry = journal_entry(walk->journal, i);
        if (entry->verdict == IS_REPEAT || entry->verdict == IS_PERSON)
            return entry->verdict == IS_REPEAT;
    }
    return false;
}

/* Words right under the header, such as units. */
static bool continues_header(const struct walk *walk, size_t index)
{
    const struct entry *entry = journal_entry(walk->journal, index);
    enum verdict above = index ? journal_entry(walk->journal, index - 1)->verdict : IS_OPEN;
    return (above == IS_HEADER || above == IS_REPEAT) && index < walk->end &&
           entry->flags & GARBLED &&
           !(entry->flags & HAS_ID && walk->census->usual[entry->shape.kind]) &&
           !strpbrk(journal_text(walk->journal, entry).row, "123456789");
}

/* Whether the row has digits only where people's rows have none, so that they are no column's sum.
 */
static bool has_stray_number(const struct walk *walk, const struct entry *entry)
{
    return walk->end && !((entry->cells & journal_entry(walk->journal, walk->end - 1)->cells) >>
                          OUTLINE_COLUMNS);
}

/* Whether the row is filled in as people's rows are. */
static bool is_like_people(const struct walk *walk, const struct entry *entry)
{
    return walk->end && !(entry->flags & (ALONE | PROSE)) &&
           entry->cells == journal_entry(walk->journal, walk->end - 1)->cells;
}

static bool explain_unknown(struct walk *walk, size_t index, bool failure, struct error *err)
{
    struct journal *journal = walk->journal;
    struct entry *entry = journal_entry(journal, index);
    bool below = index >= walk->end,
         paged = precedes_header(walk, index) || continues_header(walk, index);
    bool may_be_person =
        entry->flags & HAS_ID &&
        (entry->shape.kind == SHAPE_CODE ||
         (entry->flags & FAULTY && !journal->options->id_pattern && !paged &&
          walk->census->usual[entry->shape.kind]) ||
         (is_list(walk) && (is_like_people(walk, entry) || entry->shape.kind >= SHAPE_PLACEHOLDER ||
                            (journal->header.row.count == 1 && !journal->options->id_pattern))));
    bool broken = entry->flags & (GARBLED | FAULTY) && !(entry->flags & ALONE) && !paged &&
                  (!below || is_like_people(walk, entry) || entry->flags & OWN_CODE);
    if (!failure && (may_be_person || broken))
        return refuse(walk, index, err);

    entry->verdict = !below                                                     ? IS_HEADING
                     : entry->flags & HAS_ID || entry->flags & ALONE || failure ? IS_NOTE
                                                                                : IS_EMPTY;
    if (!failure && !(entry->flags & (HAS_ID | PROSE | NARROW)) &&
        (!(entry->flags & ALONE) || is_list(walk) || !below)) {
        entry->verdict = IS_EMPTY;
        if (is_list(walk) && walk->nameless++ < MAX_NAMED_LINES)
            ledger_warn(journal->options, entry->line, "%s has no id, and is not registered",
                        journal_quote(journal, entry).text);
        return true;
    }
    if ((failure || (below && !walk->closed)) && !journal->summary->unexplained.line)
        journal->summary->unexplained =
            (struct cited_cell){entry->line, journal_quote(journal, entry)};
    if (below || failure)
        return true;
    walk->grouped |= !walk->above;
    walk->counted = walk->above;
    return !(entry->flags & NARROW) || walk->grouped || paged || journal->options->ragged ||
           strchr(journal_text(journal, entry).row, ':') ||
           fail_at(journal, entry->line, ID_COLUMN, err,
                   "%s stands alone in the middle of the table; give --totals groups if it is a "
                   "heading, or --ragged if it is a row whose other cells are empty",
                   journal_quote(journal, entry).text);
}

/* A list has no sums to show that a word for a total is one, and whoever is left out of it cannot
 * be asked about. It is only sure to be no name among codes, on a row with no text of its own. */
static bool check_label(const struct walk *walk, const struct entry *entry, struct error *err)
{
    const struct journal *journal = walk->journal;
    struct span id = span_of_text(journal_text(journal, entry).id);
    if (!is_list(walk) || !id.size || entry->flags & (SURE | CARRIED) ||
        journal->options->id_pattern)
        return true;
    bool grave =
        walk->census->of_names || entry->flags & OWN_TEXT || text_mentions(id, NAMELIKE_WORDS);
    return ledger_notice(
        journal->options, entry->line, grave, err,
        "%s %s a word for a total, but may be a person's id; give --totals none if "
        "it is one, or leave the row out with --skip or --totals last",
        text_quote(id).text, grave ? "is" : "is not registered, since it is");
}

/* A row with no amount. */
static bool explain_text(struct walk *walk, size_t index, struct error *err)
{
    struct journal *journal = walk->journal;
    struct entry *entry = journal_entry(journal, index);
    struct remark remark = remark_read(span_of_text(journal_text(journal, entry).row));
    bool below = index >= walk->end, labelled = entry->flags & LABELLED;
    bool has_usual_id =
        entry->flags & HAS_ID && !labelled && walk->census->usual[entry->shape.kind] &&
        (entry->shape.kind == SHAPE_CODE
             ? entry->flags & FAULTY || entry->shape.part || journal->options->id_pattern
             : !(entry->flags & ALONE));
    if (!is_list(walk) && !(entry->flags & (FAULTY | GARBLED)) &&
        (entry->shape.kind == SHAPE_PLACEHOLDER ||
         (entry->flags & (ALONE | NO_BALANCE | HAS_ID | LABELLED | PROSE)) == ALONE)) {
        entry->verdict = IS_EMPTY;
        return true;
    }
    bool is_data = entry->flags & OWN_CODE || has_usual_id ||
                   (is_like_people(walk, entry) && !labelled && entry->cells &&
                    !(remark.kind == REMARK_STAMP && entry->flags & HAS_ID &&
                      (is_list(walk) || entry->flags & NO_BALANCE)));
    if (is_data)
        return explain_unknown(walk, index, false, err);
    TRY(!below || !(entry->flags & ALONE) || check_stated_total(walk, entry, &remark, err));

    if (remark.kind == REMARK_NUMBER && below && labelled && is_list(walk) &&
        has_stray_number(walk, entry))
        remark.kind = REMARK_COUNT;
    if (below ? remark.kind == REMARK_COUNT ||
                    (remark.kind == REMARK_NUMBER && is_row_count(walk, index, remark.count))
              : remark.kind == REMARK_COUNT && is_row_count(walk, index, remark.count)) {
        TRY(!labelled || !walk->census->of_names || !is_like_people(walk, entry) ||
            check_label(walk, entry, err));
        take_count(walk, index, &remark);
        entry->verdict = labelled ? IS_TOTAL : IS_COUNT;
    } else if (labelled) {
        TRY(check_label(walk, entry, err));
        entry->verdict = below ? IS_TOTAL : IS_SUBTOTAL;
    } else if (remark.kind == REMARK_STAMP || remark.kind == REMARK_PAGE ||
               (remark.kind == REMARK_EARLY_PAGE && !below)) {
        entry->verdict = IS_STAMP;
        if (is_list(walk) && entry->flags & HAS_ID && entry->shape.kind == SHAPE_CODE &&
            walk->nameless++ < MAX_NAMED_LINES)
            ledger_warn(journal->options, entry->line,
                        "%s was taken for a page number or a date, and is not registered; "
                        "--id-pattern says which ids are people's",
                        journal_quote(journal, entry).text);
    } else if (below && remark.amount[0] && !is_list(walk) &&
               (remark.kind == REMARK_UNKNOWN || remark.kind == REMARK_NUMBER) &&
               !states_other_total(walk, &remark)) {
        entry->verdict = IS_TOTAL;
    } else {
        return explain_unknown(
            walk, index, remark.kind == REMARK_FAILURE && (below || entry->flags & NARROW), err);
    }
    return true;
}

/* A row with an amount that is no sum. */
static bool explain_amount(struct walk *walk, size_t index, struct error *err)
{
    struct entry *entry = journal_entry(walk->journal, index);
    tally value = journal_value(walk->journal, index, FIGURE_SUM);
    bool is_trailer = index >= walk->end && entry->flags & (HAS_ID | LABELLED | HINTED) &&
                      !(entry->flags & OWN_CODE) && !entry->decimals[FIGURE_SUM] &&
                      !(entry->flags & HAS_ID && entry->shape.kind >= SHAPE_MASKED);
    if (is_trailer && value > 0 && value % TALLY_ONE == 0 &&
        is_row_count(walk, index, (uint64_t)(value / TALLY_ONE)))
        entry->verdict = IS_COUNT;
    else if (entry->flags & FILTERED && !(entry->flags & LABELLED))
        entry->verdict = IS_EXCLUDED;
    return entry->verdict != IS_OPEN || refuse(walk, index, err);
}

/* The last page number may promise more pages, and the last sum may be carried to one. */
static void check_last_page(const struct walk *walk)
{
    const struct journal *journal = walk->journal;
    const struct entry *promise = NULL;
    bool totalled = false;
    for (size_t i = journal->entries.count; i-- > 0 && !promise;) {
        const struct entry *entry = journal_entry(journal, i);
        if (entry->verdict == IS_PERSON || entry->verdict == IS_EXCLUDED ||
            entry->verdict == IS_SKIPPED)
            continue;
        struct remark remark = remark_read(span_of_text(journal_text(journal, entry).row));
        bool carries = i >= walk->end && entry->flags & CARRIED && !totalled &&
                       journal->options->totals != TOTALS_LAST;
        if (carries || remark.promises_pages)
            promise = entry;
        else if (remark.kind == REMARK_PAGE)
            return;
        else
            totalled |= i >= walk->end && entry->verdict == IS_TOTAL && entry->flags & LABELLED;
    }
    struct ledger_summary *summary = journal->summary;
    if (!promise || summary->unexplained.line)
        return;
    if (!totalled) {
        summary->unexplained = (struct cited_cell){promise->line, journal_quote(journal, promise)};
        summary->ends_early = true;
    } else if (!journal->options->expects_rows) {
        ledger_warn(journal->options, promise->line,
                    "%s is the last page number; check that the export is complete, and give "
                    "--skip with a pattern for that line",
                    journal_quote(journal, promise).text);
    }
}

bool leftovers_explain(struct journal *journal, const struct census *census, struct error *err)
{
    struct walk walk = {journal, census, subtotals_of_all(journal), journal_table_end(journal),
                        journal->options->totals == TOTALS_GROUPS};
    for (size_t i = 0; i < journal->entries.count; i++)
        walk.grouped |= journal_entry(journal, i)->verdict == IS_SUBTOTAL;
    for (size_t i = 0; i < journal->entries.count; i++) {
        struct entry *entry = journal_entry(journal, i);
        if (entry->verdict == IS_TITLE)
            TRY(check_title(&walk, i, err));
        else if (entry->verdict == IS_OPEN && entry->flags & HAS_AMOUNT)
            TRY(explain_amount(&walk, i, err));
        else if (entry->verdict == IS_OPEN && entry->flags & FILTERED &&
                 is_like_people(&walk, entry))
            entry->verdict = IS_EXCLUDED;
        else if (entry->verdict == IS_OPEN)
            TRY(explain_text(&walk, i, err));
        walk.closed |= entry->verdict == IS_TOTAL && entry->flags & HAS_AMOUNT && i >= walk.end;
        walk.above += entry->verdict == IS_PERSON ? entry->rows : 0;
        walk.body += entry->verdict < IS_TITLE && (i < walk.end || entry->verdict == IS_EMPTY)
                         ? entry->rows
                         : 0;
    }
    check_last_page(&walk);
    return true;
}
