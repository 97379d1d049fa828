/* Reading the short lines that the scripts carry: words and numbers, with white space between.
 * Each reader takes one from the front of `*text`, or returns false. */
#ifndef OCTO_BASE_WORDS_H
#define OCTO_BASE_WORDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

bool words_ended(const char *text);

/* It must fit in `size` bytes, with its NUL. */
bool take_word(const char **text, char *word, size_t size);

/* Up to 18 digits. */
bool take_number(const char **text, uint64_t *number);

/* Seconds since 1970, with up to six decimals, as microseconds. */
bool take_time(const char **text, uint64_t *time);

#endif
