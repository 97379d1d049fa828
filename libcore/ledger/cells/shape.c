/* Telling the shape of an id. */
#include "ledger/cells/shape.h"

#include <ctype.h>
#include <string.h>

#include "base/error.h"
#include "ledger/words/words.h"

enum {
    SPREADSHEET_DIGITS = 15, /* it keeps no more of a number */
    LEAST_NINES = 6,         /* a small lender's count of members passes 99999, but seldom this */
    LEAST_REPEATS = 8,       /* of any other digit: the length of a national id */
    NEARBY_DIGITS = 3,       /* ids that differ only in so many last digits are neighbours */
    LEAST_PART = 3,          /* characters in each of two ids; a branch's suffix has fewer */
    LEAST_LONG_PART = 7,     /* no id is written in groups as long as this */
};

static const char digits[] = "0123456789";

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c & 0xC0) == 0xC0;
}

/* Fills in the length and the letters. Returns how many digits there are. */
static size_t measure(struct shape *shape, const char *text, size_t size)
{
    size_t length = 0, figures = 0, letters = 0;
    for (size_t i = 0; i < size; i++) {
        if (is_digit(text[i]))
            figures++;
        else if (is_letter(text[i]))
            letters = figures ? MIXED_LETTERS : letters + 1;
        else
            continue;
        length++;
    }
    shape->length = (uint8_t)(length < SHAPE_LENGTHS ? length : SHAPE_LENGTHS - 1);
    shape->letters = (uint8_t)(letters < MIXED_LETTERS ? letters : MIXED_LETTERS);
    return figures;
}

/* How often the first character comes in a row. */
static size_t repeats_of(const char *text)
{
    size_t count = 0;
    while (text[count] && text[count] == text[0])
        count++;
    return count;
}

static bool is_placeholder(const char *text, struct shape shape)
{
    return !text[strspn(text, "0 -./,")] ||
           (shape.length >= LEAST_REPEATS && !text[repeats_of(text)]) ||
           (shape.length >= LEAST_NINES && !text[strspn(text, "9 -./,")]);
}

static bool is_masked(const char *text, size_t figures)
{
    const char *star = strchr(text, '*');
    bool inside = star && star > text && star[-1] != ' ' && star[strspn(star, "*")];
    if (inside || (star && star[1] == '*' && figures))
        return true;
    if (strstr(text, "•") || strstr(text, "●") || strstr(text, "××"))
        return true;
    /* Random codes hold an xxx now and then, but among other letters. */
    const char *cross = strstr(text, "xxx");
    return (figures && (strstr(text, "##") || strstr(text, "??") || strstr(text, "..."))) ||
           (cross && (strstr(text, "xxxxx") || !text[strspn(text, "0123456789x -./+()")]));
}

/* Whether the text is two or more codes. If only their lengths suggest it, it sets `part`. */
static bool is_joint(struct shape *shape, const char *text)
{
    static const char joiners[] = " ,/;&|+\n";
    bool joined = strpbrk(text + 1, ";&|+\n") != NULL, after_word = false;
    size_t parts = 0, least = SHAPE_LENGTHS, most = 0;
    for (const char *at = text; *(at += strspn(at, joiners));) {
        struct shape part;
        size_t size = strcspn(at, joiners);
        after_word = !measure(&part, at, size);
        at += size;
        TRY(parts || !after_word);
        joined |= after_word && part.length; /* and, und, y */
        if (after_word)
            continue;
        parts++;
        least = part.length < least ? part.length : least;
        most = part.length > most ? part.length : most;
    }
    TRY(parts >= 2 && least >= LEAST_PART && !after_word);
    bool listed = strstr(text, " / ") || strstr(text, ", ") || least >= LEAST_LONG_PART;
    if (least == most && least > LEAST_PART)
        shape->part = (uint8_t)least;
    return (joined && most <= 2 * least) || (listed && most <= least + 1);
}

/* Whether a word stands apart from the digits. Short capitals, as in DNI 123, are a prefix. */
static bool has_word(struct span id, size_t *count)
{
    struct words words;
    bool found = false, capitals = true;
    for (size_t i = 0; i < id.size; i++)
        capitals &= id.data[i] < 'a';
    words_split(&words, id);
    *count = words.count;
    for (const struct token *word = words.tokens; word < words.tokens + words.count; word++) {
        struct shape size;
        measure(&size, word->text, strlen(word->text));
        bool last = word + 1 == words.tokens + words.count;
        bool apart = word->before && (last || word[1].before) &&
                     (memchr(id.data, ' ', id.size) || memchr(id.data, '(', id.size));
        if (!word->is_number && is_unspaced(word->text))
            found |= size.length >= 2 || (word == words.tokens && words.count >= 3 &&
                                          is_unspaced(words.tokens[2].text));
        else if (!word->is_number)
            found |= apart && size.length >= (capitals ? 5 : 3);
    }
    return found;
}

/* A group's name and size, as in "North (2)". After a long number, it is a check digit. */
static bool is_heading(const char *text)
{
    const char *bracket = strstr(text, " (");
    struct shape name;
    TRY(bracket && is_digit(bracket[2]) &&
        strcmp(bracket + 2 + strspn(bracket + 2, digits), ")") == 0);
    return measure(&name, text, (size_t)(bracket - text)) < 6;
}

static enum shape_kind kind_of(struct shape *shape, char *text, struct span id)
{
    size_t size = strlen(text), figures = measure(shape, text, size), tokens = 1, plain = 0;
    while (isalnum((uint8_t)text[plain]) && !(text[plain] & 0x80))
        plain++;
    if ((figures && is_placeholder(text, *shape)) || text_among(text, PLACEHOLDER_WORDS))
        return SHAPE_PLACEHOLDER;
    if (plain == size && !strstr(text, "xxx"))
        return figures ? SHAPE_CODE : SHAPE_WORD;
    if (is_masked(text, figures))
        return SHAPE_MASKED;
    if (strchr(text, '@') && strchr(text, '@') != strrchr(text, '@'))
        return SHAPE_JOINT;
    if (strchr(text, '@') && !strchr(text, ' '))
        return SHAPE_ADDRESS;
    if (is_heading(text))
        return SHAPE_SENTENCE;
    /* 10-11-12 and 8-12-2015 are more likely ids. */
    if (text_is_date(SPAN(text, size)) &&
        (strchr(text, '-') ? text[4] == '-' && size >= 10 : strchr(text, '/') || size >= 10))
        return SHAPE_DATE;
    for (char *comma; (comma = strstr(text, "、"));)
        memset(comma, ';', strlen("、"));
    if (figures && is_joint(shape, text))
        return SHAPE_JOINT;
    if (size > 2 * LEAST_PART + 1 && size % 2 && strcspn(text, "-") == size / 2 &&
        shape->length == size - 1 && text[0] == text[size / 2 + 1])
        shape->part = (uint8_t)(size / 2); /* as in 1002-1003 */
    if (figures == shape->length)
        return SHAPE_CODE;
    bool colon = strstr(text, ": ") || text[size - 1] == ':', word = has_word(id, &tokens);
    if (colon || (figures && word))
        return SHAPE_SENTENCE;
    return figures ? SHAPE_CODE : tokens > 1 && strchr(text, ' ') ? SHAPE_NAME : SHAPE_WORD;
}

/* The usual case, and much quicker: a few capitals, then digits that are no placeholder. */
static bool take_plain_code(struct shape *shape, struct span id)
{
    size_t letters = 0;
    bool ordinary = false;
    while (letters < id.size && id.data[letters] >= 'A' && id.data[letters] < 'X')
        letters++;
    for (size_t i = letters; i < id.size; i++) {
        TRY(is_digit(id.data[i]));
        ordinary |= id.data[i] != '0' && id.data[i] != '9' &&
                    (id.data[i] != id.data[0] || id.size < LEAST_REPEATS);
    }
    TRY(ordinary && letters < MIXED_LETTERS && id.size < SHAPE_LENGTHS);
    *shape = (struct shape){SHAPE_CODE, (uint8_t)id.size, (uint8_t)letters};
    return true;
}

struct shape shape_of(struct span id)
{
    char folded[MAX_FOLDED_SIZE];
    struct shape shape = {SHAPE_SENTENCE};
    if (take_plain_code(&shape, id))
        return shape;
    if (text_fold(folded, id))
        shape.kind = (uint8_t)kind_of(&shape, text_unwrap(folded), id);
    return shape;
}

struct shape shape_of_phone(const char *normal, const char *calling_code)
{
    struct shape shape = {SHAPE_CODE, (uint8_t)strlen(normal)};
    if (strncmp(normal, calling_code, strlen(calling_code)) != 0) {
        shape.letters = MIXED_LETTERS;
        return shape;
    }
    const char *national = normal + strlen(calling_code);
    if (!national[repeats_of(national)] || !national[1 + strspn(national + 1, "0")])
        shape.kind = SHAPE_PLACEHOLDER;
    return shape;
}

uint64_t shape_count(struct shape_counts *counts, struct shape shape, const char *normal,
                     uint64_t line)
{
    counts->kinds[shape.kind]++;
    if (shape.kind != SHAPE_CODE)
        return counts->kinds[shape.kind];
    size_t figures = strspn(normal, digits), nines = strspn(normal, "9");
    counts->counts_from_zero |= strcmp(normal, "1") == 0;
    counts->counts_to_nines |= nines + 1 >= LEAST_NINES && strcmp(normal + nines, "8") == 0;
    if (figures >= LEAST_REPEATS && repeats_of(normal) + NEARBY_DIGITS >= figures)
        counts->nears_repeats[normal[0] - '0'] = true;
    if (figures > SPREADSHEET_DIGITS && !normal[figures]) {
        counts->long_numbers++;
        if (strspn(normal + SPREADSHEET_DIGITS, "0") == figures - SPREADSHEET_DIGITS &&
            !counts->zeroed++)
            counts->zeroed_line = line;
    }
    return ++counts->codes[shape.letters][shape.length];
}
