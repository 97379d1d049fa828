/* Opening a home's keys and state. */
#include "store/home.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/warning.h"
#include "store/file.h"
#include "store/schema.h"

bool home_key_path(char path[PATH_MAX], const char *home, size_t number, struct error *err)
{
    char name[32];
    snprintf(name, sizeof name, "key.%zu", number);
    return path_join(path, home, name, err);
}

bool home_exists(const char *path)
{
    char file[PATH_MAX];
    struct error ignored;
    return home_key_path(file, path, 1, &ignored) && access(file, F_OK) == 0;
}

bool home_lacking(const char *path, struct error *err)
{
    return fail_privately(
        err, FAULT_HOME,
        "there is no home at %s; name one with -H or OCTO_HOME, or make one with octo-keygen",
        path);
}

bool home_owns_file(const char *path)
{
    char directory[PATH_MAX];
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    snprintf(directory, sizeof directory, "%s", path);
    return (!strncmp(name, "key.", 4) || !strncmp(name, STATE_FILE, strlen(STATE_FILE))) &&
           home_exists(dirname(directory));
}

static void warn_if_exposed(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0 && (status.st_mode & (S_IRWXG | S_IRWXO)))
        warn_user("%s is secret, but its mode %04o opens it to other users; run chmod go= on it",
                  path, status.st_mode & ALLPERMS);
}

bool home_read_next_keys(struct home *home, bool *found, struct error *err)
{
    char path[PATH_MAX];
    struct stat status;
    TRY(home_key_path(path, home->path, home->key_count + 1, err));
    SCOPED(descriptor_close) int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    *found = descriptor >= 0;
    if (!*found && (errno == ENOENT || errno == ENOTDIR))
        return true;
    if (!*found || fstat(descriptor, &status) != 0)
        return fail_privately(err, FAULT_SYSTEM, "cannot read %s: %s; run this as the home's owner",
                              path, strerror(errno));

    warn_if_exposed(path);
    size_t size = status.st_size <= MAX_KEY_FILE_SIZE ? (size_t)status.st_size : 0;
    uint8_t *bytes = arena_new_guarded(&home->arena, size + 1);
    ssize_t got = read(descriptor, bytes, size);
    if (!keys_parse(&home->arena, SPAN(bytes, got < 0 ? 0 : (size_t)got), &home->consortium,
                    &home->keys[home->key_count], err))
        return fail_privately(err, FAULT_SYSTEM,
                              "the key file %s is damaged (%s); restore it from a backup", path,
                              err->message);
    home->key_count++;
    return true;
}

bool home_open(struct home *home, const char *path, unsigned roles, struct error *err)
{
    home->path = path;
    for (bool found = true; found && home->key_count < MAX_KEY_FILES;)
        TRY(home_read_next_keys(home, &found, err));
    if (!home->key_count)
        return home_lacking(path, err);
    unsigned held = home_newest_keys(home)->roles;
    if (!(held & roles))
        return fail_privately(
            err, FAULT_HOME,
            "%s is the home of %s, and this step is for %s; name that party's home with -H", path,
            role_description(held),
            roles == ROLE_MEMBER ? "a lender or an originator" : role_description(roles));
    return true;
}

bool home_connect(struct home *home, struct error *err)
{
    char path[PATH_MAX], unborn[PATH_MAX];
    TRY(path_join(path, home->path, STATE_FILE, err));
    TRY(path_join(unborn, home->path, UNBORN_STATE_FILE, err));
    /* The last step of home_create(). A state that is simply gone is never made again: an empty one
     * would let every once-only step happen twice. */
    if (access(path, F_OK) != 0) {
        if (rename(unborn, path) == 0)
            TRY(directory_sync(home->path, err));
        else if (errno != ENOENT)
            return fail_privately(err, FAULT_SYSTEM,
                                  "cannot make %s: %s; check the home's permissions and free space",
                                  path, strerror(errno));
    }
    warn_if_exposed(path);
    return db_open(&home->db, path, err) &&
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
