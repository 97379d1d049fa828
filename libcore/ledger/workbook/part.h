/* One XML part of a workbook's ZIP archive, read as a stream by libzip and expat. */
#ifndef OCTO_LEDGER_WORKBOOK_PART_H
#define OCTO_LEDGER_WORKBOOK_PART_H

#include <zip.h>

#include "base/bytes.h"
#include "base/error.h"

#define MIB (UINT64_C(1) << 20)

/* Limits on unpacked size. */
#define MAX_SHEET_SIZE (2048 * MIB)
#define MAX_STRINGS_SIZE (1024 * MIB)
#define MAX_OTHER_PART_SIZE (64 * MIB)

/* Names come without their prefixes. Returning false stops the reading; the last two may be NULL.
 */
struct part_listener {
    bool (*open)(void *context, const char *name, const char **attributes, struct error *err);
    bool (*close)(void *context, const char *name, struct error *err);
    bool (*text)(void *context, struct span text, struct error *err);
};

/* A part that has a document type is refused, so no entity is ever expanded. */
bool part_read(zip_t *archive, const char *name, uint64_t limit,
               const struct part_listener *listener, void *context, struct error *err);

/* Whether the part's bytes have this word, which is much quicker to learn than what they mean. */
bool part_contains(zip_t *archive, const char *name, uint64_t limit, const char *word, bool *found,
                   struct error *err);

/* The attribute's value, or "". */
const char *part_attribute(const char **attributes, const char *name);
bool part_attribute_is_set(const char **attributes, const char *name);

/* Fails with FAULT_INPUT. */
bool workbook_damaged(const char *problem, struct error *err);

#endif
