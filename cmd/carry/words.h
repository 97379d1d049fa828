/* Putting together the command line of another program. */
#ifndef OCTO_CARRY_WORDS_H
#define OCTO_CARRY_WORDS_H

#include "base/bytes.h"

enum {
    MAX_WORDS = 64
};

/* A command line. Zero-initialise it. */
struct words {
    const char *list[MAX_WORDS + 1];
    size_t count;
    struct arena arena;
};

/* Declares a command line that is released at the end of the scope. */
#define WORDS(name) SCOPED(words_release) struct words name = {0}

/* The texts are not copied. */
#define WORDS_ADD(words, ...) words_add(words, (const char *const[]){__VA_ARGS__, NULL})
void words_add(struct words *words, const char *const *more);

/* Adds a flag, and a number in units of 10^-decimals. */
void words_add_number(struct words *words, const char *flag, uint64_t number, unsigned decimals);

/* Adds the path of one of our tools, which lie in one folder. */
void words_add_tool(struct words *words, const char *name);
void words_release(struct words *words);

#endif
