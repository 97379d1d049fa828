/* One XML part of a workbook, read as a stream by libzip and expat. */
#ifndef OCTO_LEDGER_WORKBOOK_PART_H
#define OCTO_LEDGER_WORKBOOK_PART_H

#include "ledger/workbook/archive.h"

/* Names come without prefixes. Returning false stops the reading; the last two may be NULL. */
struct part_listener {
    bool (*open)(void *context, const char *name, const char **attributes, struct error *err);
    bool (*close)(void *context, const char *name, struct error *err);
    bool (*text)(void *context, struct span text, struct error *err);
};

/* The listener hears nothing of extensions, and only one branch of an mc:AlternateContent. A part
 * that has a document type is refused, so no entity is ever expanded. A NULL part is empty. */
bool part_read(struct part *part, const struct part_listener *listener, void *context,
               struct error *err);

/* Whether the part's bytes have this word, which is much quicker to learn than what they mean. */
bool part_contains(struct part *part, const char *word, bool *found, struct error *err);

/* The attribute's value, or "". */
const char *part_attribute(const char **attributes, const char *name);
bool part_attribute_is_set(const char **attributes, const char *name);

/* Most names differ in their first letter, so that is tried before a call. */
static inline bool is_name(const char *name, const char *wanted)
{
    return *name == *wanted && __builtin_strcmp(name, wanted) == 0;
}

#endif
