/* A member's tables of members' keys. */
#include "store/members_keys.h"

const struct db_table members_keys_tables[] = {
    {"members_keys", "(number INTEGER PRIMARY KEY, k BLOB NOT NULL, directory_key BLOB NOT NULL,"
                     " fingerprint BLOB NOT NULL)"},
    {"pass_state", "(highest INTEGER NOT NULL DEFAULT 0, answering INTEGER NOT NULL DEFAULT 0)",
     .one_row = true},
    {0},
};

struct members_keys members_keys_load(struct db *db, struct arena *arena)
{
    ROWS(rows, db, "SELECT * FROM members_keys, pass_state ORDER BY number", NULL);
    struct members_keys keys = {0};
    struct members_key *list = NULL;
    while (keys.count < MAX_MEMBERS_KEYS && rows_next(&rows)) {
        if (!list)
            keys.list = list = arena_new_guarded(arena, MAX_MEMBERS_KEYS * sizeof *list);
        struct members_key *key = &list[keys.count++];
        key->number = rows_int(&rows, "number");
        rows_object(&rows, "k", &key->k, sizeof key->k);
        rows_object(&rows, "directory_key", &key->directory_key, sizeof key->directory_key);
        rows_object(&rows, "fingerprint", &key->fingerprint, sizeof key->fingerprint);
        if (key->number == rows_int(&rows, "answering"))
            keys.answering = key;
    }
    return keys;
}

const struct members_key *members_keys_find(const struct members_keys *keys, uint64_t number)
{
    for (size_t i = 0; i < keys->count; i++)
        if (keys->list[i].number == number)
            return &keys->list[i];
    return NULL;
}

uint64_t members_keys_highest(struct db *db)
{
    return db_int(db, "SELECT highest FROM pass_state", NULL);
}

void members_keys_add(struct db *db, const struct members_key *key)
{
    db_insert(db, "members_keys",
              CELLS({"number", INT_VALUE(key->number)}, {"k", OBJECT_VALUE(key->k)},
                    {"directory_key", OBJECT_VALUE(key->directory_key)},
                    {"fingerprint", OBJECT_VALUE(key->fingerprint)}));
    db_run(db, "UPDATE pass_state SET highest = max(highest, ?)", VALUES(INT_VALUE(key->number)));
}

void members_keys_drop(struct db *db, uint64_t number)
{
    db_run(db, "DELETE FROM members_keys WHERE number = ?", VALUES(INT_VALUE(number)));
}

void members_keys_answer_under(struct db *db, uint64_t number)
{
    db_run(db, "UPDATE pass_state SET answering = ?", VALUES(INT_VALUE(number)));
}
