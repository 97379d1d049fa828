/* A workbook's ZIP archive: its parts, and the one budget for reading them all. */
#ifndef OCTO_LEDGER_WORKBOOK_ARCHIVE_H
#define OCTO_LEDGER_WORKBOOK_ARCHIVE_H

#include <zip.h>

#include "base/bytes.h"
#include "base/error.h"

#define MIB (UINT64_C(1) << 20)

/* Work is counted in bytes: those of the XML, those of the cells' text, and these. */
enum {
    ELEMENT_WORK = 32,
    CELL_WORK = 8 /* an empty one too */
};

struct archive {
    zip_t *zip;
    struct writer names; /* of the entries, in plain form, each with its NUL */
    uint64_t size;       /* of the file */
    uint64_t packed, unpacked, work, blank_rows; /* of the parts that have been claimed */
    struct arena arena;
};

struct part {
    struct archive *archive;
    const char *name; /* in plain form */
    uint64_t index, size;
    uint64_t work, most_work; /* of this reading, and of the longest */
    uint64_t blank_rows;      /* that any reading has passed */
};

/* Zero-initialise the archive. The other arguments are those of workbook_open(). */
bool archive_open(struct archive *archive, int fd, struct span start, const char *folder,
                  struct error *err);
void archive_close(struct archive *archive);

/* Finds what the part named `source` calls `target`, or NULL. Its size joins the budget. */
bool archive_claim(struct archive *archive, const char *source, const char *target,
                   struct part **part, struct error *err);

/* Adds to the work of this reading. The budget pays only for a part's longest reading. */
bool part_charge(struct part *part, uint64_t work, struct error *err);

/* These word a failure, and return false. */
bool workbook_damaged(const char *problem, struct error *err);
bool workbook_too_large(const char *limit, struct error *err);

#endif
