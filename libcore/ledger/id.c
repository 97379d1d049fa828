/* Bringing an id to its normal form, and hashing that. */
#include "ledger/id.h"

#include <string.h>
#include <utf8proc.h>

#include "ledger/id_kinds.h"
#include "ledger/words/words.h"

static const char digits[] = "0123456789";

/* What is wrong with the characters of a sound text, if anything. */
static const char *character_problem(struct span text, enum unicode unicode)
{
    int32_t c = 0;
    for (size_t at = 0; at < text.size;) {
        if (text.data[at] >= ' ' && text.data[at] <= '~') {
            at++;
            continue;
        }
        at += (size_t)utf8proc_iterate(text.data + at, (utf8proc_ssize_t)(text.size - at), &c);
        utf8proc_category_t category = utf8proc_category(c);
        if (category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_ZL ||
            category == UTF8PROC_CATEGORY_ZP)
            return "holds a line break or another control character; remove it";
        if (unicode == UNICODE_INSTALLED)
            continue;
        /* Either way, another utf8proc could give its owner another tag. */
        if (!unicode_15_has(c))
            return "holds a character that Unicode 15.0 has not assigned; check the file's "
                   "--encoding";
        if (category == UTF8PROC_CATEGORY_CN)
            return "holds a character that this machine's utf8proc does not know; install utf8proc "
                   "2.8 or later";
    }
    return NULL;
}

static bool has_letter_or_digit(const char *text)
{
    for (int32_t c = 0; *text;) {
        text += utf8proc_iterate((const uint8_t *)text, -1, &c);
        if (!unicode_15_has(c) || strchr("LN", utf8proc_category_string(c)[0]))
            return true;
    }
    return false;
}

/* Like 1.10101e+17, 1,2e7 or 1e+05. With neither a mark nor a plus, 12e345 is an id. */
static bool is_scientific(const char *text)
{
    const char *at = text + strspn(text, digits);
    if (at == text)
        return false;
    bool has_mark = at == text + 1 && (*at == '.' || *at == ',');
    if (*at == '.' || *at == ',')
        at += 1 + strspn(at + 1, digits);
    if (*at++ != 'e')
        return false;
    bool has_plus = *at == '+';
    size_t exponent_size = strspn(at + has_plus, digits);
    return (has_mark || has_plus) && exponent_size && !at[has_plus + exponent_size];
}

/* Undoes what a number format does to an id that is all digits: 1,234,567.00 is 1234567. The last
 * mark starts a fraction if it occurs once and only zeros follow, unless it can be read as in the
 * dotted id 12.000. */
static void undo_number_format(char *text)
{
    size_t size = strspn(text, "0123456789.,'"), end = size;
    if (text[size])
        return;
    while (end && text[end - 1] == '0')
        end--;
    if (end >= 2 && end < size && (text[end - 1] == '.' || text[end - 1] == ',')) {
        size_t mark = end - 1;
        bool is_group = size - end == 3 && mark <= 3;
        if (!is_group && !memchr(text, text[mark], mark))
            text[mark] = 0;
    }
    text_remove(text, ",'");
}

static bool reject(struct span text, const char *problem, struct error *err)
{
    return fail_privately(err, FAULT_INPUT, "the id %s %s", text_quote(text).text, problem);
}

/* False if the rule is for phone numbers, and this is none. */
static bool apply_rule(char *normal, struct id_rule rule)
{
    if (rule.kind == IDS_EXACT)
        return true;
    undo_number_format(normal);
    if (rule.kind == IDS_PHONE)
        return id_make_international(normal, rule.calling_code);
    if (rule.kind == IDS_SEGMENTS) {
        id_trim_segments(normal);
        return true;
    }
    if (rule.kind == IDS_PLAIN)
        id_keep_plain(normal);
    text_remove(normal, "-.");
    size_t zeros = strspn(normal, "0");
    zeros -= zeros && !normal[zeros];
    if (zeros)
        memmove(normal, normal + zeros, strlen(normal + zeros) + 1);
    return true;
}

static bool parse(struct id *id, struct span text, struct id_rule rule, enum unicode unicode,
                  struct error *err)
{
    char folded[MAX_FOLDED_SIZE];
    text = text_trim(text);
    if (text.size > MAX_ID_SIZE)
        return fail_privately(err, FAULT_INPUT,
                              "the id %s is longer than %d bytes, which is the limit",
                              text_quote(text).text, MAX_ID_SIZE);
    if (!text_is_sound(text))
        return reject(text, "is not readable as text; " ENCODING_REMEDY, err);
    const char *problem = character_problem(text, unicode);
    if (problem)
        return reject(text, problem, err);
    if (!text_fold_under(folded, text, unicode) || strlen(folded) > MAX_NORMAL_ID_SIZE)
        return reject(
            text, "is too long once it is normalized, which spells out ligatures; use a shorter id",
            err);

    char *normal = text_unwrap(folded);
    text_remove(normal, " ");
    if (is_scientific(normal))
        return reject(text,
                      "was turned into a rounded number by a spreadsheet; export again from the "
                      "source, with this column formatted as text",
                      err);
    if (normal[0] == '#' && text_among(normal, CELL_ERROR_WORDS))
        return reject(text, "is a spreadsheet's error; correct its formula and export again", err);
    if (!apply_rule(normal, rule))
        return reject(text, "is not a phone number, as this consortium's ids are; correct it", err);
    if (!has_letter_or_digit(normal))
        return reject(text, "has no letter or digit; export again, with this column as text", err);

    *(char *)mempcpy(id->typed, text.data, text.size) = 0;
    if (rule.kind == IDS_EXACT)
        normal = id->typed;
    memcpy(id->normal, normal, strlen(normal) + 1);
    return true;
}

bool id_parse(struct id *id, struct span text, struct error *err)
{
    return id_parse_as(id, text, (struct id_rule){IDS_DEFAULT}, err);
}

bool id_parse_as(struct id *id, struct span text, struct id_rule rule, struct error *err)
{
    return parse(id, text, rule, UNICODE_15, err);
}

static bool is_ascii(struct span text)
{
    for (size_t i = 0; i < text.size; i++)
        TRY(text.data[i] < 0x80);
    return true;
}

static enum id_presence presence_of(const struct id *id, const struct stored_ids *stored)
{
    struct tag tag;
    id_tag(&tag, stored->directory_key, id);
    enum id_presence presence;
    stored->find(stored->context, &tag, 1, &presence);
    return presence;
}

bool id_parse_stored(struct id *id, struct span text, const struct stored_ids *stored,
                     struct error *err)
{
    struct id other;
    struct error ignored;
    bool valid = id_parse_as(id, text, stored ? stored->rule : (struct id_rule){IDS_DEFAULT}, err);
    if (!stored || stored->rule.kind != IDS_DEFAULT || is_ascii(text) ||
        !parse(&other, text, stored->rule, UNICODE_INSTALLED, &ignored) ||
        (valid && strcmp(id->normal, other.normal) == 0) ||
        presence_of(&other, stored) <= (valid ? presence_of(id, stored) : ID_ABSENT))
        return valid;
    *id = other;
    return true;
}

bool id_parse_registered(struct id *id, struct span text, struct id_rule rule, struct error *err)
{
    struct error ignored;
    return id_parse_as(id, text, rule, err) ||
           (rule.kind == IDS_DEFAULT && parse(id, text, rule, UNICODE_INSTALLED, &ignored));
}

void id_tag(struct tag *tag, const struct key *directory_key, const struct id *id)
{
    PRF(tag, directory_key, "directory-tag", span_of_text(id->normal));
}
