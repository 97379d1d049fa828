/* Recognising the words that mark totals, periods and notes. */
#include "ledger/cells/label.h"

#include <string.h>

#include "base/error.h"
#include "ledger/words/words.h"

enum {
    MAX_LABEL_SIZE = 80,         /* a longer cell is a note */
    MAX_MARK_SIZE = 16,          /* of a ditto mark or a word for nothing */
    FIRST_EAST_ASIAN_BYTE = 0xE3 /* in UTF-8 */
};

enum total_label label_of_total(struct span cell)
{
    char folded[MAX_FOLDED_SIZE];
    struct words words;
    /* SUM-001 and TOTAL7 are ids; a label has a digit only among other words. */
    if (!cell.size || cell.size > MAX_LABEL_SIZE ||
        (is_digit(cell.data[cell.size - 1]) && !memchr(cell.data, ' ', cell.size) &&
         cell.data[0] < 0x80) ||
        !text_fold(folded, cell))
        return NO_LABEL;
    if (!folded[strspn(folded, "*")])
        return MENTIONS_TOTAL;
    if ((uint8_t)folded[0] >= FIRST_EAST_ASIAN_BYTE)
        text_remove(folded, " "); /* a label is often spread over its cell, as in "合 计" */
    words_split(&words, span_of_text(folded));
    if (!words_mention(&words, TOTAL_WORDS) && !words_mention(&words, SUBTOTAL_WORDS))
        return NO_LABEL;

    size_t totals = 0, count = 0;
    bool sure = strchr(folded, ':') || strchr(folded, '*');
    for (; count < words.count; count++) {
        const char *word = words.tokens[count].text, before = words.tokens[count].before;
        if (count && (before == '(' || before == ':'))
            break;
        if (totals && text_among(word, FOR_WORDS))
            return SURE_LABEL;
        sure |= count || text_among(word, SUBTOTAL_WORDS);
        if (text_among(word, TOTAL_WORDS) || text_among(word, SUBTOTAL_WORDS))
            totals++;
        else if (!text_among(word, QUALIFIER_WORDS))
            return MENTIONS_TOTAL;
    }
    return !totals ? MENTIONS_TOTAL : sure ? SURE_LABEL : WORD_FOR_TOTAL;
}

bool label_is_carry(struct span cell)
{
    struct words words;
    size_t found = 0;
    TRY(cell.size >= 3 && cell.size <= MAX_LABEL_SIZE && !is_digit(cell.data[0]));
    words_split(&words, cell);
    for (size_t i = 0; i < words.count; i++) {
        const char *word = word_at(&words, i);
        bool pair =
            text_among(word_at(&words, i + 1), CARRY_WORDS) && text_among(word, CARRIED_WORDS);
        i += pair;
        if (pair || word_among(word, CARRY_ALONE_WORDS))
            found++;
        else /* it may go on, as in "from page 1" */
            TRY(text_among(word, QUALIFIER_WORDS) || text_among(word, TOTAL_WORDS) ||
                strlen(word) == 1 || (found && words_mention(&words, PAGE_WORDS)));
    }
    return found;
}

/* Whether the cell has one of the first words, and otherwise only the second or numbers. */
static bool is_made_of(struct span cell, const char *needed, const char *allowed)
{
    struct words words;
    words_split(&words, cell);
    for (const struct token *word = words.tokens; word < words.tokens + words.count; word++)
        TRY(word->is_number || word_among(word->text, needed) || word_among(word->text, allowed));
    return words_mention(&words, needed);
}

bool label_is_closed(struct span cell)
{
    return is_made_of(cell, CLOSED_WORDS, BESIDE_CLOSED_WORDS);
}

bool label_is_loan_number(struct span cell)
{
    return is_made_of(cell, LOAN_WORDS, NUMBER_WORDS) || text_mentions(cell, LOAN_NUMBER_WORDS);
}

/* Of the words from `first` up to `end`, run together. */
static unsigned payments_of(const struct words *words, size_t first, size_t end)
{
    char joined[sizeof words->store], *out = joined;
    *out = 0;
    for (size_t i = first; i < end; i++)
        out = stpcpy(out, word_at(words, i));
    return word_payments(joined);
}

unsigned label_payments(struct span cell)
{
    struct words words;
    size_t first = 0;
    words_split(&words, cell);
    while (text_among(word_at(&words, first), EVERY_WORDS))
        first++;
    size_t end = words.count;
    while (end > first && (text_among(word_at(&words, end - 1), COUNT_WORDS) ||
                           text_among(word_at(&words, end - 1), PAYMENT_WORDS)))
        end--;
    return payments_of(&words, first, end);
}

unsigned label_mentions_payments(struct span text)
{
    struct words words;
    unsigned payments = 0;
    words_split(&words, text);
    /* The longest first, for "twice a month". A lone letter is a period only in a column of them.
     */
    for (size_t i = 0; i < words.count; i++)
        for (size_t length = 3; length && !payments; length--)
            if (i + length <= words.count && (length > 1 || words.tokens[i].text[1]))
                payments = payments_of(&words, i, i + length);
    return payments;
}

bool label_is_rule(struct span cell)
{
    for (size_t i = 0; i < cell.size; i++)
        TRY(cell.data[i] && strchr("-=_+.*` ", cell.data[i]));
    return true;
}

bool label_is_ditto(struct span cell, bool after_code)
{
    char folded[MAX_FOLDED_SIZE];
    TRY(cell.size && cell.size < MAX_MARK_SIZE && !is_digit(cell.data[cell.size - 1]) &&
        text_fold(folded, cell));
    text_remove(folded, " -.");
    return text_among(folded, DITTO_SIGN_WORDS) || (after_code && text_among(folded, DITTO_WORDS));
}

enum side label_side(struct span cell)
{
    char folded[MAX_FOLDED_SIZE];
    if (!cell.size || !text_fold(folded, cell))
        return NO_SIDE;
    text_remove(folded, ". ");
    return text_among(folded, DEBIT_WORDS)    ? DEBIT
           : text_among(folded, CREDIT_WORDS) ? CREDIT
                                              : NO_SIDE;
}

bool label_is_no_id(struct span cell)
{
    char text[MAX_MARK_SIZE];
    if (label_is_rule(cell))
        return true;
    TRY(cell.size < sizeof text && !is_digit(cell.data[cell.size - 1]));
    *(char *)mempcpy(text, cell.data, cell.size) = 0;
    return text_among(text, NO_ID_WORDS);
}

bool label_is_prose(struct span cell)
{
    /* Two words with no digit in them, or one with a colon or an opening bracket. */
    if (!cell.size || (!memchr(cell.data, ' ', cell.size) && !memchr(cell.data, ':', cell.size)))
        return false;
    size_t words = 0, letters = 0;
    bool plain = true;
    for (size_t i = 0; i <= cell.size; i++) {
        int c = i < cell.size ? cell.data[i] : ' ';
        if (c == ';' || c == '|' || c == '\t')
            return false; /* more likely a row with another delimiter */
        if (c == ' ' || c == ':') {
            words += plain && letters >= 2;
            letters = 0;
            plain = true;
        }
        letters += c >= 0x80 || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
        plain = plain && !is_digit(c);
    }
    return words >= 2 || (words && (cell.data[0] == '(' || memchr(cell.data, ':', cell.size)));
}
