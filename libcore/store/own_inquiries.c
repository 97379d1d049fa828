/* The tables of an originator's inquiries and cases. */
#include "store/own_inquiries.h"

#include <stdio.h>

const char own_inquiries_schema[] =
    "CREATE TABLE asked (inquiry BLOB PRIMARY KEY, key_file INTEGER NOT NULL,"
    " borrower TEXT NOT NULL, serial INTEGER NOT NULL, tau_o BLOB NOT NULL,"
    " query_seed BLOB NOT NULL, ask_seed BLOB NOT NULL, asks INTEGER NOT NULL,"
    " amount_limit INTEGER NOT NULL, answer BLOB NOT NULL, query BLOB NOT NULL)"
    " WITHOUT ROWID;";

static void find_live(struct db *db, const struct digest *inquiry, struct own_inquiry *own)
{
    ROWS(rows, db, "SELECT * FROM live_inquiries WHERE inquiry = ?",
         VALUES(OBJECT_VALUE(*inquiry)));
    own->live = rows_next(&rows);
    if (!own->live)
        return;
    rows_object(&rows, 1, &own->tag, sizeof own->tag);
    rows_object(&rows, 2, &own->link, sizeof own->link);
    own->allowed =
        (struct allowance){rows_int(&rows, 3), rows_int(&rows, 4), .min_group = rows_int(&rows, 5)};
    own->hold = rows_int(&rows, 6);
    own->hold_instalment = rows_int(&rows, 7);
    own->question =
        (struct figure_question){rows_int(&rows, 8), rows_int(&rows, 9), rows_int(&rows, 10)};
    rows_figures(&rows, 11, own->limits);
    rows_object(&rows, 12, &own->items, sizeof own->items);
    own->begun_before_restore = rows_int(&rows, 13);
}

static void keep_live(struct db *db, const struct digest *inquiry, const struct own_inquiry *own)
{
    WIPED(struct stored_figures, limits);
    limits = figures_to_store(own->limits);
    db_run(db, "REPLACE INTO live_inquiries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
           VALUES(OBJECT_VALUE(*inquiry), OBJECT_VALUE(own->tag), OBJECT_VALUE(own->link),
                  INT_VALUE(own->allowed.opened), INT_VALUE(own->allowed.limits),
                  INT_VALUE(own->allowed.min_group), INT_VALUE(own->hold),
                  INT_VALUE(own->hold_instalment), INT_VALUE(own->question.opened),
                  INT_VALUE(own->question.public_limits), INT_VALUE(own->question.private_limits),
                  OBJECT_VALUE(limits), OBJECT_VALUE(own->items),
                  INT_VALUE(own->begun_before_restore)));
}

bool own_inquiries_find(struct db *db, const struct digest *inquiry, struct own_inquiry *own)
{
    ROWS(rows, db, "SELECT * FROM asked WHERE inquiry = ?", VALUES(OBJECT_VALUE(*inquiry)));
    TRY(rows_next(&rows));
    own->key_index = rows_int(&rows, 1) - 1;
    snprintf(own->borrower, sizeof own->borrower, "%s", rows_text(&rows, 2));
    own->serial = rows_int(&rows, 3);
    rows_object(&rows, 4, &own->tau_o, sizeof own->tau_o);
    rows_object(&rows, 5, &own->query_seed, sizeof own->query_seed);
    rows_object(&rows, 6, &own->ask_seed, sizeof own->ask_seed);
    own->asks = rows_int(&rows, 7);
    own->limit = rows_int(&rows, 8);
    rows_object(&rows, 9, &own->answer, sizeof own->answer);
    rows_object(&rows, 10, &own->query, sizeof own->query);
    find_live(db, inquiry, own);
    own->asks = own->live ? 0 : own->asks;
    return true;
}

void own_inquiries_keep(struct db *db, const struct digest *inquiry, const struct own_inquiry *own)
{
    /* The first release reads only this table, and must not put a question of its own. */
    uint64_t asks = own->live ? ASK_FIGURES : own->asks;
    if (own->live)
        keep_live(db, inquiry, own);
    db_run(db, "REPLACE INTO asked VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
           VALUES(OBJECT_VALUE(*inquiry), INT_VALUE(own->key_index + 1), TEXT_VALUE(own->borrower),
                  INT_VALUE(own->serial), OBJECT_VALUE(own->tau_o), OBJECT_VALUE(own->query_seed),
                  OBJECT_VALUE(own->ask_seed), INT_VALUE(asks), INT_VALUE(own->limit),
                  OBJECT_VALUE(own->answer), OBJECT_VALUE(own->query)));
}

uint64_t own_inquiries_count_like(struct db *db, const char *digits)
{
    return db_int(
        db,
        "SELECT count(*) FROM (SELECT inquiry FROM asked WHERE hex(inquiry) LIKE ?1 || '%'"
        " UNION SELECT inquiry FROM asked_ids WHERE hex(inquiry) LIKE ?1 || '%')",
        VALUES(TEXT_VALUE(digits)));
}

bool own_inquiries_in_case(struct db *db, const struct digest *inquiry, const char *name,
                           bool may_bind)
{
    const struct db_value *values = VALUES(OBJECT_VALUE(*inquiry), TEXT_VALUE(name));
    if (may_bind)
        db_run(db, "INSERT INTO cases VALUES (?, ?) ON CONFLICT DO NOTHING", values);
    return db_int(db, "SELECT 1 FROM cases WHERE inquiry = ? AND name = ?", values);
}

void own_inquiries_note_restore(struct db *db)
{
    db_run(db, "UPDATE OR FAIL live_inquiries SET before_restore = 1", NULL);
}

void own_inquiries_prune(struct db *db, uint64_t now, uint64_t horizon)
{
    db_run(db, "INSERT OR IGNORE INTO asked_ids SELECT inquiry, ? FROM asked",
           VALUES(INT_VALUE(now)));
    db_run(db,
           "DELETE FROM asked WHERE (SELECT seen FROM asked_ids WHERE inquiry = asked.inquiry) < ?"
           " AND inquiry NOT IN (SELECT inquiry FROM holds UNION SELECT inquiry FROM outputs)",
           VALUES(INT_VALUE(horizon)));
    db_script(db, "DELETE FROM live_inquiries WHERE inquiry NOT IN (SELECT inquiry FROM asked);"
                  "DELETE FROM cases WHERE inquiry NOT IN (SELECT inquiry FROM asked)");
}

bool own_inquiries_pruned(struct db *db, const struct digest *inquiry)
{
    return db_int(db, "SELECT 1 FROM asked_ids WHERE inquiry = ?", VALUES(OBJECT_VALUE(*inquiry)));
}
