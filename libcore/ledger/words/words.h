/* Any text as words and numbers, in any script, and the lists of words.def. */
#ifndef OCTO_LEDGER_WORDS_WORDS_H
#define OCTO_LEDGER_WORDS_WORDS_H

#include "ledger/words/text.h"

#define WORDS(list, items) extern const char list##_WORDS[];
#include "ledger/words/words.def"

#define DOLLARS "USD/ARS/AUD/BRL/CAD/CLP/COP/DOP/HKD/MXN/NZD/SGD/TWD/UYU"

/* What a folded word is in each of the other tables; 0 or NULL if it is not there. */
int word_power(const char *word);
unsigned word_payments(const char *word);
const char *word_codes(const char *word);

enum {
    MAX_TOKENS = 64
};

struct token {
    const char *text;
    char before; /* the sign just before it; else ' ' after a space, or 0 if it touches a token */
    bool is_number; /* digits, with any . , ' / : or - between them */
};

/* Tokens past the limit are dropped. A currency's sign is a word. */
struct words {
    struct token tokens[MAX_TOKENS];
    size_t count;
    char store[MAX_FOLDED_SIZE + MAX_TOKENS];
};

/* The tokens are folded. What is not UTF-8 has none. */
void words_split(struct words *words, struct span text);

/* A token's text; "" before the first and after the last. */
static inline const char *word_at(const struct words *words, size_t index)
{
    return index < words->count ? words->tokens[index].text : "";
}

/* As text_among(), but in scripts that are written without spaces the word need only contain the
 * item. */
bool word_among(const char *word, const char *list);
bool words_mention(const struct words *words, const char *list);
bool text_mentions(struct span text, const char *list);

/* Whether an item is any part of the text. */
bool text_holds(const char *text, const char *list);

/* Whether the text begins with a character of such a script: Thai, Chinese and their like. */
bool is_unspaced(const char *text);

/* Like 2026-11-30, 30.11.2026 or 11/30/26, with or without a time after it. */
bool text_is_date(struct span text);

#endif
