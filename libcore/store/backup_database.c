/* Copying a database while others use it. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store/backup.h"
#include "store/file.h"

enum {
    LOCK_WAIT_MILLISECONDS = 10 * 60 * 1000
};

static bool cannot_copy(const char *from, int code, struct error *err)
{
    code &= 0xff;
    bool damaged = code == SQLITE_CORRUPT || code == SQLITE_NOTADB;
    return fail_privately(err, code == SQLITE_BUSY ? FAULT_BUSY : FAULT_SYSTEM,
                          "cannot back up %s: %s; %s", from, sqlite3_errstr(code),
                          code == SQLITE_BUSY ? "try again when the command that holds it ends"
                          : damaged ? "keep your earlier backups, and restore the home from one"
                                    : "check its permissions, and the backup's free space");
}

/* In one step, so that writers wait for it: between steps, each write would start it again. Returns
 * SQLite's extended code. */
static int copy_pages(const char *from, sqlite3 *copy)
{
    sqlite3 *source;
    int code = sqlite3_open_v2(from, &source, SQLITE_OPEN_READONLY | SQLITE_OPEN_EXRESCODE, NULL);
    if (code == SQLITE_OK) {
        sqlite3_busy_timeout(source, LOCK_WAIT_MILLISECONDS);
        code = sqlite3_exec(source, "BEGIN; PRAGMA schema_version", NULL, NULL, NULL);
    }
    if (code == SQLITE_OK) {
        sqlite3_backup *backup = sqlite3_backup_init(copy, "main", source, "main");
        code = backup ? sqlite3_backup_step(backup, -1) : sqlite3_errcode(copy);
        sqlite3_backup_finish(backup);
    }
    sqlite3_close(source);
    return code;
}

/* A crash left a journal, and undoing it here would change the home. So both files are copied, and
 * SQLite undoes it in the copy. That is sound for as long as the journal stays the same, even if
 * another command is undoing it meanwhile. `*whole` says whether it did stay. */
static bool copy_with_journal(const char *from, const char *to, bool *whole, struct error *err)
{
    WRITER(journal);
    WRITER(its_copy);
    struct stat before, after;
    char *real = realpath(from, NULL); /* SQLite keeps the journal beside the file itself */
    write_format(&journal, "%s-journal", real ? real : from);
    free(real);
    write_format(&its_copy, "%s-journal", to);
    *whole = stat(writer_text(&journal), &before) == 0;
    unlink(to);
    TRY(backup_file(writer_text(&journal), writer_text(&its_copy), err) &&
        backup_file(from, to, err));
    *whole = *whole && stat(writer_text(&journal), &after) == 0 && before.st_ino == after.st_ino &&
             memcmp(&before.st_ctim, &after.st_ctim, sizeof after.st_ctim) == 0;
    if (!*whole)
        unlink(writer_text(&its_copy));
    return true;
}

static bool copy_once(const char *from, const char *to, bool *whole, struct error *err)
{
    SCOPED(db_close) struct db copy = {0};
    unlink(to);
    int descriptor = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (descriptor < 0 || close(descriptor) != 0)
        return backup_cannot("write", to, err);
    TRY(db_open(&copy, to, err));
    db_script(&copy, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF"); /* it is a draft */
    int code = copy_pages(from, copy.handle);
    db_close(&copy);
    if (code == SQLITE_READONLY_ROLLBACK)
        return copy_with_journal(from, to, whole, err);
    *whole = true;
    return code == SQLITE_DONE || cannot_copy(from, code, err);
}

bool backup_database(const char *from, const char *to, struct error *err)
{
    SCOPED(db_close) struct db copy = {0};
    for (bool whole = false; !whole;)
        TRY(copy_once(from, to, &whole, err));
    return (db_open(&copy, to, err) &&
            db_int(&copy, "SELECT quick_check = 'ok' FROM pragma_quick_check(1)", NULL)) ||
           cannot_copy(from, SQLITE_CORRUPT, err);
}
