/* Copying a home's files and folders, for their owner's eyes only. Their times are kept, since
 * records are pruned by them. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store/backup.h"
#include "store/file.h"

enum {
    BLOCK_SIZE = 1 << 16
};

bool backup_cannot(const char *action, const char *path, struct error *err)
{
    return fail_privately(err, FAULT_SYSTEM,
                          "cannot %s %s: %s; check the path, its permissions and the free space",
                          action, path, strerror(errno));
}

static bool keep_times(const char *to, const struct stat *status, struct error *err)
{
    const struct timespec times[] = {status->st_atim, status->st_mtim};
    return utimensat(AT_FDCWD, to, times, 0) == 0 || backup_cannot("date", to, err);
}

bool backup_file(const char *from, const char *to, struct error *err)
{
    ARENA(arena);
    struct stat status;
    SCOPED(descriptor_close) int in = open(from, O_RDONLY | O_CLOEXEC);
    if (in < 0 || fstat(in, &status) != 0)
        return errno == ENOENT || backup_cannot("read", from, err);
    SCOPED(descriptor_close)
    int out = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600 | (status.st_mode & S_IXUSR));
    if (out < 0)
        return backup_cannot("write", to, err);
    uint8_t *block = arena_new(&arena, BLOCK_SIZE, 1);
    for (ssize_t got; (got = descriptor_read(in, block, BLOCK_SIZE)) != 0;) {
        if (got < 0)
            return backup_cannot("read", from, err);
        if (!descriptor_write(out, SPAN(block, (size_t)got)))
            return backup_cannot("write", to, err);
    }
    return keep_times(to, &status, err);
}

static bool is_database(const char *path)
{
    static const char magic[] = "SQLite format 3";
    char start[sizeof magic];
    SCOPED(descriptor_close) int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    return file >= 0 && read(file, start, sizeof start) == sizeof start &&
           memcmp(start, magic, sizeof magic) == 0;
}

/* Beside a finished copy of its database, a journal would undo some of it. */
static bool serves_a_database(const char *path)
{
    WRITER(database);
    const char *end = strrchr(path, '-');
    if (!end ||
        (strcmp(end, "-journal") != 0 && strcmp(end, "-wal") != 0 && strcmp(end, "-shm") != 0))
        return false;
    write_bytes(&database, SPAN(path, (size_t)(end - path)));
    return is_database(writer_text(&database));
}

static bool is_left_out(const char *name, bool top)
{
    return !strcmp(name, ".") || !strcmp(name, "..") || !strncmp(name, ".octo-", 6) ||
           (top && (!strcmp(name, STATE_FILE) || !strcmp(name, UNBORN_STATE_FILE) ||
                    !strcmp(name, BACKUP_MARK)));
}

static bool copy_link(const char *from, const char *to, struct error *err)
{
    char target[PATH_MAX] = "";
    if (readlink(from, target, sizeof target - 1) < 0)
        return errno == ENOENT || backup_cannot("read", from, err);
    return symlink(target, to) == 0 || backup_cannot("write", to, err);
}

static void listing_close(DIR **listing)
{
    if (*listing)
        closedir(*listing);
}

static bool copy_entries(const char *from, const char *to, bool top, struct error *err);

/* A link to a file is copied as that file. One to a folder could lead anywhere, and stays a link
 * unless `follow` is set. Sockets and pipes hold nothing. */
/* NOLINTNEXTLINE(misc-no-recursion): PATH_MAX bounds the depth */
static bool copy_entry(const char *from, const char *to, bool follow, struct error *err)
{
    struct stat status, target;
    if (lstat(from, &status) != 0)
        return errno == ENOENT || backup_cannot("read", from, err);
    if (S_ISLNK(status.st_mode)) {
        bool leads_somewhere = stat(from, &target) == 0;
        if (!leads_somewhere || !(follow || S_ISREG(target.st_mode)))
            return copy_link(from, to, err);
        status = target;
    }
    if (S_ISDIR(status.st_mode))
        return (mkdir(to, 0700) == 0 || backup_cannot("create", to, err)) &&
               copy_entries(from, to, false, err) && keep_times(to, &status, err);
    if (!S_ISREG(status.st_mode) || serves_a_database(from))
        return true;
    return (is_database(from) ? backup_database : backup_file)(from, to, err);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool copy_entries(const char *from, const char *to, bool top, struct error *err)
{
    ARENA(arena);
    char *source = arena_new(&arena, PATH_MAX, 1), *copy = arena_new(&arena, PATH_MAX, 1);
    SCOPED(listing_close) DIR *listing = opendir(from);
    if (!listing)
        return (errno == ENOENT && !top) || backup_cannot("read", from, err);
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(listing);
        if (!entry)
            return !errno || backup_cannot("read", from, err);
        const char *name = entry->d_name;
        if (!is_left_out(name, top))
            TRY(path_join(source, from, name, err) && path_join(copy, to, name, err) &&
                copy_entry(source, copy, top && !strcmp(name, "records"), err));
    }
}

bool backup_files(const char *from, const char *to, struct error *err)
{
    return copy_entries(from, to, true, err);
}
