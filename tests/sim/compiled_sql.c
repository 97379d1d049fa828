/* Keeps each SQL statement compiled for as long as its home is open. The tools compile most afresh
 * each time, which would be half of the simulation's work. */
#include <sqlite3.h>
#include <string.h>

#include "base/memory.h"
#include "sim/stand_in.h"

static struct kept {
    sqlite3 *db;
    sqlite3_stmt *statement;
    const char *sql;
} kept[1024];
static size_t count;

static sqlite3_stmt *take(size_t index)
{
    sqlite3_stmt *statement = kept[index].statement;
    kept[index] = kept[--count];
    return statement;
}

STAND_IN(int, sqlite3_prepare_v2, sqlite3 *db, const char *sql, int size, sqlite3_stmt **statement,
         const char **rest)
{
    for (size_t i = count; i-- > 0 && !rest;)
        if (kept[i].db == db && strcmp(kept[i].sql, sql) == 0) {
            *statement = take(i);
            return SQLITE_OK;
        }
    return __real_sqlite3_prepare_v2(db, sql, size, statement, rest);
}

STAND_IN(int, sqlite3_finalize, sqlite3_stmt *statement)
{
    if (!statement || count == COUNT_OF(kept))
        return __real_sqlite3_finalize(statement);
    kept[count++] = (struct kept){sqlite3_db_handle(statement), statement, sqlite3_sql(statement)};
    sqlite3_clear_bindings(statement);
    return sqlite3_reset(statement);
}

STAND_IN(int, sqlite3_close, sqlite3 *db)
{
    for (size_t i = count; i-- > 0;)
        if (kept[i].db == db)
            __real_sqlite3_finalize(take(i));
    return __real_sqlite3_close(db);
}
