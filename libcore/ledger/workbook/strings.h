/* A workbook's strings. The first shared ones stay in memory, and the rest go to a working file. */
#ifndef OCTO_LEDGER_WORKBOOK_STRINGS_H
#define OCTO_LEDGER_WORKBOOK_STRINGS_H

#include "base/pile.h"
#include "ledger/workbook/part.h"

/* Undoes escapes like _x000D_, from `start` on. */
void string_unescape(struct writer *text, size_t start);

/* Appends, within the limit on a cell. */
bool string_add(struct writer *text, struct span piece, struct error *err);

/* Gathers the text of one string, shared or inline, from its runs. */
struct rich_text {
    struct writer bytes;
    size_t run;               /* where the last one starts */
    bool in_text, in_reading; /* a reading is the pronunciation that Japanese text carries */
};

void rich_text_see(struct rich_text *text, const char *name, bool opens);

struct shared_strings {
    const char *folder;
    struct pile ends; /* uint32_t */
    struct writer near, waiting;
    uint64_t size;
    bool spilled;
    int fd;
    struct rich_text text;
};

/* Zero-initialise them, and set the folder. */
bool shared_strings_read(struct shared_strings *strings, struct part *part, struct error *err);
void shared_strings_release(struct shared_strings *strings);

/* Appends the string of that number to `out`. */
bool shared_strings_get(const struct shared_strings *strings, const char *number,
                        struct writer *out, struct error *err);

#endif
