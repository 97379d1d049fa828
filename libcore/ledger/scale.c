/* Recognising a stated scale. */
#include "ledger/scale.h"

#include <string.h>

#include "ledger/currency.h"
#include "ledger/words.h"

enum {
    MAX_POWER = 12
};

/* Where one item contains another, it comes first. */
static const struct {
    const char *words;
    int power;
} units[] = {
    {"billion|billions|bn|mrd|milliarden|milliards|miliar|milyar|млрд|tỷ|十亿", 9},
    {"亿|億|억", 8},
    {"crore|crores|करोड़|千万", 7},
    {"million|millions|mn|mln|mio|millionen|millones|milhões|milioni|miljoen|miljoenen|milyon|juta|"
     "jutaan|triệu|млн|миллионах|مليون|ملايين|بالملايين|میلیون|百万|百萬|백만|ล้าน",
     6},
    {"lakh|lakhs|lac|lacs|लाख", 5},
    {"万|萬|만원", 4},
    {"thousand|thousands|tsd|tausend|tausende|milliers|miles|milhares|migliaia|duizend|duizenden|"
     "tusen|tusental|tusinde|tkr|tys|tysiącach|tis|tisících|ezer|ribu|ribuan|nghìn|ngàn|тыс|тис|"
     "тысячах|χιλιάδες|ألف|آلاف|بالآلاف|بالألف|هزار|हजार|千|仟|천원|พันบาท",
     3},
    {"cents|centavos|centimes|pence|paise|kobo|kopecks|копейках", -2},
};

static const char prepositions[] = "in|en|em|im|i|v|w|în|dalam|в|у|σε|في|به|x|unit|units|of";

static int power_of(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (word_among(word, units[i].words))
            return units[i].power;
    return 0;
}

/* A few currencies' codes, such as ALL and TOP, are words too. */
static bool is_currency(const char *word)
{
    struct currency currency;
    return *word && !text_among(word, "all|top|try|cup|r") &&
           (currency_find(&currency, word, "") ||
            text_among(word, "dollars|rupees|pounds|shillings|pesos|reais|rupiah|naira|francs|"
                             "рублей|euros"));
}

/* In 万元 and 单位千円 the unit comes before the currency; in 万达 and 五万元以上 it is no unit. */
static struct stated_scale unspaced_scale(const char *word, bool is_caption)
{
    static const char endings[] =
        "万元|萬元|千元|仟元|亿元|億元|万円|千円|億円|美元|港元|천원|만원|억원|บาท";
    int power = power_of(word);
    bool is_sum = word_among(word, "以上|以下|以内|超过|户");
    bool alone = strlen(word) <= strlen("百万") && text_among(word, "万|萬|千|百万|亿|億");
    return (struct stated_scale){
        power && !is_sum && (alone || word_among(word, endings)) ? power : 0, is_caption || !alone};
}

/* '000, 000s, x1000, TEUR and $m. */
static int short_power(const struct words *words, size_t i, bool is_caption)
{
    const struct token *token = &words->tokens[i];
    const char *text = token->text, *last = i ? token[-1].text : "";
    const char *next = i + 1 < words->count ? token[1].text : "";
    bool priced = is_currency(last) || is_currency(next);
    if (text_among(text, "000|000,000|000'000"))
        return (i && token[-1].is_number) || (!token->before && !priced && strcmp(last, "x") != 0)
                   ? 0
               : text[3] ? 6
                         : 3;
    if (text_among(last, "unit|units|scale|einheit|unidad|unité") && (!*next || priced) &&
        text[0] == '1' && !text[1 + strspn(text + 1, "0,.'")]) {
        int zeros = 0;
        for (const char *at = text; *at; at++)
            zeros += *at == '0';
        return zeros >= 3 && zeros <= MAX_POWER ? zeros : 0;
    }
    if (text_among(text, "1000|1,000|1.000|1'000"))
        return text_among(last, "x|in|en") || token->before == '*' ||
                       (is_caption && (priced || token->before == '('))
                   ? 3
                   : 0;
    if (text_among(text, "k|t|mil|bin|m|mm|cr") && (priced || text_among(last, "in|en|em")))
        return text[0] == 'c' ? 7 : text_among(text, "m|mm") ? 6 : 3;
    if (strlen(text) == 4 && strchr("ktm", text[0]) &&
        text_among(text + 1, "eur|usd|chf|gbp|sek|nok|dkk|pln|czk"))
        return text[0] == 'm' ? 6 : 3;
    return is_caption && i && strcmp(text, "k") == 0 && !*next ? 3 : 0;
}

struct stated_scale scale_stated(struct span text, bool is_caption)
{
    struct stated_scale found = {0};
    struct words words;
    words_split(&words, text);
    for (size_t i = 0; i < words.count && !found.sure; i++) {
        const struct token *token = &words.tokens[i];
        const char *last = i ? token[-1].text : "";
        const char *next = i + 1 < words.count ? token[1].text : "";
        /* "Loans over 5 million" states a sum, but "Loans 2026 (thousands)" does not. */
        if (i && token[-1].is_number && (!token->before || token->before == ' '))
            continue;
        struct stated_scale scale = {short_power(&words, i, is_caption), true};
        if (is_unspaced(token->text)) {
            scale = unspaced_scale(token->text, is_caption);
            scale.sure |= token->before == ':' || token->before == '(';
        } else if (!scale.power) {
            bool ends = !*next || token[1].before != ' ' || is_currency(next) ||
                        text_among(next, "of|de|di|d|unless|except");
            bool of_currency = i + 2 < words.count && is_currency(token[2].text);
            scale.power = (ends && (i || of_currency || is_currency(next) || !*next)) || is_caption
                              ? power_of(token->text)
                              : 0;
            scale.sure = is_caption || text_among(last, prepositions) || is_currency(last) ||
                         is_currency(next) || !i || (token->before && strchr("([:", token->before));
            if (!scale.power && text_among(last, prepositions))
                scale = (struct stated_scale){power_of(token->text), false};
        }
        found = scale.power ? scale : found;
    }
    return found;
}

bool scale_parse(int *power, const char *text)
{
    char folded[MAX_FOLDED_SIZE];
    for (*power = -MAX_POWER; *power <= MAX_POWER; ++*power)
        if (strcmp(text, scale_format(*power).text) == 0)
            return true;
    return text_fold(folded, span_of_text(text)) && (*power = power_of(folded)) != 0;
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
