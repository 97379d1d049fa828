/* Parsing the values of flags. */
#include "cli/flags.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "ledger/amount.h"
#include "wire/messages.h"

bool flag_switch(const struct flag *flag, const char *text, struct error *err)
{
    (void)text;
    (void)err;
    *(bool *)flag->target = true;
    return true;
}

bool flag_text(const struct flag *flag, const char *text, struct error *err)
{
    *(const char **)flag->target = text;
    return *text || fail_privately(err, FAULT_USAGE,
                                   "--%s needs a value, and was given an empty one", flag->name);
}

/* Takes digits onto the end of `*value`. Returns how many, or 0 if it would overflow. */
static size_t take_digits(const char **text, uint64_t *value)
{
    size_t count = 0;
    for (; **text >= '0' && **text <= '9'; ++*text, count++)
        if (__builtin_mul_overflow(*value, 10, value) ||
            __builtin_add_overflow(*value, (unsigned)(**text - '0'), value))
            return 0;
    return count;
}

static bool store_in_range(const struct flag *flag, uint64_t value, struct error *err)
{
    *(uint64_t *)flag->target = value;
    if (value < flag->least)
        return fail_privately(err, FAULT_USAGE, "--%s must be at least %s", flag->name,
                              amount_format(flag->least, flag->decimals).text);
    if (flag->most && value > flag->most)
        return fail_privately(err, FAULT_USAGE, "--%s must be at most %s", flag->name,
                              amount_format(flag->most, flag->decimals).text);
    return true;
}

bool flag_count(const struct flag *flag, const char *text, struct error *err)
{
    const char *rest = text;
    uint64_t value = 0;
    if (!take_digits(&rest, &value) || *rest)
        return fail_privately(err, FAULT_USAGE, "--%s takes a whole number, not '%s'", flag->name,
                              text);
    return store_in_range(flag, value, err);
}

static bool parse_decimal(const char *text, unsigned decimals, uint64_t *value)
{
    size_t digits = take_digits(&text, value);
    int64_t shift = decimals;
    if (*text == '.') {
        text++;
        size_t fraction = take_digits(&text, value);
        digits += fraction;
        shift -= (int64_t)fraction;
    }
    if (*text == 'e' || *text == 'E') {
        bool negative = *++text == '-';
        uint64_t exponent = 0;
        text += negative || *text == '+';
        TRY(take_digits(&text, &exponent) && exponent < 100);
        shift += negative ? -(int64_t)exponent : (int64_t)exponent;
    }
    for (; shift > 0; shift--)
        TRY(!__builtin_mul_overflow(*value, 10, value));
    for (; shift < 0 && *value % 10 == 0; shift++)
        *value /= 10;
    return digits && !*text && shift == 0;
}

bool flag_decimal(const struct flag *flag, const char *text, struct error *err)
{
    uint64_t value = 0;
    if (!parse_decimal(text, flag->decimals, &value))
        return fail_privately(
            err, FAULT_USAGE,
            "--%s takes a small number with at most %u decimals, like 0.5 or 1e-3, not '%s'",
            flag->name, flag->decimals, text);
    return store_in_range(flag, value, err);
}

bool flag_duration(const struct flag *flag, const char *text, struct error *err)
{
    static const struct {
        const char *unit;
        uint64_t seconds;
    } units[] = {{"", 1}, {"s", 1}, {"m", 60}, {"h", 3600}, {"d", 86400}};
    const char *unit = text;
    uint64_t value = 0;
    if (take_digits(&unit, &value) && value <= UINT32_MAX)
        for (size_t i = 0; i < COUNT_OF(units); i++)
            if (strcmp(unit, units[i].unit) == 0)
                return store_in_range(flag, value * units[i].seconds, err);
    return fail_privately(err, FAULT_USAGE, "--%s takes a time like 90s, 15m, 24h or 7d, not '%s'",
                          flag->name, text);
}

bool flag_time(const struct flag *flag, const char *text, struct error *err)
{
    static const char *const formats[] = {"%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S",
                                          "%Y-%m-%dT%H:%M", "%Y-%m-%d %H:%M", "%Y-%m-%d"};
    uint64_t *time = flag->target;
    *time = strcmp(text, "now") == 0 ? clock_now() : 0;
    for (size_t i = 0; !*time && i < COUNT_OF(formats); i++) {
        struct tm parts = {.tm_isdst = -1}, zone = {0};
        const char *rest = strptime(text, formats[i], &parts);
        if (rest && i < 2 && *rest == '.')
            rest += 1 + strspn(rest + 1, "0123456789");
        const char *end = rest && *rest ? strptime(rest, " %z", &zone) : rest;
        if (!end || *end || parts.tm_year < 100)
            continue;
        int day = parts.tm_mday;
        time_t seconds = *rest ? timegm(&parts) - zone.tm_gmtoff : mktime(&parts);
        *time = seconds > 0 && parts.tm_mday == day ? (uint64_t)seconds * SECOND : 0;
    }
    return *time || fail_privately(err, FAULT_USAGE,
                                   "--%s takes now, a date like 2026-12-18, or a time like "
                                   "2026-12-18T23:30:00+05:30, not '%s'",
                                   flag->name, text);
}

bool amount_flag_parse(const char *flag, const char *text, uint64_t decimals, uint64_t *amount,
                       struct error *err)
{
    *amount = 0;
    if (text && !amount_parse(amount, text, (unsigned)decimals, err)) {
        error_prefix(err, "--%s", flag);
        return false;
    }
    return *amount < BALANCE_LIMIT ||
           fail_privately(err, FAULT_USAGE, "--%s must be at most %s", flag,
                          amount_format(BALANCE_LIMIT - 1, (unsigned)decimals).text);
}

bool flag_inquiry(const struct flag *flag, const char *text, struct error *err)
{
    *(const char **)flag->target = text;
    return (*text && strlen(text) <= 2 * DIGEST_SIZE && !text[strspn(text, "0123456789abcdef")]) ||
           fail_privately(
               err, FAULT_USAGE,
               "--%s takes an id or its first digits, in lower case, as octo-frames status shows",
               flag->name);
}

static const struct {
    const char *name;
    uint64_t asks;
} questions[] = {
    {"sum", ASK_SUM}, {"count", ASK_COUNT}, {"variance", ASK_VARIANCE}, {"limit", ASK_LIMIT}};

bool questions_parse(const char *flag, const char *text, uint64_t most, uint64_t *set,
                     struct error *err)
{
    *set = 0;
    for (const char *word = text;; word++) {
        word += strspn(word, " ");
        size_t length = strcspn(word, ", ");
        uint64_t asks = 0;
        for (size_t i = 0; i < COUNT_OF(questions); i++)
            if (strlen(questions[i].name) == length && !strncmp(word, questions[i].name, length))
                asks = questions[i].asks & most;
        if (!asks)
            return fail_privately(
                err, FAULT_USAGE, "--%s takes any of %s, not '%s'; %sthe other figures need --live",
                flag, questions_format(most).text, text,
                most & ASK_LIMIT ? "" : "for a limit, use octo-cmp ask instead; ");
        *set |= asks;
        word += length;
        if (!*word)
            return true;
    }
}

bool figures_parse(const char *flag, const char *text, uint64_t *opened, uint64_t *limits,
                   struct error *err)
{
    for (const char *word = text;; word++) {
        word += strspn(word, " ");
        struct span name = SPAN(word, strcspn(word, ", ")), prefix;
        bool limit =
            limits && name.size > 6 && !strncmp(word, "limit:", 6) && read_bytes(&name, 6, &prefix);
        if (limits && !limit && span_equal_var(name, span_of_text("limit"))) {
            limit = true;
            name = span_of_text("sum");
        }
        if (figure_find(name) == FIGURES)
            return fail_privately(err, FAULT_USAGE, "with --live, --%s takes any of %s, not '%s'%s",
                                  flag, figures_format(ALL_FIGURES, limits ? ALL_FIGURES : 0).text,
                                  text, limits ? "" : "; for a limit, use octo-cmp ask instead");
        *(limit ? limits : opened) |= FIGURE_BIT(figure_find(name));
        word += strcspn(word, ", ");
        if (!*word)
            return true;
    }
}

struct questions_text figures_format(uint64_t opened, uint64_t limits)
{
    struct questions_text out = {""};
    char *end = out.text;
    FOR_EACH_FIGURE (figure, opened)
        end = stpcpy(stpcpy(end, *out.text ? "," : ""), figure_name(figure));
    FOR_EACH_FIGURE (figure, limits) {
        end = stpcpy(end, *out.text ? ",limit" : "limit");
        end = figure == FIGURE_SUM ? end : stpcpy(stpcpy(end, ":"), figure_name(figure));
    }
    return out;
}

struct questions_text questions_format(uint64_t asks)
{
    struct questions_text out = {""};
    size_t length = 0;
    for (size_t i = 0; i < COUNT_OF(questions); i++) {
        uint64_t part = asks & questions[i].asks;
        const char *kind = part == ASK_PUBLIC_LIMIT    ? "public "
                           : part == ASK_PRIVATE_LIMIT ? "private "
                                                       : "";
        if (part)
            length += (size_t)snprintf(out.text + length, sizeof out.text - length, "%s%s%s",
                                       length ? "," : "", kind, questions[i].name);
    }
    return out;
}
