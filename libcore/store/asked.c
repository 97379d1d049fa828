#include "store/asked.h"

#include <stdio.h>

const char asked_schema[] =
    "CREATE TABLE asked (inquiry BLOB PRIMARY KEY, key_file INTEGER NOT NULL,"
    " borrower TEXT NOT NULL, serial INTEGER NOT NULL, tau_o BLOB NOT NULL,"
    " query_seed BLOB NOT NULL, ask_seed BLOB NOT NULL, asks INTEGER NOT NULL,"
    " amount_limit INTEGER NOT NULL, answer BLOB NOT NULL, query BLOB NOT NULL)"
    " WITHOUT ROWID;";

bool asked_find(struct db *db, const struct digest *inquiry, struct asked *asked)
{
    ROWS(rows, db, "SELECT * FROM asked WHERE inquiry = ?", VALUES(OBJECT_VALUE(*inquiry)));
    TRY(rows_next(&rows));
    asked->key_index = rows_int(&rows, 1) - 1;
    snprintf(asked->borrower, sizeof asked->borrower, "%s", rows_text(&rows, 2));
    asked->serial = rows_int(&rows, 3);
    rows_object(&rows, 4, &asked->tau_o, sizeof asked->tau_o);
    rows_object(&rows, 5, &asked->query_seed, sizeof asked->query_seed);
    rows_object(&rows, 6, &asked->ask_seed, sizeof asked->ask_seed);
    asked->asks = rows_int(&rows, 7);
    asked->limit = rows_int(&rows, 8);
    rows_object(&rows, 9, &asked->answer, sizeof asked->answer);
    rows_object(&rows, 10, &asked->query, sizeof asked->query);
    return true;
}

void asked_keep(struct db *db, const struct digest *inquiry, const struct asked *asked)
{
    db_run(db, "REPLACE INTO asked VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
           VALUES(OBJECT_VALUE(*inquiry), INT_VALUE(asked->key_index + 1),
                  TEXT_VALUE(asked->borrower), INT_VALUE(asked->serial), OBJECT_VALUE(asked->tau_o),
                  OBJECT_VALUE(asked->query_seed), OBJECT_VALUE(asked->ask_seed),
                  INT_VALUE(asked->asks), INT_VALUE(asked->limit), OBJECT_VALUE(asked->answer),
                  OBJECT_VALUE(asked->query)));
}

uint64_t asked_count_like(struct db *db, const char *digits)
{
    return db_int(db, "SELECT count(*) FROM asked WHERE hex(inquiry) LIKE ? || '%'",
                  VALUES(TEXT_VALUE(digits)));
}

bool asked_in_case(struct db *db, const struct digest *inquiry, const char *name, bool may_bind)
{
    const struct db_value *values = VALUES(OBJECT_VALUE(*inquiry), TEXT_VALUE(name));
    if (may_bind)
        db_run(db, "INSERT INTO cases VALUES (?, ?) ON CONFLICT DO NOTHING", values);
    return db_int(db, "SELECT 1 FROM cases WHERE inquiry = ? AND name = ?", values);
}
