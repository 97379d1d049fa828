/* Deciding the notation of a column of amounts. */
#include "ledger/column.h"

#include <inttypes.h>

static const char marks[2] = {'.', ','};

void witness_keep(struct witness *witness, uint64_t line, struct span cell)
{
    if (!witness->line)
        *witness = (struct witness){line, text_quote(cell)};
}

void column_init(struct column *column, const char *local, char decimal_mark)
{
    *column = (struct column){
        .local = local, .notation.decimal_mark = decimal_mark, .mark_given = decimal_mark != 0};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        sum_init(&column->sums[i]);
}

void column_release(struct column *column)
{
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        sum_release(&column->sums[i]);
}

static bool may_have_mark(const struct column *column, char mark)
{
    return !column->notation.decimal_mark || column->notation.decimal_mark == mark;
}

static bool marks_clash(const struct column *column, struct span cell, char mark, struct error *err)
{
    if (column->mark_given)
        return fail_privately(err, FAULT_INPUT,
                              "%s needs the decimal mark '%c', but --decimal-mark is '%c'",
                              text_quote(cell).text, mark, column->notation.decimal_mark);
    return fail_privately(err, FAULT_INPUT,
                          "%s needs the decimal mark '%c', but %s on line %" PRIu64
                          " needs '%c'; write the "
                          "whole column one way, since no --decimal-mark fits both",
                          text_quote(cell).text, mark, column->marked.cell.text,
                          column->marked.line, column->notation.decimal_mark);
}

bool column_add(struct column *column, uint64_t line, struct span cell, struct number *number,
                struct error *err)
{
    struct notation shown;
    TRY(number_parse(number, &shown, cell, column->local, err));
    if (!currency_narrow(&column->notation.currency, &shown.currency))
        return fail_privately(
            err, FAULT_INPUT,
            "the column mixes currencies: %s is in %s, but amounts from line %" PRIu64
            " on are in %s; convert them all to %s",
            text_quote(cell).text, shown.currency.codes, column->priced.line,
            column->notation.currency.codes, column->local);
    if (shown.currency.codes[0])
        witness_keep(&column->priced, line, cell);
    if (number->undecided)
        witness_keep(&column->undecided, line, cell);
    if (shown.decimal_mark) {
        if (!may_have_mark(column, shown.decimal_mark))
            return marks_clash(column, cell, shown.decimal_mark, err);
        column->notation.decimal_mark = shown.decimal_mark;
        witness_keep(&column->marked, line, cell);
    }
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (may_have_mark(column, marks[i]))
            sum_add(&column->sums[i], number, marks[i]);
    return true;
}

static bool peek(const struct column *column, struct span cell, struct number *number)
{
    struct notation shown;
    struct error ignored;
    return number_parse(number, &shown, cell, column->local, &ignored);
}

bool column_is_nothing(const struct column *column, struct span cell)
{
    struct number number;
    return peek(column, cell, &number) && number_is_zero(&number);
}

bool column_is_sum(struct column *column, struct span cell)
{
    struct number total;
    TRY(peek(column, cell, &total) && !number_is_zero(&total));
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (may_have_mark(column, marks[i]) && sum_is_near(&column->sums[i], &total, marks[i]))
            return true;
    return false;
}

bool column_check_decided(const struct column *column, struct error *err)
{
    return column->notation.decimal_mark || !column->undecided.line ||
           fail_privately(err, FAULT_INPUT,
                          "%s may have a thousands separator or a decimal mark, and no other "
                          "amount shows which; give --decimal-mark . or --decimal-mark ,",
                          column->undecided.cell.text);
}
