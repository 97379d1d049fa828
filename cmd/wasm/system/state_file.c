/* SQLite's operating system: one file, which is the state in saved.h. A commit is a checkpoint. */
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "wasm/system/saved.h"

/* SQLite sets these functions' types, and one file in one thread needs few of their arguments. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

enum {
    MAX_STATE_SIZE = 256 << 20
};

static struct writer *const state = &saved_home.state;
static bool changed;

static int file_read(sqlite3_file *file, void *out, int size, sqlite3_int64 offset)
{
    struct span rest = writer_span(state), skipped;
    size_t wanted = (size_t)size;
    memset(out, 0, wanted);
    if (!read_bytes(&rest, (uint64_t)offset, &skipped) || !rest.size)
        return SQLITE_IOERR_SHORT_READ;
    memcpy(out, rest.data, wanted < rest.size ? wanted : rest.size);
    return wanted <= rest.size ? SQLITE_OK : SQLITE_IOERR_SHORT_READ;
}

static int file_resize(sqlite3_file *file, sqlite3_int64 size)
{
    if (size > MAX_STATE_SIZE)
        return SQLITE_FULL;
    size_t added = (size_t)size > state->size ? (size_t)size - state->size : 0;
    memset(write_space(state, added), 0, added);
    state->size = (size_t)size;
    changed = true;
    return SQLITE_OK;
}

static int file_write(sqlite3_file *file, const void *bytes, int size, sqlite3_int64 offset)
{
    if (offset + size > (sqlite3_int64)state->size && file_resize(file, offset + size) != SQLITE_OK)
        return SQLITE_FULL;
    memcpy(state->data + offset, bytes, (size_t)size);
    changed = true;
    return SQLITE_OK;
}

static int file_size(sqlite3_file *file, sqlite3_int64 *size)
{
    *size = (sqlite3_int64)state->size;
    return SQLITE_OK;
}

static int file_control(sqlite3_file *file, int operation, void *argument)
{
    if (operation == SQLITE_FCNTL_COMMIT_PHASETWO && changed) {
        changed = false;
        saved_checkpoint();
    }
    return SQLITE_NOTFOUND;
}

/* For closing, and for the size of a sector and the traits of the device, where 0 is the default.
 */
static int nothing(sqlite3_file *file)
{
    return 0;
}

static int nothing_at_level(sqlite3_file *file, int level)
{
    return SQLITE_OK;
}

static int nobody_writes(sqlite3_file *file, int *reserved)
{
    *reserved = false;
    return SQLITE_OK;
}

static int file_open(sqlite3_vfs *system, const char *name, sqlite3_file *file, int flags,
                     int *granted)
{
    static const sqlite3_io_methods methods = {
        .iVersion = 1,
        .xClose = nothing,
        .xRead = file_read,
        .xWrite = file_write,
        .xTruncate = file_resize,
        .xSync = nothing_at_level,
        .xFileSize = file_size,
        .xLock = nothing_at_level,
        .xUnlock = nothing_at_level,
        .xCheckReservedLock = nobody_writes,
        .xFileControl = file_control,
        .xSectorSize = nothing,
        .xDeviceCharacteristics = nothing,
    };
    file->pMethods = flags & SQLITE_OPEN_MAIN_DB ? &methods : NULL;
    if (granted)
        *granted = flags;
    return file->pMethods ? SQLITE_OK : SQLITE_CANTOPEN;
}

static int no_other_file(sqlite3_vfs *system, const char *name, int flags, int *exists)
{
    *exists = false;
    return SQLITE_OK;
}

static int full_name(sqlite3_vfs *system, const char *name, int size, char *out)
{
    return snprintf(out, (size_t)size, "%s", name) < size ? SQLITE_OK : SQLITE_CANTOPEN;
}

static int randomness(sqlite3_vfs *system, int size, char *out)
{
    random_bytes(out, (size_t)size);
    return size;
}

int sqlite3_os_init(void)
{
    static sqlite3_vfs system = {
        .iVersion = 1,
        .szOsFile = sizeof(sqlite3_file),
        .mxPathname = 64,
        .zName = "saved",
        .xOpen = file_open,
        .xAccess = no_other_file,
        .xFullPathname = full_name,
        .xRandomness = randomness,
    };
    return sqlite3_vfs_register(&system, true);
}

int sqlite3_os_end(void)
{
    return SQLITE_OK;
}
