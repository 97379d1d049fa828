/* Plain ids, ids in segments, and phone numbers. */
#include "ledger/id_kinds.h"

#include <string.h>
#include <utf8proc.h>

#include "base/error.h"
#include "ledger/words/text.h"

enum {
    LEAST_NATIONAL_DIGITS = 5,
    MAX_PHONE_DIGITS = 15
};

void id_keep_plain(char *text)
{
    char *out = text;
    int32_t c;
    for (const char *in = text; *in;) {
        size_t size = (size_t)utf8proc_iterate((const uint8_t *)in, -1, &c);
        if (strchr("LMN", utf8proc_category_string(c)[0]))
            out = (char *)memmove(out, in, size) + size;
        in += size;
    }
    *out = 0;
}

void id_trim_segments(char *text)
{
    char *out = text;
    text_remove(text, ".");
    for (const char *in = text; *(in += strspn(in, "-"));) {
        while (in[0] == '0' && is_digit(in[1]))
            in++;
        size_t size = strcspn(in, "-");
        if (out > text)
            *out++ = '-';
        out = (char *)memmove(out, in, size) + size;
        in += size;
    }
    *out = 0;
}

/* With no plus, a number that begins with the calling code includes it only if it is longer than
 * the country's own numbers, some of which begin with the same digits. */
static size_t least_international_size(const char *code)
{
    if (strlen(code) == 3 || text_among(code, "45|47|53|65"))
        return 10;
    return strcmp(code, "55") == 0 ? 12 : 11;
}

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool id_make_international(char *text, const char *calling_code)
{
    text_remove(text, "()-./");
    const char *exit = text[0] == '+'                                               ? "+"
                       : strcmp(calling_code, "1") == 0 && starts_with(text, "011") ? "011"
                                                                                    : "00";
    bool international = starts_with(text, exit);
    char *number = text + (international ? strlen(exit) : 0);
    TRY(!number[strspn(number, "0123456789")]);

    const char *code = calling_code;
    if (starts_with(number, code) &&
        (international || strlen(number) >= least_international_size(code)))
        number += strlen(code);
    else if (international)
        code = "";
    else if (strcmp(code, "7") == 0 && number[0] == '8' && strlen(number) == 11)
        number++; /* where 8 does the work of the leading 0 */
    number += strspn(number, "0");
    size_t size = strlen(number);
    TRY(size >= LEAST_NATIONAL_DIGITS && strlen(code) + size <= MAX_PHONE_DIGITS);
    memmove(text + strlen(code), number, size + 1);
    for (size_t i = 0; code[i]; i++)
        text[i] = code[i];
    return true;
}
