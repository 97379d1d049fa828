/* Deciding the notation of a column of amounts. */
#include "ledger/cells/column.h"

#include <string.h>

enum {
    CRORE = 7,           /* as a power of ten */
    MAX_CRORE_DIGITS = 3 /* before the decimal mark, in an amount that may be in crore */
};

void column_init(struct column *column, const char *local, char decimal_mark)
{
    *column = (struct column){
        .local = local, .notation.decimal_mark = decimal_mark, .mark_given = decimal_mark != 0};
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
                          "%s needs the decimal mark '%c', but %s on %s needs '%c'; write the "
                          "whole column one way, since no --decimal-mark fits both",
                          text_quote(cell).text, mark, column->marked.cell.text,
                          LINE(column->marked.line), column->notation.decimal_mark);
}

static bool parse(const struct column *column, struct amount_cell cell, struct number *number,
                  struct notation *shown, struct error *err)
{
    TRY(number_parse(number, shown, cell.text, column->local, err));
    if (cell.is_number) {
        number_decide(number, '.');
        shown->decimal_mark = 0;
    }
    if (shown->side == SAYS_CR && column->cr == CR_CRORE) {
        number->negative = false;
        number->exponent += CRORE;
    }
    return true;
}

static void note_doubts(struct column *column, uint64_t line, struct span cell,
                        const struct number *number, const struct notation *shown)
{
    if (number->undecided) {
        cite_first(&column->three_places[number->undecided == ','], line, cell);
        column->pads_three_places |= number->digits[strlen(number->digits) - 1] == '0';
    }
    if (shown->decimal_mark) {
        column->shows_three_places |= number->exponent <= -3;
        column->marked_by_amount |= !number_is_zero(number);
    }
    if (!shown->side || number_is_zero(number))
        return;
    long whole_digits = (long)strlen(number->digits) + number->exponent;
    if (shown->side != SAYS_CR || whole_digits > MAX_CRORE_DIGITS)
        column->shows_sides = true;
    else
        cite_first(&column->small_credits[whole_digits == MAX_CRORE_DIGITS], line, cell);
}

bool column_add(struct column *column, uint64_t line, struct amount_cell amount,
                struct number *number, struct error *err)
{
    struct notation shown;
    struct span cell = amount.text;
    TRY(parse(column, amount, number, &shown, err));
    if (!currency_narrow(&column->notation.currency, &shown.currency))
        return fail_privately(err, FAULT_INPUT,
                              "the column mixes currencies: %s is in %s, but amounts from %s on "
                              "are in %s; convert them all to %s",
                              text_quote(cell).text, shown.currency.codes,
                              LINE(column->priced.line), column->notation.currency.codes,
                              column->local);
    if (shown.currency.codes[0])
        cite_first(&column->priced, line, cell);
    else if (!column->unpriced_line && !number_is_zero(number))
        column->unpriced_line = line;
    if (number->undecided)
        cite_first(&column->undecided, line, cell);
    if (shown.decimal_mark) {
        if (!may_have_mark(column, shown.decimal_mark))
            return marks_clash(column, cell, shown.decimal_mark, err);
        column->notation.decimal_mark = shown.decimal_mark;
        cite_first(&column->marked, line, cell);
    }
    note_doubts(column, line, cell, number, &shown);
    return true;
}

bool column_peek(const struct column *column, struct amount_cell cell, struct number *number,
                 char *decimal_mark)
{
    struct notation shown;
    struct error ignored;
    bool readable = parse(column, cell, number, &shown, &ignored);
    if (!readable)
        memset(number, 0, offsetof(struct number, digits) + 1);
    *decimal_mark = (char)(readable && !number_is_zero(number) ? shown.decimal_mark : 0);
    return readable;
}

bool column_check_decided(const struct column *column, struct error *err)
{
    return column->notation.decimal_mark || !column->undecided.line ||
           fail_privately(err, FAULT_INPUT,
                          "%s may have a thousands separator or a decimal mark, and no other "
                          "amount shows which; give --decimal-mark . or --decimal-mark ,",
                          column->undecided.cell.text);
}
