/* Knowing a column by the few values that it holds. */
#include "ledger/companions.h"

#include <ctype.h>
#include <string.h>

#include "ledger/label.h"
#include "ledger/scale.h"
#include "ledger/words.h"

static const char snapshot_words[] =
    "asof|as|snapshot|reporting|report|stichtag|corte|arrêté|отчетная|"
    "отчётная|数据日期|报告期|基準日";

static const char side_captions[] = "drcr|crdr|dc|sh|shkzg|side|sign|indicator|借贷|貸借";

bool companions_start(struct companions *companions, const struct header *header,
                      const struct ledger_options *options, const char *currency, struct error *err)
{
    *companions = (struct companions){header, options, currency, .loan_column = NO_COLUMN,
                                      .date_column = NO_COLUMN};
    companions->count = header->width < MAX_COMPANIONS ? header->width : MAX_COMPANIONS;
    companions->columns =
        arena_new(&companions->arena, companions->count, sizeof(struct companion));
    for (size_t role = 0; role < COLUMN_ROLES; role++)
        if (header->columns[role] < companions->count)
            companions->columns[header->columns[role]].ignored = true;
    for (size_t i = 0, column; i < options->ignored_columns.count; i++) {
        TRY(header_column(header, options->ignored_columns.values[i], "--ignore-column", &column,
                          err));
        if (column < companions->count)
            companions->columns[column].ignored = true;
    }
    return true;
}

void companions_release(struct companions *companions)
{
    arena_release(&companions->arena);
}

static struct span value_of(const struct companion *column, size_t i)
{
    return SPAN(column->values[i].text, column->values[i].size);
}

static struct span name_of(const struct companions *companions, size_t column)
{
    return companions->header->line ? record_cell(&companions->header->row, column) : SPAN("", 0);
}

static void see_value(struct companion *column, struct span cell, const struct ledger_row *row)
{
    size_t i = 0;
    while (i < column->count && !span_equal_var(cell, value_of(column, i)))
        i++;
    if (i == MAX_COMPANION_VALUES || cell.size > sizeof column->values[0].text) {
        column->ignored = true;
        return;
    }
    struct companion_value *value = &column->values[i];
    if (i == column->count || (!value->on_debt && !row->amount.negative))
        column->lines[i] = row->line;
    if (i == column->count) {
        memcpy(value->text, cell.data, cell.size);
        value->size = (uint8_t)cell.size;
        column->count++;
    }
    value->on_debt |= !row->amount.negative;
}

static void guess_columns(struct companions *companions, const struct outline *outline)
{
    companions->guessed = true;
    for (size_t i = outline->count < companions->count ? outline->count : companions->count;
         i-- > 0;) {
        const struct cell_outline *cell = &outline->columns[i];
        bool named = cell->digits >= 4 && text_mentions(name_of(companions, i), snapshot_words);
        if (companions->columns[i].ignored)
            continue;
        if (named || (cell->is_date && (companions->date_column == NO_COLUMN ||
                                        !text_mentions(name_of(companions, companions->date_column),
                                                       snapshot_words))))
            companions->date_column = i;
        else if (outline_is_reference(cell))
            companions->loan_column = i;
    }
}

static uint32_t print_of(const struct outline *outline, size_t column)
{
    return column < outline->count && outline->columns[column].size ? outline->columns[column].hash
                                                                    : 0;
}

void companions_see(struct companions *companions, const struct record *record,
                    const struct outline *outline, struct ledger_row *row)
{
    if (!companions->guessed)
        guess_columns(companions, outline);
    for (size_t i = 0; i < companions->count; i++) {
        struct companion *column = &companions->columns[i];
        if (column->ignored)
            continue;
        struct span cell = record_cell(record, i);
        if (cell.size)
            see_value(column, cell, row);
        else
            column->has_blanks = true;
    }
    if (companions->header->columns[LOAN_COLUMN] == NO_COLUMN)
        row->prints = (struct row_prints){outline->hash, print_of(outline, companions->loan_column),
                                          print_of(outline, companions->date_column)};
}

bool companions_kind_changes(const struct companions *companions, uint64_t line)
{
    const struct companion *first = companions->columns;
    return companions->count && !first->ignored && first->count == 2 && first->lines[1] == line &&
           (first->values[0].size <= 2 || text_mentions(value_of(first, 1), "trailer|trl|eof"));
}

int companions_unit(const struct companions *companions, struct cited_cell *where)
{
    for (size_t i = 0; i < companions->count; i++) {
        const struct companion *column = &companions->columns[i];
        if (column->ignored || column->count != 1 ||
            !text_mentions(name_of(companions, i),
                           "unit|units|scale|einheit|unidad|unité|单位|単位"))
            continue;
        struct stated_scale scale = scale_stated(value_of(column, 0), true);
        *where = (struct cited_cell){column->lines[0], text_quote(value_of(column, 0))};
        if (scale.sure)
            return scale.power;
    }
    return 0;
}

/* As a flag takes it. */
static struct quoted flag_name(const struct companions *companions, size_t column)
{
    WRITER(position);
    write_format(&position, "@%zu", column + 1);
    struct span name = name_of(companions, column);
    return text_quote(name.size ? name : writer_span(&position));
}

bool companions_names_currency(struct span caption, const char *local)
{
    struct words words;
    struct currency currency;
    words_split(&words, caption);
    for (size_t i = 0; i < words.count; i++)
        if (currency_find(&currency, words.tokens[i].text, local))
            return true;
    return words_mention(&words, "lcy|local|base|home|equivalent|equiv|converted|折|本币");
}

static bool check_currencies(const struct companions *companions, size_t index, bool converted,
                             struct error *err)
{
    const struct companion *column = &companions->columns[index];
    bool named = text_mentions(name_of(companions, index), CURRENCY_WORDS);
    struct currency all = {0}, one;
    size_t known = 0, unknown = 0, other = 0;
    for (size_t i = 0; i < column->count; i++) {
        if (!(named ? currency_of_name : currency_of_cell)(&one, value_of(column, i),
                                                           companions->currency)) {
            unknown += !label_is_no_id(value_of(column, i));
            continue;
        }
        known++;
        other = currency_narrow(&all, &one) || other ? other : i;
    }
    struct quoted name = flag_name(companions, index);
    WRITER(problem);
    if (other ? known > unknown || named : named && unknown && known + unknown > 1) {
        bool differ = other != 0;
        other = other ? other : 1;
        write_format(&problem,
                     "column %s has both %s and %s, and amounts in different currencies cannot be "
                     "added; convert them and give --currency-column %s, or pick one currency with "
                     "--where, or give --ignore-column %s if the amounts are all in %s",
                     name.text, text_quote(value_of(column, 0)).text,
                     text_quote(value_of(column, other)).text, name.text, name.text,
                     companions->currency);
        return ledger_notice(companions->options, column->lines[other], differ && !converted,
                             &problem, err);
    }
    if (named && known && !unknown && !converted && column->has_blanks &&
        !strstr(all.codes, companions->currency)) {
        write_format(&problem,
                     "column %s says %s for only some loans, and the consortium counts in %s; "
                     "convert them, or leave them out with --where-not, or give --ignore-column %s "
                     "if the amounts are all in %s",
                     name.text, text_quote(value_of(column, 0)).text, companions->currency,
                     name.text, companions->currency);
        return ledger_notice(companions->options, column->lines[0], true, &problem, err);
    }
    if (known && !unknown && !converted && (named || column->values[0].size == 3) &&
        !strstr(all.codes, companions->currency))
        ledger_warn(companions->options, column->lines[0],
                    "column %s says %s, but the consortium counts in %s; the amounts were not "
                    "converted",
                    name.text, all.codes, companions->currency);
    return true;
}

static bool names_sides(struct span name)
{
    struct words words;
    bool sides[CREDIT + 1] = {0};
    words_split(&words, name);
    for (size_t i = 0; i < words.count; i++)
        sides[label_side(span_of_text(words.tokens[i].text))] = true;
    return (sides[DEBIT] && sides[CREDIT]) || words_mention(&words, side_captions);
}

static bool is_pair_of_letters(const struct companion *column)
{
    char pair[] = {(char)tolower(column->values[0].text[0]),
                   (char)tolower(column->values[1].text[0]), 0};
    return column->count == 2 && text_among(pair, "dc|cd|dk|kd|dh|hd|sh|hs|+-|-+");
}

static bool check_sides(const struct companions *companions, size_t index, struct error *err)
{
    const struct companion *column = &companions->columns[index];
    size_t amounts = companions->header->columns[AMOUNT_COLUMN], credit = SIZE_MAX;
    bool debit = false, named = names_sides(name_of(companions, index));
    for (size_t i = 0; i < column->count; i++) {
        enum side side = label_side(value_of(column, i));
        if (side == NO_SIDE && !named)
            return true;
        debit |= side == DEBIT;
        credit = side == CREDIT && column->values[i].on_debt ? i : credit;
    }
    if (credit == SIZE_MAX || !(debit || named))
        return true;
    if (!named && column->values[credit].size == 1 && !is_pair_of_letters(column))
        return true;
    /* C and D are also grades, and Credit and Debit are kinds of card. */
    bool otherwise = text_mentions(name_of(companions, index),
                                   "grade|rating|class|risk|status|category|card|product|band");
    bool beside = index + 1 == amounts || index == amounts + 1;
    struct quoted name = flag_name(companions, index);
    WRITER(problem);
    write_format(&problem,
                 "%s in column %s seems to mark a credit, which is not a debt; give --side-column "
                 "%s to subtract credits, or --ignore-column %s",
                 text_quote(value_of(column, credit)).text, name.text, name.text, name.text);
    return ledger_notice(companions->options, column->lines[credit],
                         named || (!otherwise && (beside || column->values[credit].size > 1)),
                         &problem, err);
}

static void warn_of_closed(const struct companions *companions, size_t index)
{
    const struct companion *column = &companions->columns[index];
    for (size_t i = 0; i < column->count; i++)
        if (column->values[i].on_debt && label_mentions_closed(value_of(column, i))) {
            ledger_warn(companions->options, column->lines[i],
                        "a loan that column %s calls %s was counted; --where and --where-not pick "
                        "the rows to count, and --ignore-column ends this warning",
                        flag_name(companions, index).text, text_quote(value_of(column, i)).text);
            return;
        }
}

bool companions_check(const struct companions *companions, struct span caption,
                      struct ledger_summary *summary, struct error *err)
{
    const size_t *wanted = companions->header->columns;
    bool converted = summary->columns[BALANCES].notation.currency.codes[0] ||
                     companions_names_currency(caption, companions->currency);
    for (size_t i = 0; i < companions->count; i++) {
        if (companions->columns[i].ignored)
            continue;
        TRY(wanted[CURRENCY_COLUMN] != NO_COLUMN ||
            check_currencies(companions, i, converted, err));
        TRY(wanted[SIDE_COLUMN] != NO_COLUMN || check_sides(companions, i, err));
        warn_of_closed(companions, i);
    }
    size_t dates = companions->date_column;
    if (dates < companions->count && !companions->columns[dates].ignored) {
        summary->date_column = flag_name(companions, dates);
        summary->dates_are_snapshots = text_mentions(name_of(companions, dates), snapshot_words);
    }
    return true;
}
