/* Knowing a column by the few values that it holds. */
#include "ledger/judge/companions.h"

#include <ctype.h>
#include <string.h>

#include "ledger/cells/label.h"
#include "ledger/cells/scale.h"
#include "ledger/words/words.h"

enum {
    LEAST_NUMBER_DIGITS = 4 /* a shorter number is a term or a count, and no loan's */
};

static struct span name_of(const struct companions *companions, size_t column)
{
    return header_name(companions->header, column);
}

static bool is_called(const struct companions *companions, size_t column, const char *list)
{
    return text_mentions(name_of(companions, column), list);
}

bool companions_start(struct companions *companions, const struct header *header,
                      const struct ledger_options *options, const char *currency, struct error *err)
{
    *companions = (struct companions){header,
                                      options,
                                      currency,
                                      .date_column = NO_COLUMN,
                                      .part_column = NO_COLUMN,
                                      .named_loan_column = header->columns.of[LOAN_COLUMN]};
    companions->count = header->row.count < MAX_COMPANIONS ? header->row.count : MAX_COMPANIONS;
    companions->columns =
        arena_new(&companions->arena, companions->count, sizeof(struct companion));
    for (size_t i = 0, column; i < options->ignored_columns.count; i++) {
        TRY(columns_find_one(&column, &header->row, options->ignored_columns.values[i],
                             "ignore-column", options, err));
        if (column < companions->count)
            companions->columns[column].ignored = true;
    }
    for (size_t i = 0; i < companions->count; i++) {
        bool *ignored = &companions->columns[i].ignored;
        *ignored |= columns_want(&header->columns, i);
        bool is_part =
            is_called(companions, i, GUARANTOR_WORDS) || is_called(companions, i, BAND_WORDS);
        if (is_part && !*ignored && companions->part_column == NO_COLUMN)
            companions->part_column = i;
        *ignored |= is_part || (is_called(companions, i, DESCRIPTIVE_WORDS) &&
                                !is_called(companions, i, CURRENCY_WORDS) &&
                                !is_called(companions, i, STATUS_WORDS) &&
                                !is_called(companions, i, SIDE_WORDS));
        /* An account may be the borrower's, and have several loans. */
        if (!*ignored && !options->loan_column && i < OUTLINE_COLUMNS &&
            label_is_loan_number(name_of(companions, i)) &&
            (companions->named_loan_column == NO_COLUMN ||
             is_called(companions, companions->named_loan_column, ACCOUNT_WORDS)))
            companions->named_loan_column = i;
    }
    companions->loan_column = companions->named_loan_column;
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

static void see_value(struct companion *column, struct span cell, uint64_t line, bool is_debt)
{
    size_t i = 0;
    while (i < column->count && !span_equal_var(cell, value_of(column, i)))
        i++;
    if (i == MAX_COMPANION_VALUES || cell.size > sizeof column->values[0].text) {
        column->is_free = true;
        return;
    }
    struct companion_value *value = &column->values[i];
    if (i == column->count || (!value->on_debt && is_debt))
        column->lines[i] = line;
    if (i == column->count) {
        memcpy(value->text, cell.data, cell.size);
        value->size = (uint8_t)cell.size;
        column->count++;
    }
    value->on_debt |= is_debt;
}

static void guess_columns(struct companions *companions, const struct outline *outline)
{
    size_t named = companions->named_loan_column, *dates = &companions->date_column;
    companions->guessed = true;
    for (size_t i = outline->count < companions->count ? outline->count : companions->count;
         i-- > 0;) {
        const struct cell_outline *cell = &outline->columns[i];
        if (companions->columns[i].ignored || i == named)
            continue;
        if ((cell->digits >= LEAST_NUMBER_DIGITS && is_called(companions, i, SNAPSHOT_WORDS)) ||
            (cell->is_date && !is_called(companions, *dates, SNAPSHOT_WORDS)))
            *dates = i;
        else if (named == NO_COLUMN && !cell->is_date &&
                 (cell->is_code ||
                  (cell->digits == cell->size && cell->size >= LEAST_NUMBER_DIGITS &&
                   !companions->loans_have_codes)))
            companions->loans_have_codes = outline->columns[companions->loan_column = i].is_code;
    }
}

static uint32_t print_of(const struct outline *outline, size_t column)
{
    return column < outline->count && outline->columns[column].digits
               ? outline->columns[column].hash
               : 0;
}

void companions_see(struct companions *companions, const struct record *record,
                    const struct outline *outline, bool is_debt, struct row_prints *prints)
{
    if (!companions->guessed)
        guess_columns(companions, outline);
    for (size_t i = 0; i < companions->count; i++) {
        struct companion *column = &companions->columns[i];
        if (column->ignored || column->is_free)
            continue;
        struct span cell = record_cell(record, i);
        column->has_blanks |= !cell.size;
        if (cell.size)
            see_value(column, cell, record->line, is_debt);
    }
    size_t part = companions->part_column;
    *prints = (struct row_prints){
        outline->hash, print_of(outline, companions->loan_column),
        print_of(outline, companions->date_column),
        part < outline->count && outline->columns[part].size ? outline->columns[part].hash : 0};
}

static uint64_t print_text(uint64_t hash, struct span text)
{
    for (size_t i = 0; i < text.size; i++)
        hash = (hash ^ text.data[i]) * 0x100000001B3; /* FNV-1a */
    return hash;
}

/* Each number takes the slot of an older one, so that the work for a row stays the same. Numbers
 * like 1 and 2 may count each borrower's loans. */
void companions_see_number(struct companions *companions, const struct record *record,
                           const struct outline *outline, const struct ledger_row *row)
{
    size_t column = companions->named_loan_column;
    if (companions->shared_lines[0] || column >= outline->count ||
        companions->options->loan_column ||
        !(outline->columns[column].is_code ||
          outline->columns[column].digits >= LEAST_NUMBER_DIGITS))
        return;
    if (!companions->numbers)
        companions->numbers =
            arena_new(&companions->arena, RECENT_NUMBERS, sizeof *companions->numbers);
    struct recent_number seen = {
        print_text(print_text(row->prints.amounts[FIGURE_SUM], SPAN("", 1)),
                   record_cell(record, column)),
        print_text(1, span_of_text(row->id.normal)), row->line};
    struct recent_number *slot =
        &companions->numbers[(seen.loan ^ seen.loan >> 32) % RECENT_NUMBERS];
    if (slot->loan == seen.loan && slot->person != seen.person) {
        companions->shared_lines[0] = slot->line;
        companions->shared_lines[1] = seen.line;
    }
    *slot = seen;
}

int companions_unit(const struct companions *companions, struct cited_cell *where)
{
    for (size_t i = 0; i < companions->count; i++) {
        const struct companion *column = &companions->columns[i];
        if (column->is_free || column->count != 1 || !is_called(companions, i, UNIT_WORDS))
            continue;
        struct stated_scale scale = scale_stated(value_of(column, 0), true);
        *where = (struct cited_cell){column->lines[0], text_quote(value_of(column, 0))};
        if (scale.power)
            return scale.power;
    }
    return 0;
}

struct quoted companions_name(const struct companions *companions, size_t column)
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
        if (currency_of_word(&currency, words.tokens[i].text, local))
            return true;
    return words_mention(&words, CONVERTED_WORDS);
}

static bool check_currencies(const struct companions *companions, size_t index, bool converted,
                             struct error *err)
{
    const struct companion *column = &companions->columns[index];
    bool named = text_mentions(name_of(companions, index), CURRENCY_WORDS);
    struct currency all = {0}, one;
    size_t known = 0, plain = 0, unknown = 0, other = 0;
    for (size_t i = 0; i < column->count; i++) {
        if (!(named ? currency_of_name : currency_of_cell)(&one, value_of(column, i),
                                                           companions->currency)) {
            unknown += !label_is_no_id(value_of(column, i));
            continue;
        }
        known++;
        plain += !text_mentions(value_of(column, i), WORDLIKE_WORDS) && column->values[i].size != 2;
        other = currency_narrow(&all, &one) || other ? other : i;
    }
    /* TOP and PEN may be products, and KD and RM are initials. */
    if (!named && (!plain || known <= unknown))
        return true;
    struct quoted name = companions_name(companions, index);
    if (other || (named && unknown && known + unknown > 1))
        return ledger_notice(
            companions->options, column->lines[other ? other : 1], other && !converted, err,
            "column %s has both %s and %s, and amounts in different currencies cannot be "
            "added; convert them and give --currency-column %s, or pick one currency with "
            "--where, or give --ignore-column %s if the amounts are all in %s",
            name.text, text_quote(value_of(column, 0)).text,
            text_quote(value_of(column, other ? other : 1)).text, name.text, name.text,
            companions->currency);
    return !known || unknown || converted || strstr(all.codes, companions->currency) ||
           (!named && column->values[0].size != 3) ||
           ledger_notice(
               companions->options, column->lines[0], named && column->has_blanks, err,
               "column %s says %s%s, but the consortium counts in %s, and nothing is "
               "converted; leave those loans out with --where-not, or give --ignore-column %s "
               "if the amounts are all in %s",
               name.text, all.codes, column->has_blanks ? " for only some loans" : "",
               companions->currency, name.text, companions->currency);
}

static bool names_sides(struct span name)
{
    struct words words;
    bool sides[CREDIT + 1] = {0};
    words_split(&words, name);
    for (size_t i = 0; i < words.count; i++)
        sides[label_side(span_of_text(words.tokens[i].text))] = true;
    return (sides[DEBIT] && sides[CREDIT]) || words_mention(&words, SIDE_WORDS);
}

static bool is_pair_of_letters(const struct companion *column)
{
    char pair[] = {(char)tolower(column->values[0].text[0]),
                   (char)tolower(column->values[1].text[0]), 0};
    return column->count == 2 && text_among(pair, SIDE_PAIR_WORDS);
}

static bool check_sides(const struct companions *companions, size_t index, struct error *err)
{
    const struct companion *column = &companions->columns[index];
    size_t amounts = companions->header->columns.of[AMOUNT_COLUMN + FIGURE_SUM], credit = SIZE_MAX;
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
    /* Two letters may be any codes, unless they stand beside the amounts. */
    bool beside = index + 1 == amounts || index == amounts + 1;
    struct quoted name = companions_name(companions, index);
    return ledger_notice(companions->options, column->lines[credit],
                         named || (!is_called(companions, index, STATUS_WORDS) &&
                                   (beside || column->values[credit].size > 1)),
                         err,
                         "%s in column %s seems to mark a credit, which is not a debt; give "
                         "--side-column %s to subtract credits, or --ignore-column %s",
                         text_quote(value_of(column, credit)).text, name.text, name.text,
                         name.text);
}

static void warn_of_closed(const struct companions *companions, size_t index)
{
    const struct companion *column = &companions->columns[index];
    bool named = is_called(companions, index, STATUS_WORDS);
    for (size_t i = 0; i < column->count && (named || !is_called(companions, index, KIND_WORDS));
         i++) {
        struct words words;
        words_split(&words, value_of(column, i));
        /* A status may go on, as "Closed (paid)" does. */
        if (column->values[i].on_debt &&
            (label_is_closed(value_of(column, i)) ||
             (words.count == 1 && words_mention(&words, GUARANTOR_WORDS)) ||
             (named && words.count > 1 && words.tokens[1].before != '-' &&
              word_among(word_at(&words, 0), CLOSED_WORDS)))) {
            ledger_warn(companions->options, column->lines[i],
                        "a loan that column %s calls %s was counted; --where and --where-not pick "
                        "the rows to count, and --ignore-column ends this warning",
                        companions_name(companions, index).text,
                        text_quote(value_of(column, i)).text);
            return;
        }
    }
}

/* Under its name any value but the period that was used is a sign. Without, most values must be
 * periods in full words. How often interest is added says nothing of instalments. */
static void warn_of_periods(const struct companions *companions, size_t index)
{
    const struct companion *column = &companions->columns[index];
    bool named = is_called(companions, index, FREQUENCY_WORDS);
    bool of_payments = is_called(companions, index, PAYMENT_WORDS);
    bool explained = companions->options->payments && column->count == 1;
    size_t periods = 0, other = SIZE_MAX;
    if (!of_payments && is_called(companions, index, RATE_WORDS))
        return;
    for (size_t i = column->count; i-- > 0;) {
        unsigned payments = named || column->values[i].size > 2 || of_payments
                                ? label_payments(value_of(column, i))
                                : 0;
        periods += payments > 0;
        if (payments ? payments != ledger_payments(companions->options) : named && !explained)
            other = i;
    }
    if (other != SIZE_MAX && (named || 2 * periods >= column->count))
        ledger_warn(
            companions->options, column->lines[other],
            "column %s says %s, but no instalment was read by it; give "
            "--frequency-column %s, or --ignore-column %s",
            companions_name(companions, index).text, text_quote(value_of(column, other)).text,
            companions_name(companions, index).text, companions_name(companions, index).text);
}

bool companions_check(const struct companions *companions, bool converted,
                      struct ledger_summary *summary, struct error *err)
{
    const struct ledger_options *options = companions->options;
    for (size_t i = 0; i < companions->count; i++) {
        if (companions->columns[i].ignored || companions->columns[i].is_free)
            continue;
        TRY(options->currency_column || check_currencies(companions, i, converted, err));
        TRY(options->side_column || check_sides(companions, i, err));
        warn_of_closed(companions, i);
        if (options->amount_columns[FIGURE_INSTALMENT] && !options->frequency_column)
            warn_of_periods(companions, i);
    }
    if (companions->shared_lines[0])
        ledger_warn(options, companions->shared_lines[1],
                    "this seems to be the loan on %s again, by column %s and its amount, and was "
                    "counted for this id too; if it is a guarantor's, leave such rows out with "
                    "--where, or give --ignore-column %s if both owe it",
                    LINE(companions->shared_lines[0]),
                    companions_name(companions, companions->loan_column).text,
                    companions_name(companions, companions->loan_column).text);
    if (companions->part_column != NO_COLUMN)
        summary->part_column = companions_name(companions, companions->part_column);
    if (companions->date_column != NO_COLUMN) {
        summary->date_column = companions_name(companions, companions->date_column);
        summary->dates_are_snapshots =
            is_called(companions, companions->date_column, SNAPSHOT_WORDS);
    }
    if (companions->named_loan_column != NO_COLUMN || companions->loans_have_codes)
        summary->loan_column = companions_name(companions, companions->loan_column);
    return true;
}
