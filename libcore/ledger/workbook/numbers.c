/* Spelling out a cell's number. */
#include "ledger/workbook/numbers.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "ledger/records.h"

enum {
    MAX_DIGITS = 64,
    KEPT_DIGITS = 15,
    KEPT_DECIMALS = 3,
    DAYS_1900_TO_1970 = 25569,
    DAYS_1904_TO_1970 = 24107,
    FALSE_LEAP_DAY = 60, /* spreadsheets count 29 February 1900 */
    LAST_DAY = 2958465,
    DAY = 86400
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Its value is 0.digits * 10^point. */
struct decimal {
    bool negative, has_exponent;
    char digits[MAX_DIGITS + 1]; /* with no zero at either end */
    long size, point;
};

static bool parse_decimal(struct decimal *number, const char *text)
{
    bool fraction = false;
    *number = (struct decimal){.negative = *text == '-'};
    text += *text == '-' || *text == '+';
    TRY(is_digit(*text) || (*text == '.' && is_digit(text[1])));
    for (; is_digit(*text) || (*text == '.' && !fraction); text++) {
        TRY(number->size < MAX_DIGITS);
        if (*text == '.')
            fraction = true;
        else if (*text == '0' && !number->size)
            number->point -= fraction;
        else {
            number->digits[number->size++] = *text;
            number->point += !fraction;
        }
    }
    while (number->size && number->digits[number->size - 1] == '0')
        number->digits[--number->size] = 0;
    char *end = (char *)text;
    number->has_exponent = *text == 'e' || *text == 'E';
    long exponent = number->has_exponent ? strtol(text + 1, &end, 10) : 0;
    TRY(!*end && exponent > -400 && exponent < 400);
    number->point = number->size ? number->point + exponent : 0;
    return true;
}

/* A spreadsheet holds 2.675 in binary, and may save it as 2.6749999999999998. */
static void drop_binary_noise(struct decimal *number)
{
    if (number->size <= KEPT_DIGITS || number->point > KEPT_DIGITS - KEPT_DECIMALS)
        return;
    bool up = number->digits[KEPT_DIGITS] >= '5';
    number->size = KEPT_DIGITS;
    while (number->size && number->digits[number->size - 1] == (up ? '9' : '0'))
        number->size--;
    if (!number->size) {
        number->digits[number->size++] = '0';
        number->point++;
    }
    if (up)
        number->digits[number->size - 1]++;
}

/* Only digits that no spreadsheet could have held show that a long number is whole. */
static bool may_be_rounded(const struct decimal *number, const char *text)
{
    if (number->point <= KEPT_DIGITS)
        return false;
    if (number->has_exponent || number->size <= KEPT_DIGITS || number->point > 19)
        return true;
    uint64_t whole = strtoull(text, NULL, 10);
    return whole >> 53 && (number->size <= 17 && number->size < number->point
                               ? true
                               : whole >> __builtin_ctzll(whole) >> 53 == 0);
}

static uint8_t digit_at(const struct decimal *number, long place)
{
    return place >= 0 && place < number->size ? (uint8_t)number->digits[place] : '0';
}

static void write_digits(struct writer *out, const struct decimal *number, long width)
{
    long first = number->point - (number->point > width ? number->point : width ? width : 1);
    long end = number->size > number->point ? number->size : number->point;
    uint8_t *at = write_space(out, (size_t)(end - first + (end > number->point)));
    for (long place = first; place < end; place++) {
        if (place == number->point)
            *at++ = '.';
        *at++ = digit_at(number, place);
    }
}

/* The digits fill the places from the right, and the first place takes any that are left over. */
static void write_code(struct writer *out, const struct decimal *number,
                       const struct section *section)
{
    long width = (long)section->width, after = 0;
    long next = number->point > width ? 0 : number->point - width;
    for (const char *at = section->pattern; *at; at++)
        after += *at == PLACE;
    for (const char *at = section->pattern; *at; at++)
        if (*at != PLACE)
            write_bytes(out, SPAN(at, 1));
        else
            for (after--; next < number->point - after; next++)
                write_uint(out, 1, digit_at(number, next));
}

/* printf() would take longer than all the rest of a date's cell. */
static void write_field(struct writer *out, int value, size_t width, const char *after)
{
    uint8_t *digits = write_space(out, width);
    for (; width--; value /= 10)
        digits[width] = (uint8_t)('0' + value % 10);
    write_bytes(out, span_of_text(after));
}

static bool write_moment(const struct formats *formats, const struct section *section, double days,
                         struct writer *out)
{
    struct tm date;
    TRY(days > 0 && days < LAST_DAY + 1);
    if (section->shows == SHOWS_TIME || days < 1) {
        int64_t second = (int64_t)(days * DAY + 0.5);
        write_format(out, "%02d:%02d:%02d", (int)(second / 3600), (int)(second / 60 % 60),
                     (int)(second % 60));
        return true;
    }
    time_t day = (time_t)days - (formats->from_1904 ? DAYS_1904_TO_1970
                                                    : DAYS_1900_TO_1970 - (days < FALSE_LEAP_DAY));
    TRY(gmtime_r(&(time_t){day * DAY}, &date));
    write_field(out, date.tm_year + 1900, 4, "-");
    write_field(out, date.tm_mon + 1, 2, "-");
    write_field(out, date.tm_mday, 2, "");
    return true;
}

unsigned number_write(const struct formats *formats, uint64_t style, const char *value,
                      struct writer *out)
{
    struct decimal number;
    if (!parse_decimal(&number, value)) {
        write_bytes(out, span_of_text(value));
        return 0;
    }
    int sign = !number.size ? 0 : number.negative ? -1 : 1;
    const char *size = value + number.negative;
    const struct section *positive = formats_section(formats, style, 1, size),
                         *section =
                             sign > 0 ? positive : formats_section(formats, style, sign, size);
    const struct format_marks *marks = &section->marks;
    bool is_moment = positive->shows == SHOWS_DATE || positive->shows == SHOWS_TIME;
    if (is_moment && write_moment(formats, section, strtod(value, NULL), out))
        return 0;
    drop_binary_noise(&number);
    bool rounded = may_be_rounded(&number, size);
    if (section->shows == SHOWS_CODE && sign > 0 && number.size <= number.point && !rounded) {
        write_code(out, &number, section);
        return 0;
    }
    /* Some books keep debts below zero, and show them as Dr. */
    if (sign < 0 && marks->debit && !positive->marks.debit)
        sign = 1;
    if (sign < 0)
        write_uint(out, 1, '-');
    if (rounded)
        write_format(out, "%c.%sE+%ld", number.digits[0], number.size > 1 ? number.digits + 1 : "0",
                     number.point - 1);
    else
        write_digits(out, &number, number.size <= number.point ? (long)section->width : 0);
    if (sign && marks->currency[0])
        write_format(out, " %s", marks->currency);
    if (sign > 0 && (marks->debit || marks->credit))
        write_format(out, marks->debit ? " dr" : " cr");
    return CELL_NUMBER | (sign && (marks->other || is_moment) ? CELL_UNIT : 0);
}
