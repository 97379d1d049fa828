/* Trimming, folding and quoting text. */
#include "ledger/words/text.h"

#include <string.h>
#include <utf8proc.h>

enum {
    END_OF_FILE_MARK = 0x1A, /* DOS programs end a file with it */
    VOWEL_O_YAE = 0x11A7,
    REPLACEMENT = 0xFFFD
};

/* The size of the character at `at`, or 0 if it is not UTF-8. */
static size_t character_at(struct span text, size_t at, int32_t *c)
{
    *c = text.data[at];
    if (*c < 0x80)
        return 1;
    utf8proc_ssize_t size = utf8proc_iterate(text.data + at, (utf8proc_ssize_t)(text.size - at), c);
    return size > 0 ? (size_t)size : 0;
}

static bool is_space(int32_t c)
{
    if (c < 0x80)
        return c == ' ' || (c >= '\t' && c <= '\r');
    return utf8proc_category_string(c)[0] == 'Z' && unicode_15_has(c);
}

static bool is_blank(int32_t c)
{
    return is_space(c) || c == END_OF_FILE_MARK ||
           (c >= 0x80 && utf8proc_get_property(c)->ignorable && unicode_15_has(c));
}

static bool is_visible_ascii(uint8_t c)
{
    return c > ' ' && c < 0x80;
}

struct span text_trim(struct span text)
{
    int32_t c;
    if (!text.size ||
        (is_visible_ascii(text.data[0]) && is_visible_ascii(text.data[text.size - 1])))
        return text;
    for (size_t size; text.size && (size = character_at(text, 0, &c)) && is_blank(c);)
        text = SPAN(text.data + size, text.size - size);
    while (text.size) {
        size_t last = text.size - 1;
        while (last && text.size - last < 4 && (text.data[last] & 0xC0) == 0x80)
            last--;
        if (character_at(text, last, &c) != text.size - last || !is_blank(c))
            break;
        text.size = last;
    }
    return text;
}

struct span text_front(struct span text, size_t size)
{
    while (size && size < text.size && (text.data[size] & 0xC0) == 0x80)
        size--;
    return SPAN(text.data, size < text.size ? size : text.size);
}

bool text_is_sound(struct span text)
{
    int32_t c;
    for (size_t at = 0, size; at < text.size; at += size)
        if (!(size = character_at(text, at, &c)) || c == REPLACEMENT)
            return false;
    return true;
}

/* Unicode promises that each script's digits are ten in a row, starting with zero. */
static int32_t digit_value(int32_t digit)
{
    int32_t first = digit;
    while (utf8proc_category(first - 1) == UTF8PROC_CATEGORY_ND)
        first--;
    return (digit - first) % 10;
}

static int32_t plain_character(int32_t c)
{
    switch (c) {
    case 0x2212: /* minus sign */
    case 0x30FC: /* the long vowel mark, which is what the hyphen key gives in Japanese input */
        return '-';
    case 0x066B: /* Arabic decimal separator */
    case 0x3002: /* ideographic full stop */
        return '.';
    case 0x02BC: /* modifier letter apostrophe */
    case 0x066C: /* Arabic thousands separator */
    case 0x2018: /* single quotation marks */
    case 0x2019:
        return '\'';
    default:
        break;
    }
    if (utf8proc_category(c) == UTF8PROC_CATEGORY_ND)
        return '0' + digit_value(c);
    if (utf8proc_category(c) == UTF8PROC_CATEGORY_PD)
        return '-';
    return is_space(c) ? ' ' : c;
}

static bool is_open_syllable(int32_t c)
{
    return c >= 0xAC00 && c <= 0xD7A3 && (c - 0xAC00) % 28 == 0;
}

/* After a Hangul syllable with no final consonant, older versions of utf8proc swallow U+11A7 and
 * newer ones keep it. So the library is never shown one: the rule drops it there, as the older ones
 * do. */
static utf8proc_ssize_t compose(int32_t *characters, utf8proc_ssize_t count,
                                utf8proc_option_t options, enum unicode unicode)
{
    utf8proc_ssize_t start = 0, end = 0; /* of the run that is still to be composed */
    for (utf8proc_ssize_t i = 0; i < count; i++) {
        if (characters[i] != VOWEL_O_YAE) {
            characters[end++] = characters[i];
            continue;
        }
        end = start + utf8proc_normalize_utf32(characters + start, end - start, options);
        if (unicode == UNICODE_15 && end && is_open_syllable(characters[end - 1]))
            continue;
        characters[end++] = VOWEL_O_YAE;
        start = end;
    }
    return start + utf8proc_normalize_utf32(characters + start, end - start, options);
}

static bool fold_unicode(char folded[MAX_FOLDED_SIZE], struct span text, enum unicode unicode)
{
    const utf8proc_option_t options =
        UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE;
    int32_t characters[MAX_FOLDED_SIZE];
    utf8proc_ssize_t count = utf8proc_decompose(text.data, (utf8proc_ssize_t)text.size, characters,
                                                MAX_FOLDED_SIZE, options);
    if (count < 0 || count > MAX_FOLDED_SIZE)
        return false;
    count = compose(characters, count, options, unicode);

    size_t size = 0;
    for (utf8proc_ssize_t i = 0; i < count; i++) {
        if (characters[i] == 0 || size + 4 >= MAX_FOLDED_SIZE)
            return false;
        size +=
            (size_t)utf8proc_encode_char(plain_character(characters[i]), (uint8_t *)folded + size);
    }
    folded[size] = 0;
    return true;
}

bool text_fold(char folded[MAX_FOLDED_SIZE], struct span text)
{
    return text_fold_under(folded, text, UNICODE_15);
}

bool text_fold_under(char folded[MAX_FOLDED_SIZE], struct span text, enum unicode unicode)
{
    text = text_trim(text);
    if (text.size >= MAX_FOLDED_SIZE)
        return false;
    for (size_t i = 0; i < text.size; i++) {
        int c = text.data[i];
        if (c < ' ' || c >= 0x80)
            return fold_unicode(folded, text, unicode);
        folded[i] = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    }
    folded[text.size] = 0;
    return true;
}

char *text_unwrap(char *folded)
{
    size_t size = strlen(folded);
    if (size >= 3 && folded[0] == '=' && folded[1] == '"' && folded[size - 1] == '"') {
        folded[size - 1] = 0;
        folded += 2;
    }
    while (*folded == '\'' || *folded == '`' || *folded == ' ')
        folded++;
    return folded;
}

void text_remove(char *text, const char *characters)
{
    char *out = text + strcspn(text, characters);
    for (const char *in = out; *in; in++)
        if (!strchr(characters, *in))
            *out++ = *in;
    *out = 0;
}

bool text_among(const char *word, const char *list)
{
    size_t size = strlen(word);
    for (const char *at = list; size && (at = strstr(at, word)); at++)
        if ((at == list || at[-1] == '|') && (at[size] == '|' || !at[size]))
            return !strchr(word, '|');
    return false;
}

struct quoted text_quote(struct span text)
{
    struct quoted quoted = {"\""};
    char *out = quoted.text + 1;
    size_t at = 0;
    text = text_trim(text);
    while (at < text.size && at < MAX_QUOTED_SIZE) {
        int32_t c;
        size_t size = character_at(text, at, &c);
        out = size && c ? mempcpy(out, text.data + at, size) : stpcpy(out, "?");
        at += size ? size : 1;
    }
    stpcpy(out, at < text.size ? "...\"" : "\"");
    return quoted;
}
