/* A home: the directory that holds one party's keys and state.
 *
 *     key.1, key.2, ...   frames: the charter, then one set of keys. Never changed once written.
 *     state.db            SQLite, with the schema's version in user_version
 *
 * A member's new keys, or a borrower's reissued kit, go into a further key file. */
#ifndef OCTO_STORE_HOME_H
#define OCTO_STORE_HOME_H

#include <limits.h>

#include "store/db.h"
#include "store/keys.h"

enum {
    MAX_KEY_FILES = 100,
    MAX_KEY_FILE_SIZE = 1 << 20
};

/* Zero-initialise it. It must stay where it is. */
struct home {
    const char *path;
    struct consortium consortium;
    const struct keys *keys[MAX_KEY_FILES]; /* oldest first, in guarded memory */
    size_t key_count;
    struct db db;
    struct arena arena;
};

/* Declares a home that is closed at the end of the scope. */
#define HOME(name) SCOPED(home_close) struct home name = {0}

bool home_exists(const char *path);

/* Fails, saying that there is none. */
bool home_lacking(const char *path, struct error *err);

/* Reads the keys of a home that has one of `roles`. It takes no lock. */
bool home_open(struct home *home, const char *path, unsigned roles, struct error *err);

/* Opens the state of an open home. */
bool home_connect(struct home *home, struct error *err);
void home_close(struct home *home);

const struct keys *home_newest_keys(const struct home *home);

/* Makes a home whose first key file holds `key_file`, unless there is a home at `path` already:
 * so the caller must open it and see whose it is. */
bool home_create(const char *path, unsigned roles, struct span key_file, struct error *err);

/* Adds the next key file, on disk and in `home`. If another process has just added one, that one
 * is read in its place. */
bool home_add_keys(struct home *home, struct span key_file, struct error *err);

/* Whether `path` names one of the files that make up a home. */
bool home_owns_file(const char *path);

/* The rest is for the two files that make up this module. */

#define STATE_FILE "state.db"
#define UNBORN_STATE_FILE "state.db.new"

bool home_key_path(char path[PATH_MAX], const char *home, size_t number, struct error *err);

/* `*found` is false, and nothing is wrong, if there is no further key file. */
bool home_read_next_keys(struct home *home, bool *found, struct error *err);

#endif
