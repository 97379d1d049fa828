/* Number formats, and spelling out a cell's number. */
#include "ledger/workbook/numbers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    /* A style is one of these two, or the width to which it pads with zeros. */
    PLAIN_STYLE = 0,
    DATE_STYLE = 255,
    MAX_FORMATS = 4096,
    MAX_DIGITS = 64,
    KEPT_DIGITS = 15,
    KEPT_DECIMALS = 3,
    DAYS_1900_TO_1970 = 25569,
    DAYS_1904_TO_1970 = 24107,
    LAST_DAY = 2958465
};

struct style {
    uint8_t kind;
    struct format_marks marks;
};

struct format {
    unsigned long id;
    struct style style;
};

static uint8_t style_of_code(const char *code)
{
    size_t zeros = strspn(code, "0");
    if (!code[zeros] && zeros < MAX_DIGITS)
        return (uint8_t)zeros;
    bool date = false;
    for (const char *at = code; at && *at; at += at != NULL) {
        if (*at == '"' || *at == '[')
            at = strchr(at + 1, *at == '"' ? '"' : ']');
        else if (strchr("\\_*", *at) && at[1])
            at++;
        else if (*at == '#' || *at == '0')
            return date ? DATE_STYLE : PLAIN_STYLE;
        else
            date |= (tolower((uint8_t)*at) == 'y' || tolower((uint8_t)*at) == 'd') &&
                    !strpbrk(code, "#0");
    }
    return date ? DATE_STYLE : PLAIN_STYLE;
}

static struct style style_of_format(const struct number_styles *styles, unsigned long id)
{
    const struct format *formats = (const struct format *)styles->formats.data;
    for (size_t i = 0; i < styles->formats.size / sizeof *formats; i++)
        if (formats[i].id == id)
            return formats[i].style;
    bool built_in_date = (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 ||
                         (id >= 50 && id <= 58);
    return (struct style){built_in_date ? DATE_STYLE : PLAIN_STYLE};
}

/* Those of the first section, with spaces for everything else. */
static void write_literals(struct writer *out, const char *at)
{
    for (; *at && *at != ';'; at++) {
        if (*at == '"' || *at == '[') {
            size_t size = strcspn(at + 1, *at == '"' ? "\"" : "]");
            if (*at == '"')
                write_bytes(out, SPAN(at + 1, size));
            else if (at[1] == '$')
                write_bytes(out, SPAN(at + 2, strcspn(at + 2, "-]")));
            at += size + (at[size + 1] != 0);
        } else if (strchr("\\_*", *at) && at[1]) {
            write_uint(out, 1, *at == '\\' ? (uint8_t)at[1] : ' ');
            for (bool padding = *at++ != '\\'; padding && (at[1] & 0xC0) == 0x80;)
                at++;
        } else {
            write_uint(out, 1, *at & 0x80 ? (uint8_t)*at : ' ');
        }
    }
}

static bool on_open(void *context, const char *name, const char **attributes, struct error *err)
{
    struct number_styles *styles = context;
    struct format format = {strtoul(part_attribute(attributes, "numFmtId"), NULL, 10)};
    (void)err;
    styles->in_cell_styles |= strcmp(name, "cellXfs") == 0;
    if (strcmp(name, "numFmt") == 0 && styles->formats.size < MAX_FORMATS * sizeof format) {
        const char *code = part_attribute(attributes, "formatCode");
        WRITER(words);
        if (strstr(code, "#,#") || strstr(code, "0.0"))
            write_literals(&words, code);
        format.style = (struct style){style_of_code(code),
                                      styles->read_marks(span_of_text(writer_text(&words)))};
        if (strchr(code, ';') || strstr(code, "0,"))
            format.style.marks.debit = format.style.marks.credit = false;
        write_bytes(&styles->formats, SPAN_OF(format));
    } else if (styles->in_cell_styles && strcmp(name, "xf") == 0 &&
               styles->styles.size <= UINT16_MAX * sizeof format.style) {
        format.style = style_of_format(styles, format.id);
        write_bytes(&styles->styles, SPAN_OF(format.style));
    }
    return true;
}

bool number_styles_read(struct number_styles *styles, zip_t *archive, const char *part,
                        struct error *err)
{
    return part_read(archive, part, MAX_OTHER_PART_SIZE, &(struct part_listener){on_open}, styles,
                     err);
}

void number_styles_release(struct number_styles *styles)
{
    writer_release(&styles->formats);
    writer_release(&styles->styles);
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
    TRY(isdigit((uint8_t)*text) || (*text == '.' && isdigit((uint8_t)text[1])));
    for (; isdigit((uint8_t)*text) || (*text == '.' && !fraction); text++) {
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

static void write_digits(struct writer *out, const struct decimal *number, long width)
{
    long first = number->point - (number->point > width ? number->point : width ? width : 1);
    for (long place = first; place < number->point || place < number->size; place++) {
        if (place == number->point)
            write_uint(out, 1, '.');
        write_uint(out, 1,
                   place >= 0 && place < number->size ? (uint8_t)number->digits[place] : '0');
    }
}

static bool write_date(const struct number_styles *styles, const char *value, struct writer *out)
{
    long days = strtol(value, NULL, 10);
    struct tm date;
    TRY(days >= 1 && days <= LAST_DAY);
    time_t time = (days - (styles->from_1904 ? DAYS_1904_TO_1970 : DAYS_1900_TO_1970)) * 86400;
    TRY(gmtime_r(&time, &date));
    write_format(out, "%04d-%02d-%02d", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday);
    return true;
}

bool number_styles_write(const struct number_styles *styles, uint64_t style, const char *value,
                         struct writer *out)
{
    struct decimal number;
    struct style found = style < styles->styles.size / sizeof found
                             ? ((const struct style *)styles->styles.data)[style]
                             : (struct style){PLAIN_STYLE};
    uint8_t kind = found.kind;
    if (!parse_decimal(&number, value)) {
        write_bytes(out, span_of_text(value));
        return false;
    }
    if (kind == DATE_STYLE && !number.has_exponent && write_date(styles, value, out))
        return false;
    drop_binary_noise(&number);
    if (number.negative)
        write_uint(out, 1, '-');
    if (may_be_rounded(&number, value))
        write_format(out, "%c.%sE+%ld", number.digits[0], number.size > 1 ? number.digits + 1 : "0",
                     number.point - 1);
    else
        write_digits(out, &number, kind == DATE_STYLE ? 0 : kind);
    if (number.size && found.marks.currency[0])
        write_format(out, " %s", found.marks.currency);
    if (number.size && !number.negative && (found.marks.debit || found.marks.credit))
        write_format(out, " %s", found.marks.debit ? "dr" : "cr");
    return true;
}
