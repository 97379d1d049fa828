/* A desk's list of tokens, and its locks. */
#include "store/desk_files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "store/file.h"

#define TOKENS "desk/tokens"

/* What each byte of the file of locks stands for. */
enum {
    STEPS,
    REQUESTS,
    FIRST_LINE,
    FIRST_SEAT = FIRST_LINE + DESK_LINES,
    FIRST_CASE = FIRST_SEAT + MAX_WORKERS,
};

static bool token_path(char path[PATH_MAX], const char *home, const struct digest *hash,
                       struct error *err)
{
    char name[sizeof TOKENS + 2 * DIGEST_SIZE + 1] = TOKENS "/";
    sodium_bin2hex(name + sizeof TOKENS, 2 * DIGEST_SIZE + 1, hash->bytes, DIGEST_SIZE);
    return path_join(path, home, name, err);
}

static bool cannot_write(const char *path, struct error *err)
{
    return fail_privately(
        err, FAULT_SYSTEM,
        "cannot write %s: %s; check the free space, and run octo-desk setup as the home's owner",
        path, strerror(errno));
}

bool desk_token_listed(const char *home, const struct digest *hash)
{
    char path[PATH_MAX];
    struct error ignored;
    return token_path(path, home, hash, &ignored) && access(path, F_OK) == 0;
}

static bool add_token(const char *home, const struct digest *hash, struct error *err)
{
    char path[PATH_MAX];
    TRY(token_path(path, home, hash, err));
    SCOPED(descriptor_close) int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    return file >= 0 || cannot_write(path, err);
}

bool desk_token_list(const char *home, const struct digest *hash, struct error *err)
{
    char folder[PATH_MAX];
    return path_join(folder, home, TOKENS, err) && add_token(home, hash, err) &&
           directory_sync(folder, err);
}

static int by_digest(const void *a, const void *b)
{
    return memcmp(a, b, DIGEST_SIZE);
}

static bool remove_others(const char *folder, struct span hashes, struct error *err)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return cannot_write(folder, err);
    for (const struct dirent *entry; (entry = readdir(listing));) {
        struct digest hash = {0};
        if (sodium_hex2bin(hash.bytes, DIGEST_SIZE, entry->d_name, strlen(entry->d_name), NULL,
                           NULL, NULL) == 0 &&
            !bsearch(&hash, hashes.data, hashes.size / DIGEST_SIZE, DIGEST_SIZE, by_digest))
            unlinkat(dirfd(listing), entry->d_name, 0);
    }
    closedir(listing);
    return true;
}

bool desk_tokens_renew(const char *home, struct db *db, struct error *err)
{
    ARENA(arena);
    char folder[PATH_MAX];
    struct span hashes = desk_token_hashes(db, &arena);
    TRY(db_check(db, err));
    if (!hashes.size)
        return true;
    TRY(path_join(folder, home, TOKENS, err) && directory_create(folder, err));
    for (size_t i = 0; i < hashes.size / DIGEST_SIZE; i++)
        TRY(add_token(home, (const void *)span_item(hashes, i, DIGEST_SIZE).data, err));
    return remove_others(folder, hashes, err) && directory_sync(folder, err);
}

void desk_log_begin_anew(const char *home)
{
    char log[PATH_MAX], old[PATH_MAX];
    struct error ignored;
    if (path_join(log, home, DESK_LOG, &ignored) && path_join(old, home, DESK_LOG ".old", &ignored))
        (void)rename(log, old);
}

bool desk_locks_open(const char *home, int *locks, struct error *err)
{
    char path[PATH_MAX];
    TRY(path_join(path, home, "desk/locks", err));
    *locks = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    return *locks >= 0 || cannot_write(path, err);
}

/* A turn or a line that cannot be locked costs only time, since the database has its own lock. */
static bool lock(int locks, int command, short type, size_t first, size_t count)
{
    struct flock range = {
        .l_type = type, .l_whence = SEEK_SET, .l_start = (off_t)first, .l_len = (off_t)count};
    while (fcntl(locks, command, &range) != 0)
        TRY(errno == EINTR);
    return command != F_OFD_GETLK || range.l_type == F_UNLCK;
}

void desk_turn_for_request(int locks)
{
    lock(locks, F_OFD_SETLKW, F_RDLCK, REQUESTS, 1);
}

void desk_turn_for_step(int locks)
{
    lock(locks, F_OFD_SETLKW, F_WRLCK, STEPS, 1);
    lock(locks, F_OFD_SETLKW, F_WRLCK, REQUESTS, 1);
    lock(locks, F_OFD_SETLK, F_UNLCK, REQUESTS, 1);
}

void desk_turn_end(int locks)
{
    lock(locks, F_OFD_SETLK, F_UNLCK, STEPS, FIRST_LINE);
}

/* Ids are random, so no two cases at work share 56 bits. */
static size_t byte_of(const struct case_id *id)
{
    return FIRST_CASE + (size_t)load_uint(id->bytes, 7);
}

bool desk_case_lock(int locks, const struct case_id *id)
{
    return lock(locks, F_OFD_SETLK, F_WRLCK, byte_of(id), 1);
}

void desk_case_unlock(int locks, const struct case_id *id)
{
    lock(locks, F_OFD_SETLK, F_UNLCK, byte_of(id), 1);
}

bool desk_case_is_locked(int locks, const struct case_id *id)
{
    return !lock(locks, F_OFD_GETLK, F_WRLCK, byte_of(id), 1);
}

static bool find_free(int locks, int command, size_t first, size_t count, size_t *place)
{
    for (*place = 0; *place < count; ++*place)
        if (lock(locks, command, F_WRLCK, first + *place, 1))
            return true;
    return false;
}

bool desk_seat_take(int locks, size_t count, size_t *seat)
{
    return find_free(locks, F_OFD_SETLK, FIRST_SEAT, count, seat);
}

bool desk_seat_is_free(int locks, size_t count)
{
    size_t seat;
    return find_free(locks, F_OFD_GETLK, FIRST_SEAT, count, &seat);
}

void desk_line_take(int locks, size_t seat)
{
    size_t line;
    if (!find_free(locks, F_OFD_SETLK, FIRST_LINE, DESK_LINES, &line))
        lock(locks, F_OFD_SETLKW, F_WRLCK, FIRST_LINE + seat % DESK_LINES, 1);
}

void desk_line_leave(int locks)
{
    lock(locks, F_OFD_SETLK, F_UNLCK, FIRST_LINE, DESK_LINES);
}
