/* The exchanger's tables of users. */
#include "store/users.h"

#include <string.h>

/* user_serials is an index of users by tag. It is a table of its own so that a large registration
 * can fill each of the two in its own order, and never seek. */
const struct db_table users_tables[] = {
    {"users", "(serial INTEGER PRIMARY KEY, tag BLOB NOT NULL, id TEXT NOT NULL)"},
    {"user_serials", "(tag BLOB PRIMARY KEY, serial INTEGER NOT NULL) WITHOUT ROWID"},
    {"user_generations", "(serial INTEGER PRIMARY KEY, generation INTEGER NOT NULL)"},
    {"kits_written", "(serial INTEGER PRIMARY KEY)"},
    {0},
};

uint64_t users_count(struct db *db)
{
    return db_int(db, "SELECT serial + 1 FROM users ORDER BY serial DESC LIMIT 1", NULL);
}

#define SELECT_USERS                                                                  \
    "SELECT serial, generation, tag, id FROM users LEFT JOIN user_generations USING " \
    "(serial) "

static bool next_user(struct rows *rows, struct user *user)
{
    *user = (struct user){0};
    TRY(rows_next(rows));
    user->serial = rows_int(rows, "serial");
    user->generation = rows_int(rows, "generation");
    rows_object(rows, "tag", &user->tag, sizeof user->tag);
    rows_copy_text(rows, "id", user->id, sizeof user->id);
    return true;
}

bool users_find(struct db *db, const struct tag *tag, struct user *user)
{
    ROWS(rows, db, SELECT_USERS "WHERE serial = (SELECT serial FROM user_serials WHERE tag = ?)",
         VALUES(OBJECT_VALUE(*tag)));
    return next_user(&rows, user);
}

size_t users_list(struct db *db, uint64_t first, size_t count, struct user *users)
{
    ROWS(rows, db, SELECT_USERS "WHERE serial >= ? ORDER BY serial", VALUES(INT_VALUE(first)));
    size_t found = 0;
    while (found < count && next_user(&rows, &users[found]))
        found++;
    return found;
}

uint64_t users_with_kits(struct db *db)
{
    return db_int(db, "SELECT max(serial) FROM kits_written", NULL);
}

void users_note_kits(struct db *db, uint64_t first, size_t count)
{
    uint64_t served = users_with_kits(db);
    if (first > served || first + count <= served)
        return;
    db_run(db, "DELETE FROM kits_written", NULL);
    db_run(db, "INSERT INTO kits_written (serial) VALUES (?)", VALUES(INT_VALUE(first + count)));
}

uint64_t users_reissue(struct db *db, uint64_t serial)
{
    db_run(db,
           "INSERT INTO user_generations (serial, generation) VALUES (?, 1)"
           " ON CONFLICT DO UPDATE SET generation = generation + 1",
           VALUES(INT_VALUE(serial)));
    return db_int(db, "SELECT generation FROM user_generations WHERE serial = ?",
                  VALUES(INT_VALUE(serial)));
}

void users_generations(struct db *db, uint64_t first, size_t count, uint64_t *generations)
{
    ROWS(rows, db,
         "SELECT serial, generation FROM user_generations WHERE serial >= ? AND serial < ?",
         VALUES(INT_VALUE(first), INT_VALUE(first + count)));
    memset(generations, 0, count * sizeof *generations);
    while (rows_next(&rows))
        generations[rows_int(&rows, "serial") - first] = rows_int(&rows, "generation");
}

size_t users_tags(struct db *db, uint64_t first, size_t count, struct tag *tags)
{
    ROWS(rows, db, "SELECT tag FROM users WHERE serial >= ? ORDER BY serial",
         VALUES(INT_VALUE(first)));
    size_t found = 0;
    while (found < count && rows_next(&rows))
        rows_object(&rows, "tag", &tags[found++], sizeof *tags);
    return found;
}
