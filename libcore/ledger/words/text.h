/* Text as people type it, and a plain form of it for comparing and parsing. */
#ifndef OCTO_LEDGER_WORDS_TEXT_H
#define OCTO_LEDGER_WORDS_TEXT_H

#include "base/bytes.h"
#include "ledger/words/unicode.h"

enum {
    MAX_FOLDED_SIZE = 2048,
    MAX_QUOTED_SIZE = 48
};

/* Ends the message for a text that is not UTF-8. */
#define ENCODING_REMEDY \
    "name the file's encoding, like --encoding windows-1252 or --encoding gb18030"

static inline bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

/* Drops spaces, line ends and invisible characters from both ends. */
struct span text_trim(struct span text);

/* At most `size` bytes of it, in whole characters. */
struct span text_front(struct span text, size_t size);

/* Whether it is UTF-8, with no sign of a failed conversion (U+FFFD). */
bool text_is_sound(struct span text);

/* Writes the text trimmed and under Unicode's NFKC_Casefold, which also drops what is invisible.
 * Then every digit is made ASCII, every space ' ', every dash '-' and every apostrophe '\''.
 * False if it is not UTF-8, holds a NUL or does not fit. */
bool text_fold(char folded[MAX_FOLDED_SIZE], struct span text);

/* text_fold() is this with UNICODE_15. */
bool text_fold_under(char folded[MAX_FOLDED_SIZE], struct span text, enum unicode unicode);

/* Removes from folded text what makes a spreadsheet keep a cell as text: '007 or ="007". */
char *text_unwrap(char *folded);

/* Removes every one of these ASCII characters. */
void text_remove(char *text, const char *characters);

/* Whether `word` is in `list`, whose items are separated by '|'. */
bool text_among(const char *word, const char *list);

/* For a message: trimmed, in quotes, cut short if long, with '?' for bytes that are not text. */
struct quoted {
    char text[MAX_QUOTED_SIZE + 16];
};
struct quoted text_quote(struct span text);

#endif
