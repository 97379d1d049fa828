/* Settling the decimal mark, the scale and the sign of each column of amounts. */
#include "ledger/judge/meaning.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    /* No loan is repaid over 500 months, so amounts that are mostly a smaller part of their
     * balances are something else. */
    LEAST_SHARE = 500
};

/* What reading the mark as a decimal one takes off a cell. */
static tally decrease_of(const struct undecided *cell, enum figure figure, char mark)
{
    return cell->figure == figure && cell->mark == mark
               ? cell->whole * (TALLY_ONE - TALLY_ONE / 1000)
               : 0;
}

/* Whether, with this mark, some row that has no id is the sum of all above it. */
static bool adds_up_under(const struct journal *journal, enum figure figure, char mark)
{
    tally sum = 0;
    for (size_t i = 0, next = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        tally value = journal_value(journal, i, figure);
        for (; next < journal->undecided.count &&
               ((struct undecided *)pile_at(&journal->undecided, next))->entry == i;
             next++)
            value -= decrease_of(pile_at(&journal->undecided, next), figure, mark);
        bool is_loan = entry->flags & HAS_ID && !(entry->flags & LABELLED);
        if (!(is_loan && entry->shape.kind == SHAPE_CODE) && value && value == sum)
            return true;
        sum += is_loan ? value : 0;
    }
    return false;
}

static char mark_from_totals(const struct journal *journal, enum figure figure)
{
    char shown = journal->totals_marks[figure];
    bool point = shown != ',' && adds_up_under(journal, figure, '.');
    bool comma = shown != '.' && adds_up_under(journal, figure, ',');
    return (char)(point == comma ? 0 : point ? '.' : ',');
}

/* 250.000 beside 0.00 is no 250: a column that has two decimals does not have three. */
static bool check_mark(const struct journal *journal, enum figure figure, struct error *err)
{
    const struct column *column = &journal->amounts[figure];
    const struct cited_cell *cell = &column->three_places[column->notation.decimal_mark == ','];
    if (column->mark_given || !column->marked.line || !cell->line || column->shows_three_places ||
        journal->options->decimals >= 3)
        return true;
    bool grave =
        !column->marked_by_amount || (!journal->options->decimals && column->pads_three_places);
    return !(grave || column->pads_three_places) ||
           ledger_notice(journal->options, cell->line, grave, err,
                         "%s may have thousands, though %s on %s has decimals after the same mark; "
                         "give --decimal-mark . or --decimal-mark ,",
                         cell->cell.text, column->marked.cell.text, LINE(column->marked.line));
}

bool meaning_settle_marks(struct journal *journal, struct error *err)
{
    FOR_EACH_FIGURE (figure, journal->figures) {
        struct column *column = &journal->amounts[figure];
        char *mark = &column->notation.decimal_mark;
        TRY(check_mark(journal, figure, err));
        /* A column that never shows its decimal mark has that of another in the same file. */
        FOR_EACH_FIGURE (other, journal->figures)
            if (!*mark)
                *mark = journal->amounts[other].notation.decimal_mark;
        if (!*mark && column->undecided.line)
            *mark = mark_from_totals(journal, figure);
        if (!column_check_decided(column, err))
            return header_locate(&journal->header, column->undecided.line,
                                 journal->header.columns.of[AMOUNT_COLUMN + figure], err);
        for (size_t i = 0; i < journal->undecided.count; i++) {
            const struct undecided *cell = pile_at(&journal->undecided, i);
            tally decrease = decrease_of(cell, figure, *mark);
            *(tally *)pile_at(&journal->values[figure], cell->entry) -= decrease;
            if (decrease)
                journal_entry(journal, cell->entry)->decimals[figure] = 3;
        }
    }
    return true;
}

static bool is_person_on(const struct journal *journal, uint64_t line)
{
    size_t i = 0;
    while (journal_entry(journal, i)->line != line || !journal_entry(journal, i)->rows)
        i++;
    return journal_entry(journal, i)->verdict == IS_PERSON;
}

/* Accountants put a sign on the first amount alone, or on the totals, and any money may get a $. */
static bool check_priced(const struct journal *journal, enum figure figure, struct error *err)
{
    const struct column *column = &journal->amounts[figure];
    const struct cited_cell *priced = &column->priced;
    const char *codes = column->notation.currency.codes;
    if (!priced->line || !column->unpriced_line || strchr(codes, '/') ||
        strcmp(codes, journal->currency) == 0 || !is_person_on(journal, priced->line) ||
        !is_person_on(journal, column->unpriced_line) ||
        (priced->line < column->unpriced_line && !strstr(priced->cell.text, codes)))
        return true;
    return fail_at(journal, priced->line, AMOUNT_COLUMN + figure, err,
                   "%s is in %s, but the amount on %s names no currency, and the "
                   "consortium counts in %s; convert it, or leave the row out with --skip",
                   priced->cell.text, codes, LINE(column->unpriced_line), journal->currency);
}

/* Where rupees are counted, Cr after a small number is crore as often as credit. */
static bool check_crore(const struct journal *journal, enum figure figure, struct error *err)
{
    static const char problem[] =
        "may be in crore, and not a credit; give --cr crore or --cr credit";
    const struct column *column = &journal->amounts[figure];
    const char *codes = column->notation.currency.codes;
    const struct cited_cell *tiny = &column->small_credits[0], *small = &column->small_credits[1];
    bool rupees = text_among(journal->currency, "INR|PKR|NPR|BDT|LKR") || strstr(codes, "INR") ||
                  strstr(codes, "BDT");
    if (column->shows_sides || column->cr != CR_UNSAID)
        return true;
    if (tiny->line && rupees)
        return fail_at(journal, tiny->line, AMOUNT_COLUMN + figure, err, "%s %s", tiny->cell.text,
                       problem);
    const struct cited_cell *doubtful = rupees ? small : tiny;
    if (doubtful->line && (rupees || !codes[0]))
        ledger_warn(journal->options, doubtful->line, "%s %s", doubtful->cell.text, problem);
    return true;
}

struct signs {
    uint64_t negative, positive, line;
    uint64_t larger, tiny, first; /* of the positive ones, beside their balances */
    tally sum, debts;
};

static struct signs signs_of(const struct journal *journal, enum figure figure)
{
    const struct column_summary *columns = journal->summary->columns;
    struct signs signs = {0};
    double ratio = pow(10, columns[figure].power - columns[FIGURE_SUM].power);
    for (size_t i = 0; i < journal->values[figure].count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        tally value = entry->verdict == IS_PERSON ? journal_value(journal, i, figure) : 0;
        value = journal->options->negative[figure] ? -value : value;
        if (value < 0 && !signs.negative++)
            signs.line = entry->line;
        signs.positive += value > 0;
        signs.sum += value;
        signs.debts += value > 0 ? value : 0;
        if (value <= 0 || figure == FIGURE_SUM || !journal_value(journal, i, FIGURE_SUM))
            continue;
        double share = fabs(ratio * (double)value / (double)journal_value(journal, i, FIGURE_SUM));
        signs.larger += share > 1;
        signs.tiny += share * LEAST_SHARE < 1;
        signs.first =
            signs.first || (share <= 1 && share * LEAST_SHARE >= 1) ? signs.first : entry->line;
    }
    return signs;
}

/* One loan may be past its term, with interest that its balance lacks. Most are not. */
static void warn_of_sizes(const struct journal *journal, enum figure figure, struct signs signs)
{
    bool larger = 2 * signs.larger > signs.positive;
    if (larger || (signs.tiny > 1 && 2 * signs.tiny > signs.positive))
        ledger_warn(journal->options, signs.first,
                    "most of the %s are %s their loans' balances, so the column may hold something "
                    "else, such as %s; check --%s",
                    figure_words[figure].contents, larger ? "larger than" : "tiny beside",
                    larger ? "dates" : "days, counts or percentages",
                    figure_words[figure].column_flag);
}

/* A few credits are ordinary. The sign is in doubt where most amounts are negative, or a third are
 * and they dwarf the others tenfold. */
static bool check_signs(const struct journal *journal, struct error *err)
{
    const struct ledger_options *options = journal->options;
    struct signs first = {0};
    enum figure first_figure = FIGURE_SUM;
    bool grave = false;
    WRITER(list);
    FOR_EACH_FIGURE (figure, journal->figures) {
        struct signs signs = signs_of(journal, figure);
        bool dwarfed = signs.negative >= 2 && 2 * signs.negative >= signs.positive &&
                       signs.debts - signs.sum >= 10 * signs.debts;
        bool wrong = dwarfed || (signs.negative > signs.positive && signs.sum < 0);
        warn_of_sizes(journal, figure, signs);
        if (wrong != options->negative[figure])
            write_format(&list, "%s%s", list.size ? "," : "", figure_words[figure].amount);
        if (wrong && !first.line) {
            first = signs;
            first_figure = figure;
        }
        /* Negative arrears are payments in advance, and a list of changes may be all refunds. */
        grave |= wrong && figure != FIGURE_ARREARS &&
                 (dwarfed || signs.negative >= 2 * signs.positive) &&
                 signs.negative >= (options->partial ? 3
                                    : signs.positive ? 2
                                                     : 1);
    }
    if (!first.line ||
        (options->signs_given && !options->negative[FIGURE_SUM] && first_figure == FIGURE_SUM))
        return true;
    return ledger_notice(options, first.line, grave && !options->signs_given, err,
                         "%" PRIu64 " of %" PRIu64 " %s count as negative, so the sign may be the "
                         "other way round; give --negative %s if so, or --negative none",
                         first.negative, first.negative + first.positive,
                         figure_words[first_figure].contents,
                         list.size ? writer_text(&list) : "none");
}

bool meaning_settle(struct journal *journal, struct error *err)
{
    const struct ledger_options *options = journal->options;
    FOR_EACH_FIGURE (figure, journal->figures) {
        struct column_summary *column = &journal->summary->columns[figure];
        column->notation = journal->amounts[figure].notation;
        column->negated = options->negative[figure];
        column->divisor =
            figure == FIGURE_INSTALMENT && (options->payments || options->frequency_column) ? MONTHS
                                                                                            : 1;
        TRY(check_crore(journal, figure, err) && check_priced(journal, figure, err));
    }
    return check_signs(journal, err);
}
