/* Running SQLite statements, and keeping the first failure. */
#include "store/db.h"

#include <libgen.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#if SQLITE_VERSION_NUMBER < 3037000
#error "Octopus needs SQLite 3.37 or later"
#endif

/* Long enough for an import of millions of rows to finish. */
enum {
    LOCK_WAIT_MILLISECONDS = 10 * 60 * 1000
};

static bool failed(const struct db *db)
{
    return db->failure.fault != FAULT_NONE;
}

static const char *remedy(int code)
{
    switch (code) {
    case SQLITE_BUSY:
        return "another command has the home locked; try again when it ends";
    case SQLITE_FULL:
    case SQLITE_IOERR:
        return "check the disk and its free space, then run this again; nothing stored is lost";
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        return "restore the home from a backup, as octo-deploy(7) describes";
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
        return "this step must write to the home and its folder, so run it as their owner, and "
               "check how the disk is mounted";
    default:
        return "check the home's permissions and free space";
    }
}

/* Records SQLite's result code if it is the first failure. */
static void note(struct db *db, int code)
{
    if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE || failed(db))
        return;
    if (code == SQLITE_READONLY && db->unwritable.fault != FAULT_NONE) {
        db->failure = db->unwritable;
        return;
    }
    bool explained = sqlite3_errcode(db->handle) == code;
    error_set(&db->failure, false, code == SQLITE_BUSY ? FAULT_BUSY : FAULT_SYSTEM, "%s: %s; %s",
              sqlite3_db_filename(db->handle, "main"),
              explained ? sqlite3_errmsg(db->handle) : sqlite3_errstr(code), remedy(code));
}

bool db_open(struct db *db, const char *path, struct error *err)
{
    /* Some builds of SQLite take any name that begins so for a URI. */
    WRITER(name);
    write_format(&name, "%s%s", strncmp(path, "file:", 5) == 0 ? "./" : "", path);
    *db = (struct db){0};
    int code = sqlite3_open_v2(writer_text(&name), &db->handle,
                               SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    if (code != SQLITE_OK) {
        db_close(db);
        return fail_privately(err, FAULT_SYSTEM,
                              "%s: %s; check that it exists and that you can write to it", path,
                              sqlite3_errstr(code));
    }
    sqlite3_busy_timeout(db->handle, LOCK_WAIT_MILLISECONDS);
    /* EXTRA also syncs the directory once the journal is gone; until then a power cut could undo a
     * commit whose output has left. Temporary files would carry a book out of the home. */
    db_script(db, "PRAGMA synchronous = EXTRA; PRAGMA secure_delete = ON;"
                  "PRAGMA trusted_schema = OFF; PRAGMA temp_store = MEMORY");
    return db_check(db, err);
}

void db_close(struct db *db)
{
    for (size_t i = 0; i < COUNT_OF(db->idle); i++) {
        sqlite3_finalize(db->idle[i]);
        db->idle[i] = NULL;
    }
    sqlite3_close(db->handle);
    db->handle = NULL;
}

bool db_is_writable(struct db *db)
{
    WRITER(path);
    write_format(&path, "%s", sqlite3_db_filename(db->handle, "main"));
    return db->unwritable.fault == FAULT_NONE && !sqlite3_db_readonly(db->handle, "main") &&
           access(dirname((char *)writer_text(&path)), W_OK) == 0;
}

bool db_require_writable(struct db *db, struct error *err)
{
    if (!db_is_writable(db))
        note(db, SQLITE_READONLY);
    return db_check(db, err);
}

void db_give_up_writing(struct db *db)
{
    db->unwritable = db->failure;
    db_forget_failure(db);
    db_script(db, "PRAGMA query_only = ON");
}

bool db_check(struct db *db, struct error *err)
{
    if (failed(db))
        *err = db->failure;
    return !failed(db);
}

void db_forget_failure(struct db *db)
{
    db->failure.fault = FAULT_NONE;
}

struct db *db_begin(struct db *db)
{
    db_script(db, db->unwritable.fault == FAULT_NONE ? "BEGIN IMMEDIATE" : "BEGIN");
    return db;
}

void db_abandon(struct db **db)
{
    if (!sqlite3_get_autocommit((*db)->handle))
        sqlite3_exec((*db)->handle, "ROLLBACK", NULL, NULL, NULL);
}

bool db_commit(struct db *db, struct error *err)
{
    db_script(db, "COMMIT");
    return db_check(db, err);
}

bool db_shrink(struct db *db, struct error *err)
{
    if (4 * db_int(db, "PRAGMA freelist_count", NULL) <= db_int(db, "PRAGMA page_count", NULL))
        return db_check(db, err);
    WRITER(path);
    write_format(&path, "%s", sqlite3_db_filename(db->handle, "main"));
    sqlite3_temp_directory = dirname((char *)writer_text(&path));
    db_script(db, "PRAGMA temp_store = FILE; VACUUM");
    db_script(db, "PRAGMA temp_store = MEMORY");
    sqlite3_temp_directory = NULL;
    return db_check(db, err);
}

static int bind(sqlite3_stmt *statement, int index, const struct db_value *value)
{
    const void *data = value->bytes.size ? (const void *)value->bytes.data : "";
    if (value->kind == DB_INT)
        return sqlite3_bind_int64(statement, index, (sqlite3_int64)value->number);
    if (value->kind == DB_BLOB)
        return sqlite3_bind_blob64(statement, index, data, value->bytes.size, SQLITE_STATIC);
    return sqlite3_bind_text64(statement, index, data, value->bytes.size, SQLITE_STATIC,
                               SQLITE_UTF8);
}

void rows_restart(struct rows *rows, const struct db_value *values)
{
    sqlite3_reset(rows->statement);
    for (int i = 0; values && values[i].kind != DB_END && !failed(rows->db); i++)
        note(rows->db, bind(rows->statement, i + 1, &values[i]));
}

struct rows db_query(struct db *db, const char *sql, const struct db_value *values)
{
    struct rows rows = {db, NULL, -1};
    for (size_t i = 0; i < COUNT_OF(db->idle) && !rows.statement; i++)
        if (db->idle[i] && strcmp(sqlite3_sql(db->idle[i]), sql) == 0) {
            rows.statement = db->idle[i];
            db->idle[i] = NULL;
        }
    if (!rows.statement && !failed(db))
        note(db, sqlite3_prepare_v2(db->handle, sql, -1, &rows.statement, NULL));
    rows_restart(&rows, values);
    return rows;
}

void rows_close(struct rows *rows)
{
    if (!rows->statement)
        return;
    sqlite3_reset(rows->statement);
    sqlite3_clear_bindings(rows->statement);
    sqlite3_stmt **idle = rows->db->idle;
    if (idle[0]) {
        sqlite3_finalize(idle[1]);
        idle[1] = idle[0];
    }
    idle[0] = rows->statement;
    rows->statement = NULL;
}

bool rows_next(struct rows *rows)
{
    if (failed(rows->db))
        return false;
    int code = sqlite3_step(rows->statement);
    note(rows->db, code);
    return code == SQLITE_ROW;
}

/* Callers mostly read a row from left to right, so the first name that this tries is the one. */
static int find_column(struct rows *rows, const char *column)
{
    int count = sqlite3_column_count(rows->statement);
    for (int tried = 0; tried < count; tried++) {
        rows->column = rows->column + 1 < count ? rows->column + 1 : 0;
        const char *name = sqlite3_column_name(rows->statement, rows->column);
        if (name && strcmp(name, column) == 0)
            return rows->column;
    }
    note(rows->db, SQLITE_CORRUPT);
    return 0;
}

static struct span blob_at(struct rows *rows, int index)
{
    const void *data = sqlite3_column_blob(rows->statement, index);
    return SPAN(data, (size_t)sqlite3_column_bytes(rows->statement, index));
}

uint64_t rows_int(struct rows *rows, const char *column)
{
    return (uint64_t)sqlite3_column_int64(rows->statement, find_column(rows, column));
}

struct span rows_blob(struct rows *rows, const char *column)
{
    return blob_at(rows, find_column(rows, column));
}

const char *rows_text(struct rows *rows, const char *column)
{
    const unsigned char *text = sqlite3_column_text(rows->statement, find_column(rows, column));
    return text ? (const char *)text : "";
}

void rows_copy_text(struct rows *rows, const char *column, char *out, size_t size)
{
    const char *text = rows_text(rows, column);
    *(char *)mempcpy(out, text, strnlen(text, size - 1)) = 0;
}

void rows_object(struct rows *rows, const char *column, void *out, size_t size)
{
    struct span blob = rows_blob(rows, column);
    if (blob.size == size) {
        memcpy(out, blob.data, size);
        return;
    }
    memset(out, 0, size);
    note(rows->db, SQLITE_CORRUPT);
}

struct stored_figures figures_to_store(const uint64_t values[FIGURES])
{
    struct stored_figures stored;
    for (size_t i = 0; i < FIGURES; i++)
        store_uint(stored.bytes[i], sizeof *stored.bytes, values[i]);
    return stored;
}

void rows_figures(struct rows *rows, const char *column, uint64_t values[FIGURES])
{
    WIPED(struct stored_figures, stored);
    rows_object(rows, column, &stored, sizeof stored);
    for (size_t i = 0; i < FIGURES; i++)
        values[i] = load_uint(stored.bytes[i], sizeof *stored.bytes);
}

uint64_t db_run(struct db *db, const char *sql, const struct db_value *values)
{
    ROWS(rows, db, sql, values);
    rows_next(&rows);
    return failed(db) ? 0 : (uint64_t)sqlite3_changes64(db->handle);
}

static void store(struct db *db, const char *table, const struct db_cell *cells, bool update)
{
    WRITER(sql);
    WRITER(values);
    write_format(&sql, "INSERT INTO %s ", table);
    for (size_t i = 0; cells[i].column; i++) {
        write_format(&sql, "%s%s", i ? ", " : "(", cells[i].column);
        write_bytes(&values, SPAN_OF(cells[i].value));
    }
    for (size_t i = 0; cells[i].column; i++)
        write_format(&sql, "%s", i ? ", ?" : ") VALUES (?");
    write_format(&sql, ")");
    for (size_t i = 0; update && cells[i].column; i++)
        write_format(&sql, "%s %s = ?%zu", i ? "," : " ON CONFLICT DO UPDATE SET", cells[i].column,
                     i + 1);
    struct db_value end = {.kind = DB_END};
    write_bytes(&values, SPAN_OF(end));
    db_run(db, writer_text(&sql), (const struct db_value *)values.data);
}

void db_insert(struct db *db, const char *table, const struct db_cell *cells)
{
    store(db, table, cells, false);
}

void db_keep(struct db *db, const char *table, const struct db_cell *cells)
{
    store(db, table, cells, true);
}

uint64_t db_int(struct db *db, const char *sql, const struct db_value *values)
{
    ROWS(rows, db, sql, values);
    return rows_next(&rows) ? (uint64_t)sqlite3_column_int64(rows.statement, 0) : 0;
}

struct span db_blob(struct db *db, struct arena *arena, const char *sql,
                    const struct db_value *values)
{
    ROWS(rows, db, sql, values);
    return span_copy(arena, rows_next(&rows) ? blob_at(&rows, 0) : SPAN("", 0));
}

bool db_take_frame(struct db *db, struct span *bytes, struct frame *frame, struct error *err)
{
    if (!frame_take(bytes, frame))
        note(db, SQLITE_CORRUPT);
    return db_check(db, err);
}

void db_script(struct db *db, const char *sql)
{
    if (!failed(db))
        note(db, sqlite3_exec(db->handle, sql, NULL, NULL, NULL));
}

void db_format(struct db *db, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    if (sql)
        db_script(db, sql);
    else
        note(db, SQLITE_NOMEM);
    sqlite3_free(sql);
}
