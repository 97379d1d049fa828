/* Copying a home that may be in use, of any role and any schema, without changing it. */
#ifndef OCTO_STORE_BACKUP_H
#define OCTO_STORE_BACKUP_H

#include "store/home.h"

/* Makes `folder` a whole copy of an open home, which need not be connected. The name must be free,
 * or that of an empty folder, or of an earlier backup of this home that nothing has changed. On
 * failure it is left as it was. `authorized_keys` names sshd's file, to go with it, or is NULL. */
bool backup_home(const struct home *home, const char *authorized_keys, const char *folder,
                 struct error *err);

/* The rest is for the files that make up this module. Paths are absolute, and `to` is new. */

#define BACKUP_MARK "backup-time"

/* A database as of one moment, once SQLite has found the copy sound. */
bool backup_database(const char *from, const char *to, struct error *err);

/* Everything in a home but its state, into an empty folder or one that holds only that. */
bool backup_files(const char *from, const char *to, struct error *err);

/* One file's bytes and times. A file that has gone is no error, and leaves no copy. */
bool backup_file(const char *from, const char *to, struct error *err);

/* Fails with errno's reason. */
bool backup_cannot(const char *action, const char *path, struct error *err);

#endif
