/* Making a home, and adding keys to one. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store/file.h"
#include "store/home.h"
#include "store/schema.h"

static bool write_new_file(const char *path, struct span bytes, struct error *err)
{
    DRAFT(draft);
    return draft_open(&draft, path, 0600, err) && draft_write(&draft, bytes, err) &&
           draft_publish(&draft, false, err);
}

static bool create_state(const char *home, unsigned roles, struct error *err)
{
    char path[PATH_MAX];
    SCOPED(db_close) struct db db = {0};
    TRY(path_join(path, home, STATE_FILE, err));
    if (access(path, F_OK) == 0)
        return fail_privately(
            err, FAULT_HOME,
            "%s holds a state.db and no key; restore its key files, or name a new home", home);
    TRY(path_join(path, home, UNBORN_STATE_FILE, err));
    unlink(path);
    return write_new_file(path, SPAN("", 0), err) && db_open(&db, path, err) &&
           schema_create(&db, roles, err);
}

/* A directory that is in use for other things, like /tmp, is not ours to close to others. */
static bool make_private(const char *path, int directory, struct error *err)
{
    struct stat status;
    if (fstat(directory, &status) == 0 && (status.st_mode & 0777) == 0700)
        return true;
    size_t entries = 0;
    DIR *listing = opendir(path);
    while (listing && entries <= 2 && readdir(listing))
        entries++;
    if (listing)
        closedir(listing);
    if (entries > 2)
        return fail_privately(
            err, FAULT_HOME,
            "%s holds other files and is accessible to other users; name a new folder for the home",
            path);
    return fchmod(directory, 0700) == 0 ||
           fail_privately(err, FAULT_SYSTEM,
                          "cannot make %s private: %s; name a folder that you own", path,
                          strerror(errno));
}

bool home_create(const char *path, unsigned roles, struct span key_file, struct error *err)
{
    char key[PATH_MAX];
    TRY(directory_create(path, err));
    SCOPED(descriptor_close) int directory = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (directory < 0 || flock(directory, LOCK_EX) != 0)
        return fail_privately(err, FAULT_SYSTEM,
                              "cannot make %s a home: %s; name a folder that you own", path,
                              strerror(errno));
    if (home_exists(path))
        return true;
    TRY(make_private(path, directory, err));
    /* The home exists from the moment that its key does, so that comes last. */
    return create_state(path, roles, err) && home_key_path(key, path, 1, err) &&
           write_new_file(key, key_file, err);
}

bool home_add_keys(struct home *home, struct span key_file, struct error *err)
{
    char path[PATH_MAX];
    bool found;
    if (home->key_count == MAX_KEY_FILES)
        return fail_privately(err, FAULT_TOO_LARGE,
                              "%s holds the limit of %d key files; start a new home", home->path,
                              MAX_KEY_FILES);
    SCOPED(descriptor_close) int directory = open(home->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (directory < 0 || flock(directory, LOCK_EX) != 0)
        return fail_privately(err, FAULT_SYSTEM, "cannot lock %s: %s; run this as the home's owner",
                              home->path, strerror(errno));
    TRY(home_read_next_keys(home, &found, err));
    return found || (home_key_path(path, home->path, home->key_count + 1, err) &&
                     write_new_file(path, key_file, err) && home_read_next_keys(home, &found, err));
}
