/* A thin layer over SQLite: durable transactions, and statements whose values are always bound.
 *
 * The first failure sticks. Later calls do nothing and find no rows, so a caller runs its
 * statements and checks once, with db_commit() or db_check(), before it acts on what it read. */
#ifndef OCTO_STORE_DB_H
#define OCTO_STORE_DB_H

#include <sqlite3.h>

#include "base/error.h"
#include "base/figure.h"
#include "wire/frame.h"

struct db {
    sqlite3 *handle;
    sqlite3_stmt *idle[2]; /* the latest statements, so that a loop compiles each only once */
    struct error failure;
    struct error unwritable; /* see db_give_up_writing() */
};

/* How a module defines a table. Its list of them ends with {0}. */
struct db_table {
    const char *name, *definition; /* the two that follow CREATE TABLE */
    const char *index;             /* what follows CREATE INDEX, or NULL */
    bool one_row;                  /* which it has from the start, with each column's default */
};

/* The file must exist; an empty one is an empty database. `db` must stay where it is. */
bool db_open(struct db *db, const char *path, struct error *err);
void db_close(struct db *db);

/* Whether this user may change it, which takes a journal beside it too. */
bool db_is_writable(struct db *db);

/* Fails as a write would, for a step that makes files before it records them. */
bool db_require_writable(struct db *db, struct error *err);

/* After a failure to write, between transactions: reading goes on, and each later write fails as
 * that one did. */
void db_give_up_writing(struct db *db);

/* Reports the first failure, if there was one. */
bool db_check(struct db *db, struct error *err);

/* Starts afresh, between transactions. */
void db_forget_failure(struct db *db);

/* Takes the write lock, waiting for it if need be. Whatever is not committed by the end of the
 * scope is rolled back. */
#define TRANSACTION(database) \
    SCOPED(db_abandon) __attribute__((unused)) struct db *transaction_ = db_begin(database)
struct db *db_begin(struct db *db);
void db_abandon(struct db **db);

/* When this returns true, the transaction is on disk. */
bool db_commit(struct db *db, struct error *err);

/* Between transactions: gives the file's free pages back to the disk, if they are over a quarter of
 * it. That rewrites the file, through a temporary copy in its own folder. */
bool db_shrink(struct db *db, struct error *err);

/* A value for a statement's next `?`. It must outlive the statement's use of it. */
struct db_value {
    enum {
        DB_END,
        DB_INT,
        DB_BLOB,
        DB_TEXT
    } kind;
    uint64_t number;
    struct span bytes;
};

#define INT_VALUE(value) ((struct db_value){.kind = DB_INT, .number = (value)})
#define BLOB_VALUE(span) ((struct db_value){.kind = DB_BLOB, .bytes = (span)})
#define OBJECT_VALUE(object) BLOB_VALUE(SPAN_OF(object))
#define TEXT_VALUE(text) ((struct db_value){.kind = DB_TEXT, .bytes = span_of_text(text)})
#define VALUES(...) ((const struct db_value[]){__VA_ARGS__, {.kind = DB_END}})

struct rows {
    struct db *db;
    sqlite3_stmt *statement;
    int column; /* the last that was read, after which the search for the next begins */
};

/* Declares a statement that is closed at the end of the scope. `values` may be NULL. */
#define ROWS(name, db, sql, values) SCOPED(rows_close) struct rows name = db_query(db, sql, values)
struct rows db_query(struct db *db, const char *sql, const struct db_value *values);
void rows_close(struct rows *rows);

/* Starts the statement again with other values. */
void rows_restart(struct rows *rows, const struct db_value *values);

/* Moves to the next row; false at the end, or after a failure. */
bool rows_next(struct rows *rows);

/* Columns of the current row, by name. Bytes and text last until the next move. */
uint64_t rows_int(struct rows *rows, const char *column);
struct span rows_blob(struct rows *rows, const char *column);
const char *rows_text(struct rows *rows, const char *column);

/* Copies a blob of exactly `size` bytes; any other size is a failure of the database. */
void rows_object(struct rows *rows, const char *column, void *out, size_t size);

/* A number for each figure, as one blob. It is big-endian, so that a home can move between
 * machines. */
struct stored_figures {
    uint8_t bytes[FIGURES][8];
};
struct stored_figures figures_to_store(const uint64_t values[FIGURES]);
void rows_figures(struct rows *rows, const char *column, uint64_t values[FIGURES]);

/* Copies text, cut to fit `size` bytes with its NUL. */
void rows_copy_text(struct rows *rows, const char *column, char *out, size_t size);

/* One column's value, in a row that is to be stored. */
struct db_cell {
    const char *column;
    struct db_value value;
};
#define CELLS(...) ((const struct db_cell[]){__VA_ARGS__, {NULL}})

/* The first adds a row, and fails if its key is taken. The second then changes that row instead. */
void db_insert(struct db *db, const char *table, const struct db_cell *cells);
void db_keep(struct db *db, const char *table, const struct db_cell *cells);

/* Runs one statement, and returns how many rows it changed. */
uint64_t db_run(struct db *db, const char *sql, const struct db_value *values);

/* The first column of the first row, or 0 if there is none. */
uint64_t db_int(struct db *db, const char *sql, const struct db_value *values);

/* A copy of the same as bytes, or an empty span. */
struct span db_blob(struct db *db, struct arena *arena, const char *sql,
                    const struct db_value *values);

/* Takes a frame from the front of bytes that the database gave. Fails if they are damaged, or if
 * the database has failed. */
bool db_take_frame(struct db *db, struct span *bytes, struct frame *frame, struct error *err);

/* Runs several statements that take no values. */
void db_script(struct db *db, const char *sql);

/* The same from a format, for our own names of tables and columns. Never give it a value. */
void db_format(struct db *db, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
