/* Files that appear whole or not at all. */
#ifndef OCTO_STORE_FILE_H
#define OCTO_STORE_FILE_H

#include <limits.h>
#include <sys/types.h>

#include "base/descriptor.h"
#include "base/error.h"
#include "base/memory.h"

/* Joins a directory and a name. */
bool path_join(char path[PATH_MAX], const char *directory, const char *name, struct error *err);

/* Makes the entries of a directory durable. */
bool directory_sync(const char *directory, struct error *err);

/* Creates a directory with mode 0700, and any missing parents. It may exist already. */
bool directory_create(const char *directory, struct error *err);

/* A whole file of at most `most` bytes, as a string. It ends at the file's first NUL, if any. */
bool file_read_text(struct arena *arena, const char *path, size_t most, const char **text,
                    struct error *err);

/* A file that is being written under a hidden name beside its own. Zero-initialise it. */
struct draft {
    int descriptor;
    char path[PATH_MAX], hidden[PATH_MAX];
};

/* Declares a draft that is removed at the end of the scope unless it has been published. */
#define DRAFT(name) SCOPED(draft_discard) struct draft name = {0}

/* `mode` is subject to the umask. */
bool draft_open(struct draft *draft, const char *path, mode_t mode, struct error *err);
bool draft_write(struct draft *draft, struct span bytes, struct error *err);

/* Gives the file its name, durably. Unless `replace` is set, the name must be free, and the
 * caller must hold a lock on the directory. */
bool draft_publish(struct draft *draft, bool replace, struct error *err);
void draft_discard(struct draft *draft);

#endif
