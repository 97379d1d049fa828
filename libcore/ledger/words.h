/* Any text as words and numbers, in any script. */
#ifndef OCTO_LEDGER_WORDS_H
#define OCTO_LEDGER_WORDS_H

#include "ledger/text.h"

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

/* The tokens are folded (ledger/text.h). What is not UTF-8 has none. */
void words_split(struct words *words, struct span text);

/* Whether a word is in the list, whose items are separated by '|'. In scripts that are written
 * without spaces, the word need only contain the item. */
bool word_among(const char *word, const char *list);
bool words_mention(const struct words *words, const char *list);
bool text_mentions(struct span text, const char *list);

/* Whether the text begins with a character of such a script: Thai, Chinese and their like. */
bool is_unspaced(const char *text);

/* Like 2026-11-30, 30.11.2026 or 11/30/26, with or without a time after it. */
bool text_is_date(struct span text);

#endif
