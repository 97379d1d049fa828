/* Recognising a stated scale. */
#include "ledger/cells/scale.h"

#include <string.h>

#include "ledger/cells/currency.h"
#include "ledger/words/words.h"

enum {
    MAX_POWER = 12
};

static bool is_currency(const char *word)
{
    struct currency currency;
    return currency_of_word(&currency, word, "") || text_among(word, OTHER_MONEY_WORDS);
}

/* In 万元 and 单位千円 the unit comes before the currency; in 万达 and 五万元以上 it is no unit. */
static struct stated_scale unspaced_scale(const struct token *token, bool is_caption)
{
    const char *word = token->text;
    bool priced = word_among(word, UNSPACED_UNIT_WORDS) && !word_among(word, THRESHOLD_WORDS);
    bool bare = strlen(word) <= strlen("万") || strcmp(word, "百万") == 0;
    bool introduced = is_caption || token->before == ':' || token->before == '(';
    return (struct stated_scale){priced || (bare && introduced) ? word_power(word) : 0, true};
}

/* '000, 000s, x1000 and "Units: 1000". */
static int power_of_digits(const struct words *words, size_t i, bool priced, bool is_caption)
{
    const char *text = word_at(words, i), *last = word_at(words, i - 1);
    const char *next = word_at(words, i + 1), before = words->tokens[i].before;
    bool one = text[0] == '1', times = text_among(last, IN_WORDS) || before == '*';
    int zeros = 0;
    for (const char *at = text + one; *at; at++)
        if (!strchr("0,.'", *at))
            return 0;
        else
            zeros += *at == '0';
    if (zeros < 3 || zeros > MAX_POWER || (i && words->tokens[i - 1].is_number))
        return 0;
    if (text_among(last, UNIT_WORDS) && (!*next || priced))
        return zeros;
    bool marked = one ? zeros == 3 && (times || (is_caption && (priced || before == '(')))
                      : zeros % 3 == 0 && (times || priced || is_caption || before == '\'' ||
                                           before == '(' || strcmp(next, "s") == 0);
    return marked ? zeros : 0;
}

static struct stated_scale scale_at(const struct words *words, size_t i, bool is_caption)
{
    const struct token *token = &words->tokens[i];
    const char *text = token->text, *last = word_at(words, i - 1), *next = word_at(words, i + 1);
    bool priced = is_currency(last) || is_currency(next);
    bool introduced = priced || text_among(last, IN_WORDS) || text_among(last, UNIT_WORDS);
    if (token->is_number)
        return (struct stated_scale){power_of_digits(words, i, priced, is_caption), true};
    if (is_unspaced(text))
        return unspaced_scale(token, is_caption);

    bool ends =
        !*next || token[1].before != ' ' || is_currency(next) || text_among(next, AFTER_UNIT_WORDS);
    int letter = text_among(text, SHORT_THOUSAND_WORDS)  ? 3
                 : text_among(text, SHORT_MILLION_WORDS) ? 6
                 : strcmp(text, "cr") == 0               ? 7
                                                         : 0;
    if (letter && ((introduced && ends) || (is_caption && i && *text == 'k' && !*next)))
        return (struct stated_scale){letter, true};
    int power = word_power(text);
    introduced |= token->before == '(' || token->before == '[' ||
                  (text_among(next, AFTER_UNIT_WORDS) && is_currency(word_at(words, i + 2)));
    bool namelike = text_among(text, NAMELIKE_WORDS);
    /* "Million Dollar Club" and "Koperasi Juta Rupiah" are names. */
    if (namelike && !is_caption && is_currency(next) && token->before == ' ' &&
        !is_currency(last) && !text_among(last, IN_WORDS) &&
        (i || (words->count > 2 && token[2].before == ' ')))
        return (struct stated_scale){0};
    if (ends ? is_caption || introduced : is_caption && !namelike)
        return (struct stated_scale){power, true};
    bool doubtful = (introduced || ends) && !namelike;
    return (struct stated_scale){doubtful ? power : 0, !i || token->before == ':'};
}

struct stated_scale scale_stated(struct span text, bool is_caption)
{
    struct stated_scale found = {0};
    struct words words;
    words_split(&words, text);
    for (size_t i = 0; i < words.count && !(found.power && found.sure); i++) {
        const struct token *token = &words.tokens[i];
        /* "Over 5 million" is a sum, and "Branch 000" a name; "2026 (thousands)" is neither. */
        bool in_sum = i && token[-1].is_number && (!token->before || token->before == ' ');
        bool in_name = token->before != '\'' && token->before != '(' &&
                       text_among(word_at(&words, i - 1), DESCRIPTIVE_WORDS) &&
                       !text_among(word_at(&words, i - 1), MONEY_WORDS);
        struct stated_scale scale = scale_at(&words, i, is_caption);
        found = scale.power && !in_sum && !in_name ? scale : found;
    }
    return found;
}

bool scale_parse(int *power, const char *text)
{
    char folded[MAX_FOLDED_SIZE];
    for (*power = -MAX_POWER; *power <= MAX_POWER; ++*power)
        if (strcmp(text, scale_format(*power).text) == 0)
            return true;
    return text_fold(folded, span_of_text(text)) && (*power = word_power(folded)) != 0;
}

struct quoted scale_format(int power)
{
    struct quoted out = {"1"};
    if (power >= 0) {
        memset(out.text + 1, '0', (size_t)power);
        return out;
    }
    memset(out.text, '0', (size_t)(1 - power));
    out.text[1] = '.';
    out.text[1 - power] = '1';
    return out;
}
