/* Reading words and numbers. */
#include "base/words.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"

static const char spaces[] = " \t\r\n", digits[] = "0123456789";

bool words_ended(const char *text)
{
    return !text[strspn(text, spaces)];
}

bool take_word(const char **text, char *word, size_t size)
{
    const char *start = *text + strspn(*text, spaces);
    size_t length = strcspn(start, spaces);
    if (!length || length >= size)
        return false;
    memcpy(word, start, length);
    word[length] = '\0';
    *text = start + length;
    return true;
}

bool take_number(const char **text, uint64_t *number)
{
    char word[19];
    if (!take_word(text, word, sizeof word) || word[strspn(word, digits)])
        return false;
    *number = strtoull(word, NULL, 10);
    return true;
}

bool take_time(const char **text, uint64_t *time)
{
    char word[19];
    if (!take_word(text, word, sizeof word))
        return false;
    size_t whole = strspn(word, digits);
    const char *fraction = word + whole + (word[whole] == '.');
    size_t decimals = strspn(fraction, digits);
    if (!whole || whole > 11 || decimals > 6 || fraction[decimals])
        return false;
    *time = strtoull(word, NULL, 10) * SECOND;
    for (uint64_t unit = SECOND / 10; *fraction; unit /= 10)
        *time += unit * (uint64_t)(*fraction++ - '0');
    return true;
}
