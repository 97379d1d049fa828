/* Making a backup under a hidden name, and giving it its own once it is whole. */
#include "store/backup.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "store/file.h"
#include "store/schema.h"

enum {
    OPEN_FOLDERS = 16
};

/* All are absolute. The draft's name is fixed, so the next run clears what a crash has left. */
struct places {
    char home[PATH_MAX], parent[PATH_MAX], backup[PATH_MAX], draft[PATH_MAX];
};

static bool lies_within(const char *path, const char *folder)
{
    size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && (!path[length] || path[length] == '/');
}

static bool find_places(struct places *places, const char *home, const char *folder,
                        struct error *err)
{
    ARENA(arena);
    WRITER(hidden);
    char whole[PATH_MAX];
    if (!realpath(home, places->home))
        return backup_cannot("read", home, err);
    if (realpath(folder, whole))
        folder = whole;
    struct span text = SPAN(folder, strlen(folder) + 1);
    const char *parent = dirname(arena_copy(&arena, text));
    const char *name = basename((char *)arena_copy(&arena, text));
    if (!*folder || !realpath(parent, places->parent))
        return fail_privately(err, FAULT_USAGE,
                              "there is no folder to make '%s' in; make or mount it first", folder);
    write_format(&hidden, ".octo-%s.draft", name);
    parent = strcmp(places->parent, "/") == 0 ? "" : places->parent;
    TRY(path_join(places->backup, parent, name, err) &&
        path_join(places->draft, parent, writer_text(&hidden), err));
    return !(lies_within(places->backup, places->home) ||
             lies_within(places->home, places->backup) ||
             lies_within(places->home, places->draft)) ||
           fail_privately(err, FAULT_USAGE,
                          "%s is the home, or one holds the other; name a folder apart from it",
                          places->backup);
}

static bool status_of(const char *folder, const char *name, struct stat *status)
{
    char path[PATH_MAX];
    struct error ignored;
    return path_join(path, folder, name, &ignored) && stat(path, status) == 0;
}

/* A backup's mark has the same time as its state. Once the backup has been put to use, it has not.
 */
static bool is_unused_backup(const struct home *home, const char *folder)
{
    HOME(earlier);
    struct stat mark, state;
    struct error ignored;
    const struct keys *ours = home->keys[0];
    TRY(status_of(folder, BACKUP_MARK, &mark) && status_of(folder, STATE_FILE, &state));
    TRY(memcmp(&mark.st_mtim, &state.st_mtim, sizeof mark.st_mtim) == 0);
    TRY(home_open(&earlier, folder, ROLE_ANY, &ignored) && earlier.key_count <= home->key_count);
    return digest_equal(&earlier.consortium.id, &home->consortium.id) &&
           span_equal_var(earlier.keys[0]->request.bytes, ours->request.bytes) &&
           span_equal_var(earlier.keys[0]->card_frame.bytes, ours->card_frame.bytes);
}

static bool taken(const char *folder, struct error *err)
{
    return fail_privately(err, FAULT_HOME,
                          "%s exists, and is not an unused backup of this home; nothing else is "
                          "ever replaced, so name a new folder",
                          folder);
}

static int remove_below_top(const char *path, const struct stat *status, int kind, struct FTW *at)
{
    (void)status, (void)kind;
    return at->level ? remove(path) : 0;
}

static bool empty_folder(const char *folder, struct error *err)
{
    return nftw(folder, remove_below_top, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT) == 0 ||
           backup_cannot("empty", folder, err);
}

/* Locks a folder of our own, to the end of `*lock`'s life. */
static bool lock_folder(const char *folder, int *lock, struct error *err)
{
    struct stat held, named;
    *lock = open(folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (*lock < 0 || fstat(*lock, &held) != 0)
        return backup_cannot("open", folder, err);
    if (held.st_uid != geteuid())
        return fail_privately(err, FAULT_SYSTEM,
                              "%s belongs to another user; name a folder of your own", folder);
    return (flock(*lock, LOCK_EX | LOCK_NB) == 0 && lstat(folder, &named) == 0 &&
            named.st_ino == held.st_ino) ||
           fail_privately(err, FAULT_BUSY, "another backup is using %s; try again when it ends",
                          folder);
}

static bool check_state(const char *path, const char *home, struct error *err)
{
    SCOPED(db_close) struct db db = {0};
    TRY(db_open(&db, path, err));
    return db_int(&db, "PRAGMA application_id", NULL) == APPLICATION_ID ||
           fail_privately(err, FAULT_SYSTEM,
                          "%s/" STATE_FILE
                          " is not an Octopus database; keep your earlier backups, "
                          "and restore the home from one",
                          home);
}

/* Both files are dated a little before now, so that even a coarse clock shows the next write. */
static bool write_mark(const char *draft, const char *state, uint64_t began, struct error *err)
{
    DRAFT(mark);
    WRITER(text);
    char path[PATH_MAX];
    const struct timespec times[] = {{.tv_nsec = UTIME_OMIT}, {(time_t)(began / SECOND) - 2}};
    write_format(&text, "%s\n", clock_format(began).text);
    TRY(path_join(path, draft, BACKUP_MARK, err) && draft_open(&mark, path, 0600, err) &&
        draft_write(&mark, writer_span(&text), err) && draft_publish(&mark, true, err));
    return (utimensat(AT_FDCWD, path, times, 0) == 0 &&
            utimensat(AT_FDCWD, state, times, 0) == 0) ||
           backup_cannot("date", path, err);
}

/* A home that was restored has the file from that time, which is out of date. */
static bool add_authorized_keys(const char *from, const char *draft, struct error *err)
{
    char folder[PATH_MAX], copy[PATH_MAX];
    struct stat status;
    TRY(path_join(folder, draft, "dot-ssh", err) &&
        path_join(copy, folder, "authorized_keys", err));
    if (stat(from, &status) != 0 || !S_ISREG(status.st_mode))
        return fail_privately(err, FAULT_INPUT, "there is no file %s; check its name", from);
    if (lstat(folder, &status) == 0 && !S_ISDIR(status.st_mode))
        return fail_privately(err, FAULT_HOME, "the home's dot-ssh is no folder; rename it");
    TRY(directory_create(folder, err));
    unlink(copy);
    return backup_file(from, copy, err);
}

/* The state comes first. Key files are only ever added, so the copy has all that the state names.
 */
static bool fill_draft(const struct places *places, const char *authorized_keys, struct error *err)
{
    char state[PATH_MAX], copy[PATH_MAX];
    struct stat status;
    uint64_t began = clock_now();
    bool unborn = !status_of(places->home, STATE_FILE, &status) &&
                  status_of(places->home, UNBORN_STATE_FILE, &status);
    return path_join(state, places->home, unborn ? UNBORN_STATE_FILE : STATE_FILE, err) &&
           path_join(copy, places->draft, STATE_FILE, err) && backup_database(state, copy, err) &&
           check_state(copy, places->home, err) && backup_files(places->home, places->draft, err) &&
           (!authorized_keys || add_authorized_keys(authorized_keys, places->draft, err)) &&
           write_mark(places->draft, copy, began, err);
}

/* Where a file system cannot swap two names, the earlier backup is NAME.old for a moment. */
static bool swap(const struct places *places)
{
    WRITER(aside);
    if (renameat2(AT_FDCWD, places->draft, AT_FDCWD, places->backup, RENAME_EXCHANGE) == 0)
        return true;
    TRY(errno == EINVAL || errno == ENOSYS);
    write_format(&aside, "%s.old", places->backup);
    return rename(places->backup, writer_text(&aside)) == 0 &&
           rename(places->draft, places->backup) == 0 &&
           rename(writer_text(&aside), places->draft) == 0;
}

/* Any earlier backup is left under the draft's name, and locked. */
static bool publish(const struct home *home, const struct places *places, int *lock,
                    struct error *err)
{
    if (rename(places->draft, places->backup) != 0) {
        if (errno != ENOTEMPTY && errno != EEXIST && errno != ENOTDIR)
            return backup_cannot("write", places->backup, err);
        TRY(is_unused_backup(home, places->backup) || taken(places->backup, err));
        TRY(lock_folder(places->backup, lock, err));
        TRY(swap(places) || backup_cannot("replace", places->backup, err));
    }
    return directory_sync(places->parent, err);
}

static bool remove_draft(const struct places *places, int lock, int earlier_lock, struct error *err)
{
    struct stat named, ours;
    if (lstat(places->draft, &named) != 0)
        return true;
    bool held = (fstat(lock, &ours) == 0 && ours.st_ino == named.st_ino) ||
                (fstat(earlier_lock, &ours) == 0 && ours.st_ino == named.st_ino);
    return !held || (empty_folder(places->draft, err) &&
                     (rmdir(places->draft) == 0 || backup_cannot("remove", places->draft, err)));
}

bool backup_home(const struct home *home, const char *authorized_keys, const char *folder,
                 struct error *err)
{
    struct places places;
    struct error ignored;
    SCOPED(descriptor_close) int lock = -1;
    SCOPED(descriptor_close) int earlier_lock = -1;
    TRY(find_places(&places, home->path, folder, err));
    if (mkdir(places.draft, 0700) != 0 && errno != EEXIST)
        return backup_cannot("write", places.backup, err);
    TRY(lock_folder(places.draft, &lock, err));
    bool ok = (fchmod(lock, 0700) == 0 || backup_cannot("protect", places.backup, err)) &&
              empty_folder(places.draft, err) && fill_draft(&places, authorized_keys, err) &&
              (syncfs(lock) == 0 || backup_cannot("write", places.backup, err)) &&
              publish(home, &places, &earlier_lock, err);
    return remove_draft(&places, lock, earlier_lock, ok ? err : &ignored) && ok;
}
