/* store/home.h for support/parties.c: several homes, each in memory, whose states can be copied. */
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "inquiry/bus_notice.h"
#include "store/schema.h"
#include "wasm/system/saved.h"

enum {
    MAX_HOMES = 8
};

static struct arena lasting;
static struct stored_home {
    const char *path;
    struct span key_files[MAX_KEY_FILES];
    size_t key_count;
} homes[MAX_HOMES];

/* With NULL, a vacant one. */
static struct stored_home *home_at(const char *path)
{
    for (struct stored_home *home = homes; home < homes + MAX_HOMES; home++)
        if (path ? home->path && strcmp(home->path, path) == 0 : !home->path)
            return home;
    return NULL;
}

bool home_exists(const char *path)
{
    return home_at(path) != NULL;
}

/* A home in memory has no other file. */
bool bus_notice_exists(const struct home *home)
{
    return false;
}

bool home_create(const char *path, unsigned roles, struct span key_file, struct error *err)
{
    if (home_exists(path))
        return true;
    if (!home_at(NULL))
        abort();
    *home_at(NULL) = (struct stored_home){
        arena_copy(&lasting, SPAN(path, strlen(path) + 1)), {span_copy(&lasting, key_file)}, 1};
    return true;
}

static bool read_keys(struct home *home, struct error *err)
{
    const struct stored_home *stored = home_at(home->path);
    if (!stored)
        abort();
    for (; home->key_count < stored->key_count; home->key_count++)
        TRY(keys_parse(&home->arena, stored->key_files[home->key_count], &home->consortium,
                       &home->keys[home->key_count], err));
    return true;
}

bool home_open(struct home *home, const char *path, unsigned roles, struct error *err)
{
    home->path = path;
    return read_keys(home, err);
}

bool home_add_keys(struct home *home, struct span key_file, struct error *err)
{
    struct stored_home *stored = home_at(home->path);
    if (!stored || stored->key_count == MAX_KEY_FILES)
        abort();
    stored->key_files[stored->key_count++] = span_copy(&lasting, key_file);
    return read_keys(home, err);
}

/* The state starts empty each time: the parties connect once. */
bool home_connect(struct home *home, struct error *err)
{
    return db_open(&home->db, ":memory:", err) &&
           schema_create(&home->db, home_newest_keys(home)->roles, err);
}

void home_close(struct home *home)
{
    db_close(&home->db);
    arena_release(&home->arena);
    home->key_count = 0;
}

const struct keys *home_newest_keys(const struct home *home)
{
    return home->keys[home->key_count - 1];
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

/* WASI's C library lacks this. The parties walk a folder only to remove it. */
int nftw(const char *path, int (*visit)(const char *, const struct stat *, int, struct FTW *),
         int descriptors, int flags)
{
    if (home_exists(path))
        home_at(path)->path = NULL;
    return 0;
}

/* The module's SQLite lacks these two, so a state is copied through its one file. */
static int copy_state(sqlite3 *memory, bool to_file)
{
    sqlite3 *file;
    sqlite3_open(STATE_FILE, &file);
    sqlite3_exec(file, "PRAGMA journal_mode = MEMORY", NULL, NULL, NULL);
    sqlite3_backup *copy =
        sqlite3_backup_init(to_file ? file : memory, "main", to_file ? memory : file, "main");
    if (!copy || sqlite3_backup_step(copy, -1) != SQLITE_DONE)
        abort();
    sqlite3_backup_finish(copy);
    return sqlite3_close(file);
}

unsigned char *sqlite3_serialize(sqlite3 *db, const char *schema, sqlite3_int64 *size,
                                 unsigned flags)
{
    saved_forget();
    copy_state(db, true);
    struct span state = writer_span(&saved_home.state);
    *size = (sqlite3_int64)state.size;
    return memcpy(sqlite3_malloc64(state.size), state.data, state.size);
}

int sqlite3_deserialize(sqlite3 *db, const char *schema, unsigned char *bytes, sqlite3_int64 size,
                        sqlite3_int64 room, unsigned flags)
{
    saved_forget();
    write_bytes(&saved_home.state, SPAN(bytes, (size_t)size));
    sqlite3_free(bytes);
    return copy_state(db, false);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
