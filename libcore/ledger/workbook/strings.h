/* A workbook's shared strings. The first stay in memory, and the rest go to a working file. */
#ifndef OCTO_LEDGER_WORKBOOK_STRINGS_H
#define OCTO_LEDGER_WORKBOOK_STRINGS_H

#include "base/pile.h"
#include "ledger/workbook/part.h"

/* Gathers the text of one string, shared or inline, from its runs. */
struct rich_text {
    struct writer bytes;
    bool in_text, in_reading; /* a reading is the pronunciation that Japanese text carries */
};

void rich_text_see(struct rich_text *text, const char *name, bool opens);
bool rich_text_add(struct rich_text *text, struct span piece, struct error *err);

/* Undoes escapes like _x000D_. */
struct span rich_text_finish(struct rich_text *text);

/* Zero-initialise it. */
struct shared_strings {
    const char *folder;
    struct pile ends; /* uint32_t */
    struct writer near, waiting;
    uint64_t size;
    bool spilled;
    int fd;
    struct rich_text text;
};

bool shared_strings_read(struct shared_strings *strings, zip_t *archive, const char *part,
                         const char *folder, struct error *err);
void shared_strings_release(struct shared_strings *strings);

/* Appends the string to `out`. */
bool shared_strings_get(const struct shared_strings *strings, uint64_t index, struct writer *out,
                        struct error *err);

#endif
