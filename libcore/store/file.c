/* Paths, directories, and files that appear whole. */
#include "store/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/random.h"

static bool cannot(const char *action, const char *path, struct error *err)
{
    return fail_privately(err, FAULT_SYSTEM,
                          "cannot %s %s: %s; check the path, its permissions and the free space",
                          action, path, strerror(errno));
}

static bool path_copy(char copy[PATH_MAX], const char *path, struct error *err)
{
    errno = ENAMETOOLONG;
    return snprintf(copy, PATH_MAX, "%s", path) < PATH_MAX || cannot("use", path, err);
}

bool path_join(char path[PATH_MAX], const char *directory, const char *name, struct error *err)
{
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%s/%s", directory, name) < PATH_MAX ||
           cannot("use", directory, err);
}

bool directory_sync(const char *directory, struct error *err)
{
    int descriptor = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) /* a drop box may be written and not read; its own disk must then do */
        return errno == EACCES || cannot("open", directory, err);
    bool ok = fsync(descriptor) == 0 || errno == EINVAL || cannot("sync", directory, err);
    close(descriptor);
    return ok;
}

bool directory_create(const char *directory, struct error *err)
{
    char path[PATH_MAX];
    TRY(path_join(path, directory, "", err));
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        char parent[PATH_MAX];
        *slash = 0;
        if (mkdir(path, 0700) == 0)
            TRY(path_copy(parent, path, err) && directory_sync(dirname(parent), err));
        else if (errno != EEXIST && access(path, F_OK) != 0)
            return cannot("create", path, err);
        *slash = '/';
    }
    return true;
}

bool file_read_text(struct arena *arena, const char *path, size_t most, const char **text,
                    struct error *err)
{
    SCOPED(descriptor_close) int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    char *bytes = arena_new(arena, most + 1, 1);
    size_t size = 0;
    ssize_t got = descriptor < 0 ? -1 : 1;
    while (got > 0 && size <= most)
        if ((got = read(descriptor, bytes + size, most + 1 - size)) > 0)
            size += (size_t)got;
    if (got < 0)
        return fail_privately(err, FAULT_INPUT, "cannot read %s: %s; check its name", path,
                              strerror(errno));
    *text = bytes;
    return size <= most ||
           fail_privately(err, FAULT_TOO_LARGE, "%s is past its limit of %zu bytes; check its name",
                          path, most);
}

bool draft_open(struct draft *draft, const char *path, mode_t mode, struct error *err)
{
    char parent[PATH_MAX], name[32], hidden[PATH_MAX];
    snprintf(name, sizeof name, ".octo-%016" PRIx64, random_below(UINT64_MAX));
    TRY(path_copy(draft->path, path, err) && path_copy(parent, path, err));
    TRY(path_join(hidden, dirname(parent), name, err));
    draft->descriptor = open(hidden, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (draft->descriptor < 0)
        return cannot("write", path, err);
    memcpy(draft->hidden, hidden, sizeof hidden);
    return true;
}

bool draft_write(struct draft *draft, struct span bytes, struct error *err)
{
    return descriptor_write(draft->descriptor, bytes) || cannot("write", draft->path, err);
}

/* Not every file system has either way to refuse a name that is taken. Without them, the caller's
 * lock on the directory must do. */
static int rename_if_free(const char *from, const char *to)
{
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0 ||
        (errno != EEXIST && link(from, to) == 0))
        return 0;
    if (errno != EEXIST && access(to, F_OK) != 0)
        return rename(from, to);
    errno = EEXIST;
    return -1;
}

bool draft_publish(struct draft *draft, bool replace, struct error *err)
{
    char parent[PATH_MAX];
    if (fsync(draft->descriptor) != 0 ||
        (replace ? rename : rename_if_free)(draft->hidden, draft->path) != 0)
        return cannot("write", draft->path, err);
    draft_discard(draft);
    return path_copy(parent, draft->path, err) && directory_sync(dirname(parent), err);
}

void draft_discard(struct draft *draft)
{
    if (!draft->hidden[0])
        return;
    close(draft->descriptor);
    unlink(draft->hidden);
    draft->hidden[0] = 0;
}
