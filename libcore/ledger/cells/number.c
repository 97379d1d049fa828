/* Reading the amount in one cell. */
#include "ledger/cells/number.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "ledger/cells/label.h"
#include "ledger/words/words.h"

static const char digits[] = "0123456789";

/* A cell, folded and cut into three parts. */
struct parts {
    char before[MAX_FOLDED_SIZE], number[MAX_FOLDED_SIZE];
    char *after;
};

static bool is_mark(char c)
{
    return c == '.' || c == ',';
}

static char other_mark(char mark)
{
    return mark == '.' ? ',' : '.';
}

/* Folding would turn the footnote in 100² into a digit. */
static bool has_false_digit(struct span cell)
{
    int32_t c;
    for (size_t at = 0; at < cell.size; at++)
        if (cell.data[at] >= 0xC0 &&
            utf8proc_iterate(cell.data + at, (utf8proc_ssize_t)(cell.size - at), &c) > 0 &&
            utf8proc_category(c) == UTF8PROC_CATEGORY_NO)
            return true;
    return false;
}

/* The number runs from the first digit to the last, with a mark that touches either end. */
static void split(struct parts *parts, char *text, const char *local)
{
    char *start = text + strcspn(text, digits), *end = start + strlen(start);
    while (!is_digit(end[-1]))
        end--;
    *(char *)mempcpy(parts->before, text, (size_t)(start - text)) = 0;

    /* The dot of Rs.500 is the currency's; that of $.50 is the number's. */
    if (start > text && is_mark(start[-1])) {
        struct currency currency;
        const char *word = parts->before + strspn(parts->before, "(+- ");
        if (!currency_find(&currency, word, local) && !label_side(span_of_text(word)))
            parts->before[--start - text] = 0;
    }
    parts->after = end;
    if (is_mark(*end)) {
        end++;
        parts->after = end + strspn(end, "-"); /* 100,- is a round hundred, and no negative */
    } else if (*end == '/' && (end[1] == '-' || end[1] == '=')) {
        parts->after = end + 2; /* and so are 100/- and 100/= */
    }
    *(char *)mempcpy(parts->number, start, (size_t)(end - start)) = 0;
}

/* Removes every `token`, and returns how many there were. */
static unsigned take_all(char *text, const char *token)
{
    unsigned count = 0;
    for (char *at; (at = strstr(text, token)); count++)
        memmove(at, at + strlen(token), strlen(at + strlen(token)) + 1);
    return count;
}

/* Removes a bookkeeper's word for debit or credit from one end of the text. The D of IDR is none,
 * and neither are the short words that could be units, like k and ct. */
static enum side take_side(char *text, bool after)
{
    static const char edge[] = " .";
    char *start = text + strspn(text, edge), *end = start + strlen(start);
    while (end > start && strchr(edge, end[-1]))
        end--;
    if (after)
        for (char *at = start; at < end; at++)
            start = strchr(" $)", *at) ? at + 1 : start;
    else
        end = start + strcspn(start, edge);
    struct span word = SPAN(start, (size_t)(end - start));
    enum side side = label_side(word);
    /* Right after a sign, as in 5€CR. */
    if (!side && after && word.size > 2 && end[-3] & 0x80 && end[-1] == 'r')
        side = label_side(word = SPAN(start = end - 2, 2));
    bool is_sure = word.size == 1   ? strchr("dcsh", *start) && (after || !end[strspn(end, edge)])
                   : word.size == 2 ? start[1] == 'r' || start[1] == 'b'
                                    : true;
    if (!side || !is_sure)
        return NO_SIDE;
    end += *end == '.';
    memmove(start, end, strlen(end) + 1);
    return side;
}

/* Takes the sign out of the text around the number. There may be one at most. */
static bool read_sign(bool *negative, struct notation *notation, char *before, char *after)
{
    unsigned brackets = take_all(before, "("), angles = take_all(before, "<");
    TRY(brackets == take_all(after, ")") && angles == take_all(after, ">"));
    unsigned minus = brackets + angles + take_all(before, "-") + take_all(after, "-") +
                     take_all(before, "△") + take_all(before, "▲");
    unsigned plus = take_all(before, "+") + take_all(after, "+");
    bool says_cr = strstr(after, "cr") && !strstr(after, "cre");
    enum side first = take_side(before, false), last = take_side(after, true);
    if (first || last)
        notation->side = last == CREDIT && says_cr ? SAYS_CR : SAYS_OTHER_SIDE;
    *negative = minus || first == CREDIT || last == CREDIT;
    return minus + plus + (first != NO_SIDE) + (last != NO_SIDE) <= 1;
}

static bool read_currency(struct currency *currency, char *before, char *after, const char *local)
{
    struct currency second;
    text_remove(before, " ");
    text_remove(after, " ");
    TRY(currency_find(currency, before, local) && currency_find(&second, after, local));
    TRY(currency_narrow(currency, &second));
    currency_settle(currency, local);
    return true;
}

/* Whether digits are grouped by one separator as 1,234,567, as 12,34,567 (India) or as 123,4567
 * (China). */
static bool is_grouped(const char *whole, char separator)
{
    size_t first = strspn(whole, digits), middle = 0, last = 0;
    for (const char *at = whole + first; *at; at += 1 + last) {
        TRY(*at == separator && (!middle || middle == last));
        middle = last;
        last = strspn(at + 1, digits);
        TRY(last);
    }
    return first >= 1 &&
           ((last == 3 && first <= 3 && (!middle || middle == 2 || middle == 3)) ||
            (last == 4 && first <= 4 && (!middle || middle == 4) && separator == ','));
}

/* Reads the exponent that starts at its `letter`, and cuts it off. */
static bool read_exponent(int32_t *exponent, char *letter)
{
    const char *text = letter + 1 + (letter[1] == '+' || letter[1] == '-');
    size_t size = strspn(text, digits);
    long value = strtol(letter + 1, NULL, 10);
    TRY(size && !text[size] && value >= -MAX_EXPONENT && value <= MAX_EXPONENT);
    *exponent = (int32_t)value;
    *letter = 0;
    return true;
}

static bool read_number(struct number *figure, char *decimal_mark, char *number)
{
    char *letter = strchr(number, 'e');
    TRY(!letter || read_exponent(&figure->exponent, letter));

    /* The last separator is the decimal mark if it is a dot or a comma that occurs only once. */
    char *fraction = number + strlen(number);
    while (fraction > number && is_digit(fraction[-1]))
        fraction--;
    char *point = fraction > number ? fraction - 1 : NULL;
    if (point && is_mark(*point) && strchr(number, *point) == point) {
        size_t whole_size = (size_t)(point - number), fraction_size = strlen(fraction);
        bool may_be_group = !letter && fraction_size == 3 && whole_size >= 1 && whole_size <= 3 &&
                            strspn(number, digits) == whole_size &&
                            !(whole_size == 1 && number[0] == '0');
        if (may_be_group) {
            figure->undecided = *point;
        } else {
            *decimal_mark = *point;
            figure->exponent -= (int32_t)fraction_size;
        }
        *point = 0;
    } else {
        fraction += strlen(fraction);
    }

    char separator = number[strspn(number, digits)];
    if (separator) {
        TRY(strchr(".,' _", separator) && is_grouped(number, separator));
        if (is_mark(separator))
            *decimal_mark = other_mark(separator);
    }
    char *out = figure->digits;
    for (const char *in = number; *in; in++)
        if (is_digit(*in))
            *out++ = *in;
    memcpy(out, fraction, strlen(fraction) + 1);
    return true;
}

/* A cell with no digit: nothing, a word for nothing, or an accountant's zero like "$ -". */
static bool read_empty(struct currency *currency, char *text, const char *local)
{
    if (text_among(text, NO_AMOUNT_WORDS))
        return true;
    text_remove(text, "-");
    return read_currency(currency, text, (char[]){""}, local);
}

static bool read_folded(struct number *figure, struct notation *notation, char *text,
                        const char *local)
{
    if (!strpbrk(text, digits))
        return read_empty(&notation->currency, text, local);
    struct parts parts;
    for (char *comma; (comma = strstr(text, "،"));) { /* the Arabic comma, of two bytes */
        *comma = ',';
        memmove(comma + 1, comma + 2, strlen(comma + 2) + 1);
    }
    split(&parts, text, local);
    if (parts.before[0] || parts.after[0]) {
        TRY(read_sign(&figure->negative, notation, parts.before, parts.after));
        TRY(read_currency(&notation->currency, parts.before, parts.after, local));
    }
    return read_number(figure, &notation->decimal_mark, parts.number);
}

/* The usual case, and much quicker: digits, with at most two more after a dot. */
static bool read_plain(struct number *number, struct notation *notation, struct span cell)
{
    size_t whole = 0;
    while (whole < cell.size && is_digit(cell.data[whole]))
        whole++;
    size_t rest = cell.size - whole, fraction = rest ? rest - 1 : 0;
    TRY(whole && cell.size < sizeof number->digits &&
        (!rest || (cell.data[whole] == '.' && fraction && fraction <= 2 &&
                   is_digit(cell.data[whole + 1]) && is_digit(cell.data[cell.size - 1]))));
    char *end = mempcpy(number->digits, cell.data, whole);
    *(char *)mempcpy(end, cell.data + cell.size - fraction, fraction) = 0;
    number->exponent = -(int32_t)fraction;
    notation->decimal_mark = (char)(rest ? '.' : 0);
    return true;
}

bool number_parse(struct number *number, struct notation *notation, struct span cell,
                  const char *local, struct error *err)
{
    char folded[MAX_FOLDED_SIZE];
    memset(number, 0, offsetof(struct number, digits) + 1);
    *notation = (struct notation){0};
    if (read_plain(number, notation, cell))
        return true;
    bool is_text = text_fold(folded, cell);
    if (is_text && folded[0] == '#' && text_among(folded, CELL_ERROR_WORDS))
        return fail_privately(err, FAULT_INPUT,
                              "%s is a spreadsheet's error, so the amount is unknown; correct its "
                              "formula, or write 0 if nothing is owed",
                              text_quote(cell).text);
    if (is_text && !has_false_digit(cell) &&
        read_folded(number, notation, text_unwrap(folded), local))
        return true;
    if (!text_is_sound(cell))
        return fail_privately(err, FAULT_INPUT,
                              "the amount %s is not readable as text; " ENCODING_REMEDY,
                              text_quote(cell).text);
    return fail_privately(err, FAULT_INPUT,
                          "%s is not an amount in any form that octo-ledger(5) lists; correct the "
                          "cell, or check that this is the right column",
                          text_quote(cell).text);
}

void number_decide(struct number *number, char decimal_mark)
{
    if (number->undecided && number->undecided == decimal_mark)
        number->exponent -= 3;
    number->undecided = 0;
}

bool number_is_zero(const struct number *number)
{
    return !number->digits[strspn(number->digits, "0")];
}

struct span number_bytes(const struct number *number)
{
    return SPAN(number, offsetof(struct number, digits) + strlen(number->digits) + 1);
}
