/* store/home.h, for the home in saved.h. A path only names it in messages. */
#include "store/schema.h"
#include "wasm/system/saved.h"

bool home_exists(const char *path)
{
    (void)path;
    return saved_home.key_count > 0;
}

static bool read_keys(struct home *home, struct error *err)
{
    for (; home->key_count < saved_home.key_count; home->key_count++)
        TRY(keys_parse(&home->arena, saved_home.key_files[home->key_count], &home->consortium,
                       &home->keys[home->key_count], err));
    return true;
}

bool home_open(struct home *home, const char *path, unsigned roles, struct error *err)
{
    home->path = path;
    return read_keys(home, err) &&
           ((home->key_count && (home_newest_keys(home)->roles & roles)) ||
            fail_privately(err, FAULT_HOME, "there is no wallet here yet; open your kit first"));
}

/* The journal is only for rolling back: no checkpoint is taken in the middle of a transaction. */
static bool open_state(struct db *db, struct error *err)
{
    TRY(db_open(db, STATE_FILE, err));
    db_script(db, "PRAGMA journal_mode = MEMORY");
    return db_check(db, err);
}

bool home_connect(struct home *home, struct error *err)
{
    return open_state(&home->db, err) &&
           schema_open(&home->db, home_newest_keys(home)->roles, home->path, err);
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

static void keep_key_file(struct span key_file)
{
    static struct arena lasting;
    saved_home.key_files[saved_home.key_count++] = span_copy(&lasting, key_file);
    saved_checkpoint();
}

bool home_create(const char *path, unsigned roles, struct span key_file, struct error *err)
{
    SCOPED(db_close) struct db db = {0};
    if (home_exists(path))
        return true;
    TRY(open_state(&db, err) && schema_create(&db, roles, err));
    keep_key_file(key_file);
    return true;
}

bool home_add_keys(struct home *home, struct span key_file, struct error *err)
{
    if (saved_home.key_count == MAX_KEY_FILES)
        return fail_privately(err, FAULT_TOO_LARGE,
                              "the wallet holds the limit of %d kits; erase it, and open this kit "
                              "again",
                              MAX_KEY_FILES);
    keep_key_file(key_file);
    return read_keys(home, err);
}
