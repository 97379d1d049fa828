/* Recognising the signs and codes of currencies. */
#include "ledger/cells/currency.h"

#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "ledger/words/words.h"

static bool set_codes(struct currency *currency, const char *codes)
{
    size_t size = strnlen(codes, sizeof currency->codes - 1);
    for (size_t i = 0; i < size; i++)
        currency->codes[i] = (char)(codes[i] >= 'a' ? codes[i] - 'a' + 'A' : codes[i]);
    currency->codes[size] = 0;
    return true;
}

static bool find_mark(struct currency *currency, const char *mark, const char *local)
{
    if (!*mark || strcasecmp(mark, local) == 0 || text_among(mark, ISO_WORDS))
        return set_codes(currency, mark);
    const char *codes = word_codes(mark);
    return codes && set_codes(currency, codes);
}

bool currency_find(struct currency *currency, const char *mark, const char *local)
{
    if (find_mark(currency, mark, local))
        return true;
    /* Any abbreviation may end with a dot. */
    char stem[16];
    size_t size = strlen(mark) - 1;
    if (size < 2 || size >= sizeof stem || mark[size] != '.')
        return false;
    *(char *)mempcpy(stem, mark, size) = 0;
    return find_mark(currency, stem, local);
}

bool currency_of_cell(struct currency *currency, struct span cell, const char *local)
{
    char folded[MAX_FOLDED_SIZE];
    if (!text_fold(folded, cell) || !folded[0] || !currency_find(currency, folded, local))
        return false;
    currency_settle(currency, local);
    return true;
}

bool currency_of_word(struct currency *currency, const char *word, const char *local)
{
    const char *mark = text_among(word, DOLLAR_WORDS)     ? "$"
                       : text_among(word, POUND_WORDS)    ? "£"
                       : text_among(word, SHILLING_WORDS) ? "sh"
                                                          : word;
    return *word && !text_among(word, WORDLIKE_WORDS) && currency_find(currency, mark, local);
}

bool currency_of_name(struct currency *currency, struct span cell, const char *local)
{
    struct words words;
    if (currency_of_cell(currency, cell, local))
        return true;
    words_split(&words, cell);
    const char *last = word_at(&words, words.count - 1);
    return strlen(last) > 3 && currency_of_word(currency, last, local);
}

void currency_settle(struct currency *currency, const char *local)
{
    if (strlen(local) == 3 && strstr(currency->codes, local))
        set_codes(currency, local);
    else if (strcmp(currency->codes, DOLLARS) == 0)
        set_codes(currency, "USD");
}

bool currency_narrow(struct currency *currency, const struct currency *other)
{
    if (!other->codes[0])
        return true;
    if (currency->codes[0] && !strstr(currency->codes, other->codes))
        return strstr(other->codes, currency->codes) != NULL;
    *currency = *other;
    return true;
}
