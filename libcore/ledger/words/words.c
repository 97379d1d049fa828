/* Splitting text into words and numbers, and looking them up. */
#include "ledger/words/words.h"

#include <string.h>
#include <utf8proc.h>

#include "base/error.h"

#define WORDS(list, items) const char list##_WORDS[] = items;
#include "ledger/words/words.def"

int word_power(const char *word)
{
#define UNIT(power, items)       \
    if (word_among(word, items)) \
        return power;
#include "ledger/words/words.def"
    return 0;
}

unsigned word_payments(const char *word)
{
#define PERIOD(times, items)     \
    if (word_among(word, items)) \
        return times;
#include "ledger/words/words.def"
    return 0;
}

const char *word_codes(const char *word)
{
#define SIGN(codes, items)       \
    if (text_among(word, items)) \
        return codes;
#include "ledger/words/words.def"
    return NULL;
}

static size_t letter_size(const char *at)
{
    int32_t c;
    if (!(*at & 0x80))
        return *at >= 'a' && *at <= 'z';
    size_t size = (size_t)utf8proc_iterate((const uint8_t *)at, -1, &c);
    return c && strchr("LM", utf8proc_category_string(c)[0]) ? size : 0;
}

/* 0 if no token starts here. */
static size_t token_size(const char *start)
{
    const char *at = start;
    int32_t c;
    while (is_digit(*at) || (at > start && *at && strchr(".,'/:-", *at) && is_digit(at[1])))
        at++;
    if (at == start)
        while (letter_size(at))
            at += letter_size(at);
    if (at > start)
        return (size_t)(at - start);
    size_t size = (size_t)utf8proc_iterate((const uint8_t *)at, -1, &c);
    return utf8proc_category(c) == UTF8PROC_CATEGORY_SC ? size : 0;
}

void words_split(struct words *words, struct span text)
{
    char folded[MAX_FOLDED_SIZE], *out = words->store, before = ' ';
    words->count = 0;
    if (!text_fold(folded, text))
        return;
    for (const char *at = folded; *at && words->count < MAX_TOKENS;) {
        size_t size = token_size(at);
        if (size) {
            words->tokens[words->count++] = (struct token){out, before, is_digit(*at)};
            out = mempcpy(out, at, size);
            *out++ = 0;
            before = 0;
            at += size;
            continue;
        }
        if (*at != ' ' || !before)
            before = (char)(*at & 0x80 ? '(' : *at); /* other scripts' signs are mostly brackets */
        for (at++; (*at & 0xC0) == 0x80;)
            at++;
    }
}

bool is_unspaced(const char *text)
{
    uint8_t first = (uint8_t)text[0];
    return first >= 0xE3 || (first == 0xE0 && (uint8_t)text[1] >= 0xB8);
}

static bool holds_item(const char *text, const char *list, bool unspaced)
{
    for (const char *item = list; *item;) {
        size_t size = strcspn(item, "|");
        if (is_unspaced(item) == unspaced && memmem(text, strlen(text), item, size))
            return true;
        item += size + (item[size] != 0);
    }
    return false;
}

bool text_holds(const char *text, const char *list)
{
    return holds_item(text, list, false);
}

bool word_among(const char *word, const char *list)
{
    return is_unspaced(word) ? holds_item(word, list, true) : text_among(word, list);
}

bool words_mention(const struct words *words, const char *list)
{
    for (size_t i = 0; i < words->count; i++)
        if (word_among(words->tokens[i].text, list))
            return true;
    return false;
}

bool text_mentions(struct span text, const char *list)
{
    struct words words;
    words_split(&words, text);
    return words_mention(&words, list);
}

static bool is_day_and_month(unsigned a, unsigned b)
{
    return a && b && a <= 31 && b <= 31 && (a <= 12 || b <= 12);
}

bool text_is_date(struct span text)
{
    unsigned parts[3] = {0};
    size_t sizes[3] = {0}, at = 0;
    uint8_t separator = 0;
    for (size_t i = 0; i < 3; i++) {
        for (; at < text.size && is_digit(text.data[at]) && sizes[i] < 5; at++, sizes[i]++)
            parts[i] = 10 * parts[i] + (unsigned)(text.data[at] - '0');
        if (i == 2)
            break;
        TRY(at < text.size && (i ? text.data[at] == separator : text.data[at] != 0));
        separator = text.data[at++];
        TRY(strchr("-./", separator));
    }
    TRY(at == text.size || strchr(" Tt", text.data[at]));
    if (sizes[0] == 4)
        return parts[0] >= 1300 && parts[0] < 2600 && is_day_and_month(parts[1], parts[2]);
    return sizes[0] <= 2 && is_day_and_month(parts[0], parts[1]) &&
           (sizes[2] == 2 || (sizes[2] == 4 && parts[2] >= 1900 && parts[2] < 2100));
}
