/* The tables of an originator's inquiries and cases. */
#include "store/own_inquiries.h"

#include <stdio.h>

/* The columns of asked that follow `live` mean nothing in a statement inquiry. */
const struct db_table own_inquiries_tables[] = {
    {"asked", "(inquiry BLOB PRIMARY KEY, key_file INTEGER NOT NULL, borrower TEXT NOT NULL,"
              " serial INTEGER NOT NULL, tau_o BLOB NOT NULL, query_seed BLOB NOT NULL,"
              " ask_seed BLOB NOT NULL, asks INTEGER NOT NULL, amount_limit INTEGER NOT NULL,"
              " answer BLOB NOT NULL, query BLOB NOT NULL, live INTEGER NOT NULL DEFAULT 0,"
              " tag BLOB, link BLOB, allows_opened INTEGER, allows_limits INTEGER,"
              " min_group INTEGER, hold INTEGER, hold_instalment INTEGER, opened INTEGER,"
              " public_limits INTEGER, private_limits INTEGER, limits BLOB, items BLOB,"
              " before_restore INTEGER, gives_pass INTEGER NOT NULL DEFAULT 0, instalment_known "
              "INTEGER DEFAULT 0,"
              " hold_life INTEGER DEFAULT 0) WITHOUT ROWID"},
    {"cases", "(inquiry BLOB PRIMARY KEY, name TEXT NOT NULL) WITHOUT ROWID"},
    {"asked_ids", "(inquiry BLOB PRIMARY KEY, seen INTEGER NOT NULL) WITHOUT ROWID"},
    {0},
};

static void read_live(struct rows *rows, struct own_inquiry *own)
{
    rows_object(rows, "tag", &own->tag, sizeof own->tag);
    rows_object(rows, "link", &own->link, sizeof own->link);
    own->allowed = (struct allowance){.opened = rows_int(rows, "allows_opened"),
                                      .limits = rows_int(rows, "allows_limits"),
                                      .min_group = rows_int(rows, "min_group")};
    own->hold = rows_int(rows, "hold");
    own->hold_instalment = rows_int(rows, "hold_instalment");
    own->instalment_known = rows_int(rows, "instalment_known");
    own->hold_life = rows_int(rows, "hold_life");
    own->question.opened = rows_int(rows, "opened");
    own->question.public_limits = rows_int(rows, "public_limits");
    own->question.private_limits = rows_int(rows, "private_limits");
    rows_figures(rows, "limits", own->limits);
    rows_object(rows, "items", &own->items, sizeof own->items);
    own->gives_pass = rows_int(rows, "gives_pass");
    own->begun_before_restore = rows_int(rows, "before_restore");
}

bool own_inquiries_find(struct db *db, const struct digest *inquiry, struct own_inquiry *own)
{
    ROWS(rows, db, "SELECT * FROM asked WHERE inquiry = ?", VALUES(OBJECT_VALUE(*inquiry)));
    TRY(rows_next(&rows));
    own->key_index = size_from(rows_int(&rows, "key_file") - 1);
    rows_copy_text(&rows, "borrower", own->borrower, sizeof own->borrower);
    own->serial = rows_int(&rows, "serial");
    rows_object(&rows, "tau_o", &own->tau_o, sizeof own->tau_o);
    rows_object(&rows, "query_seed", &own->query_seed, sizeof own->query_seed);
    rows_object(&rows, "ask_seed", &own->ask_seed, sizeof own->ask_seed);
    own->asks = rows_int(&rows, "asks");
    own->limit = rows_int(&rows, "amount_limit");
    rows_object(&rows, "answer", &own->answer, sizeof own->answer);
    rows_object(&rows, "query", &own->query, sizeof own->query);
    own->live = rows_int(&rows, "live");
    if (own->live)
        read_live(&rows, own);
    return true;
}

void own_inquiries_keep(struct db *db, const struct digest *inquiry, const struct own_inquiry *own)
{
    WIPED(struct stored_figures, limits);
    limits = figures_to_store(own->limits);
    db_keep(
        db, "asked",
        CELLS({"inquiry", OBJECT_VALUE(*inquiry)}, {"key_file", INT_VALUE(own->key_index + 1)},
              {"borrower", TEXT_VALUE(own->borrower)}, {"serial", INT_VALUE(own->serial)},
              {"tau_o", OBJECT_VALUE(own->tau_o)}, {"query_seed", OBJECT_VALUE(own->query_seed)},
              {"ask_seed", OBJECT_VALUE(own->ask_seed)}, {"asks", INT_VALUE(own->asks)},
              {"amount_limit", INT_VALUE(own->limit)}, {"answer", OBJECT_VALUE(own->answer)},
              {"query", OBJECT_VALUE(own->query)}, {"live", INT_VALUE(own->live)},
              {"tag", OBJECT_VALUE(own->tag)}, {"link", OBJECT_VALUE(own->link)},
              {"allows_opened", INT_VALUE(own->allowed.opened)},
              {"allows_limits", INT_VALUE(own->allowed.limits)},
              {"min_group", INT_VALUE(own->allowed.min_group)}, {"hold", INT_VALUE(own->hold)},
              {"hold_instalment", INT_VALUE(own->hold_instalment)},
              {"instalment_known", INT_VALUE(own->instalment_known)},
              {"hold_life", INT_VALUE(own->hold_life)}, {"opened", INT_VALUE(own->question.opened)},
              {"public_limits", INT_VALUE(own->question.public_limits)},
              {"private_limits", INT_VALUE(own->question.private_limits)},
              {"limits", OBJECT_VALUE(limits)}, {"items", OBJECT_VALUE(own->items)},
              {"gives_pass", INT_VALUE(own->gives_pass)},
              {"before_restore", INT_VALUE(own->begun_before_restore)}));
}

uint64_t own_inquiries_count_like(struct db *db, const char *digits)
{
    struct digest_range range = digests_beginning_with(digits);
    return db_int(db,
                  "SELECT count(*) FROM (SELECT inquiry FROM asked WHERE inquiry BETWEEN ?1 AND ?2"
                  " UNION SELECT inquiry FROM asked_ids WHERE inquiry BETWEEN ?1 AND ?2)",
                  VALUES(OBJECT_VALUE(range.first), OBJECT_VALUE(range.last)));
}

bool own_inquiries_in_case(struct db *db, const struct digest *inquiry, const char *name,
                           bool may_bind)
{
    const struct db_value *values = VALUES(OBJECT_VALUE(*inquiry), TEXT_VALUE(name));
    if (may_bind)
        db_run(db, "INSERT INTO cases (inquiry, name) VALUES (?, ?) ON CONFLICT DO NOTHING",
               values);
    return db_int(db, "SELECT 1 FROM cases WHERE inquiry = ? AND name = ?", values);
}

void own_inquiries_note_restore(struct db *db)
{
    db_run(db, "UPDATE OR FAIL asked SET before_restore = 1 WHERE live", NULL);
}

void own_inquiries_prune(struct db *db, uint64_t now, uint64_t horizon)
{
    db_run(db, "INSERT OR IGNORE INTO asked_ids (inquiry, seen) SELECT inquiry, ? FROM asked",
           VALUES(INT_VALUE(now)));
    db_run(db,
           "DELETE FROM asked WHERE (SELECT seen FROM asked_ids WHERE inquiry = asked.inquiry) < ?"
           " AND inquiry NOT IN (SELECT inquiry FROM holds UNION SELECT inquiry FROM outputs)",
           VALUES(INT_VALUE(horizon)));
    db_script(db, "DELETE FROM cases WHERE inquiry NOT IN (SELECT inquiry FROM asked)");
}

bool own_inquiries_pruned(struct db *db, const struct digest *inquiry)
{
    return db_int(db, "SELECT 1 FROM asked_ids WHERE inquiry = ?", VALUES(OBJECT_VALUE(*inquiry)));
}
