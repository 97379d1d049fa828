/* The exchanger's tables of inquiries and responses. */
#include "store/inquiries.h"

#include "base/clock.h"

const struct db_table inquiries_tables[] = {
    {"inquiry_ids", "(id BLOB PRIMARY KEY) WITHOUT ROWID"},
    {"inquiries",
     "(id BLOB PRIMARY KEY, originator TEXT NOT NULL, opened INTEGER NOT NULL,"
     " expires INTEGER NOT NULL, lenders INTEGER NOT NULL, answered INTEGER NOT NULL,"
     " roster BLOB, claim BLOB, delta_r_b BLOB) WITHOUT ROWID",
     "inquiries_by_expiry ON inquiries (expires)"},
    {"responses", "(inquiry BLOB NOT NULL, lender TEXT NOT NULL, ciphertexts BLOB NOT NULL,"
                  " UNIQUE (inquiry, lender))"},
    {"awaited", "(inquiry BLOB, lender TEXT, since INTEGER NOT NULL, PRIMARY KEY (inquiry,"
                " lender)) WITHOUT ROWID"},
    {"restores", "(restored INTEGER PRIMARY KEY, booted INTEGER NOT NULL DEFAULT 0,"
                 " stage INTEGER NOT NULL DEFAULT 0)"},
    {0},
};

bool inquiries_ever_opened(struct db *db, const struct digest *id)
{
    return db_int(db, "SELECT 1 FROM inquiry_ids WHERE id = ?", VALUES(OBJECT_VALUE(*id)));
}

void inquiries_open(struct db *db, const struct open_inquiry *inquiry)
{
    db_run(db, "INSERT INTO inquiry_ids (id) VALUES (?)", VALUES(OBJECT_VALUE(inquiry->id)));
    db_insert(
        db, "inquiries",
        CELLS({"id", OBJECT_VALUE(inquiry->id)}, {"originator", TEXT_VALUE(inquiry->originator)},
              {"opened", INT_VALUE(inquiry->opened)}, {"expires", INT_VALUE(inquiry->expires)},
              {"lenders", INT_VALUE(inquiry->lenders)}, {"answered", INT_VALUE(0)}));
}

size_t inquiries_list(struct db *db, struct arena *arena, uint64_t now,
                      struct open_inquiry **inquiries)
{
    ROWS(rows, db,
         "SELECT id, originator, opened, expires, lenders, answered FROM inquiries"
         " WHERE expires >= ? ORDER BY expires",
         VALUES(INT_VALUE(now)));
    WRITER(list);
    while (rows_next(&rows)) {
        struct open_inquiry inquiry = {.opened = rows_int(&rows, "opened"),
                                       .expires = rows_int(&rows, "expires"),
                                       .lenders = rows_int(&rows, "lenders"),
                                       .answered = rows_int(&rows, "answered")};
        rows_object(&rows, "id", &inquiry.id, sizeof inquiry.id);
        rows_copy_text(&rows, "originator", inquiry.originator, sizeof inquiry.originator);
        write_bytes(&list, SPAN_OF(inquiry));
    }
    *inquiries = arena_copy(arena, writer_span(&list));
    return list.size / sizeof **inquiries;
}

uint64_t inquiries_count_of(struct db *db, const char *originator, uint64_t now)
{
    return db_int(db, "SELECT count(*) FROM inquiries WHERE expires >= ? AND originator = ?",
                  VALUES(INT_VALUE(now), TEXT_VALUE(originator)));
}

void inquiries_lock_consent(struct db *db, const struct digest *id,
                            const struct locked_consent *consent)
{
    db_run(db, "UPDATE inquiries SET roster = ?, claim = ?, delta_r_b = ? WHERE id = ?",
           VALUES(OBJECT_VALUE(consent->roster), OBJECT_VALUE(consent->claim),
                  OBJECT_VALUE(consent->delta_r_b), OBJECT_VALUE(*id)));
}

bool inquiries_find_consent(struct db *db, const struct digest *id, struct locked_consent *consent)
{
    ROWS(rows, db,
         "SELECT roster, claim, delta_r_b FROM inquiries WHERE id = ? AND delta_r_b NOTNULL",
         VALUES(OBJECT_VALUE(*id)));
    TRY(rows_next(&rows));
    rows_object(&rows, "roster", &consent->roster, sizeof consent->roster);
    rows_object(&rows, "claim", &consent->claim, sizeof consent->claim);
    rows_object(&rows, "delta_r_b", &consent->delta_r_b, sizeof consent->delta_r_b);
    return true;
}

void inquiries_await(struct db *db, const struct digest *id, const char *lender, uint64_t now)
{
    db_keep(db, "awaited",
            CELLS({"inquiry", OBJECT_VALUE(*id)}, {"lender", TEXT_VALUE(lender)},
                  {"since", INT_VALUE(now)}));
}

uint64_t inquiries_end_wait(struct db *db, const struct digest *id, const char *lender)
{
    return db_int(db, "DELETE FROM awaited WHERE inquiry = ? AND lender = ? RETURNING since",
                  VALUES(OBJECT_VALUE(*id), TEXT_VALUE(lender)));
}

void inquiries_end_waits(struct db *db, const struct digest *id)
{
    db_run(db, "DELETE FROM awaited WHERE inquiry = ?", VALUES(OBJECT_VALUE(*id)));
}

uint64_t inquiries_count_waiting(struct db *db, const char *lender, uint64_t since, uint64_t now)
{
    return db_int(db,
                  "SELECT count(*) FROM inquiries CROSS JOIN awaited ON id = inquiry"
                  " WHERE lender = ? AND since < ? AND expires >= ?",
                  VALUES(TEXT_VALUE(lender), INT_VALUE(since), INT_VALUE(now)));
}

void inquiries_keep_response(struct db *db, const struct digest *id, const char *lender,
                             struct span response)
{
    if (db_run(db,
               "INSERT INTO responses (inquiry, lender, ciphertexts) VALUES (?, ?, ?)"
               " ON CONFLICT DO NOTHING",
               VALUES(OBJECT_VALUE(*id), TEXT_VALUE(lender), BLOB_VALUE(response))))
        db_run(db, "UPDATE inquiries SET answered = answered + 1 WHERE id = ?",
               VALUES(OBJECT_VALUE(*id)));
}

bool inquiries_find_response(struct db *db, const struct digest *id, const char *lender,
                             uint8_t *out, size_t size)
{
    ROWS(rows, db, "SELECT ciphertexts FROM responses WHERE inquiry = ? AND lender = ?",
         VALUES(OBJECT_VALUE(*id), TEXT_VALUE(lender)));
    TRY(rows_next(&rows));
    if (out)
        rows_object(&rows, "ciphertexts", out, size);
    return true;
}

struct restore inquiries_restore(struct db *db)
{
    ROWS(rows, db, "SELECT * FROM restores ORDER BY restored DESC", NULL);
    if (!rows_next(&rows))
        return (struct restore){0};
    return (struct restore){rows_int(&rows, "restored"), rows_int(&rows, "booted"),
                            (enum restore_stage)rows_int(&rows, "stage")};
}

void inquiries_keep_restore(struct db *db, struct restore restore)
{
    db_keep(db, "restores",
            CELLS({"restored", INT_VALUE(restore.time)}, {"booted", INT_VALUE(restore.booted)},
                  {"stage", INT_VALUE(restore.stage)}));
}

void inquiries_note_restore(struct db *db, uint64_t now)
{
    uint64_t last = inquiries_restore(db).time;
    inquiries_keep_restore(
        db, (struct restore){now > last ? now : last, clock_booted(), RESTORE_NOTED});
}

uint64_t inquiries_drop_responses(struct db *db, const char *lender)
{
    db_run(db,
           "UPDATE inquiries SET answered = answered - 1"
           " WHERE id IN (SELECT inquiry FROM responses WHERE lender = ?)",
           VALUES(TEXT_VALUE(lender)));
    return db_run(db, "DELETE FROM responses WHERE lender = ?", VALUES(TEXT_VALUE(lender)));
}

void inquiries_finish(struct db *db, const struct digest *id)
{
    db_run(db, "DELETE FROM responses WHERE inquiry = ?", VALUES(OBJECT_VALUE(*id)));
    inquiries_end_waits(db, id);
    db_run(db, "UPDATE inquiries SET delta_r_b = NULL WHERE id = ?", VALUES(OBJECT_VALUE(*id)));
}

void inquiries_prune(struct db *db, uint64_t now)
{
    db_run(db,
           "DELETE FROM responses WHERE inquiry IN (SELECT id FROM inquiries WHERE expires < ?)",
           VALUES(INT_VALUE(now)));
    if (db_run(db, "DELETE FROM inquiries WHERE expires < ?", VALUES(INT_VALUE(now))))
        db_run(db, "DELETE FROM awaited WHERE inquiry NOT IN (SELECT id FROM inquiries)", NULL);
}
