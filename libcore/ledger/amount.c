/* Parsing and printing an amount that is given as a flag or shown in a result. */
#include "ledger/amount.h"

#include <string.h>

static const char digits[] = "0123456789";
static const char blanks[] = " \t\r\n";

static bool append_digit(uint64_t *number, int digit)
{
    return !__builtin_mul_overflow(*number, 10, number) &&
           !__builtin_add_overflow(*number, digit - '0', number);
}

bool amount_parse(uint64_t *amount, const char *text, unsigned decimals, struct error *err)
{
    const char *whole = text + strspn(text, blanks);
    size_t whole_size = strspn(whole, digits);
    bool has_point = whole[whole_size] == '.';
    const char *fraction = whole + whole_size + has_point;
    size_t fraction_size = strspn(fraction, digits);
    const char *rest = fraction + fraction_size;

    *amount = 0;
    if (whole_size == 0 || (has_point && fraction_size == 0) || rest[strspn(rest, blanks)])
        return fail_privately(
            err, FAULT_USAGE,
            "not a plain amount; write digits with no sign or thousands separators, like 50000%s",
            decimals ? " or 1250.5" : "");
    if (fraction_size > decimals)
        return fail_privately(err, FAULT_USAGE,
                              "the amount has more decimals than the currency's %u; round it, and "
                              "write it with no thousands separators",
                              decimals);

    uint64_t value = 0;
    bool fits = true;
    for (size_t i = 0; i < whole_size; i++)
        fits = fits && append_digit(&value, whole[i]);
    for (size_t i = 0; i < decimals; i++)
        fits = fits && append_digit(&value, i < fraction_size ? fraction[i] : '0');
    if (!fits)
        return fail_privately(err, FAULT_USAGE, "the amount is too large; the most is %s",
                              amount_format(UINT64_MAX, decimals).text);
    *amount = value;
    return true;
}

struct amount_text amount_format(unsigned __int128 amount, unsigned decimals)
{
    struct amount_text out = {0};
    char *end = out.text + sizeof out.text - 1, *start = end;
    for (unsigned place = 0; amount || place <= decimals; place++, amount /= 10) {
        if (place && place == decimals)
            *--start = '.';
        *--start = digits[amount % 10];
    }
    memmove(out.text, start, (size_t)(end - start) + 1);
    return out;
}
