/* The tables of a wallet's applications. */
#include "store/applications.h"

#include <stdio.h>

const char applications_schema[] =
    "CREATE TABLE applications (inquiry BLOB PRIMARY KEY, originator TEXT NOT NULL,"
    " applied INTEGER NOT NULL, allowed INTEGER NOT NULL, tau_o BLOB NOT NULL,"
    " asks INTEGER NOT NULL, amount_limit INTEGER NOT NULL, consented INTEGER NOT NULL,"
    " ctx BLOB NOT NULL, claim BLOB NOT NULL, claimed BLOB NOT NULL, blindings BLOB NOT NULL)"
    " WITHOUT ROWID;";

/* The claim's values are stored big-endian, so that a wallet can move between machines. */
typedef uint8_t stored_values[CLAIM_PARTS][16];
#define BLINDINGS_SIZE (CLAIM_PARTS * sizeof(struct scalar))

static bool next_application(struct rows *rows, struct application *out)
{
    stored_values values;
    TRY(rows_next(rows));
    rows_object(rows, 0, &out->inquiry, sizeof out->inquiry);
    snprintf(out->originator, sizeof out->originator, "%s", rows_text(rows, 1));
    out->applied = rows_int(rows, 2);
    out->allowed = rows_int(rows, 3);
    rows_object(rows, 4, &out->tau_o, sizeof out->tau_o);
    out->asks = rows_int(rows, 5);
    out->limit = rows_int(rows, 6);
    out->consented = rows_int(rows, 7);
    rows_object(rows, 8, &out->ctx, sizeof out->ctx);
    rows_object(rows, 9, &out->claim, sizeof out->claim);
    rows_object(rows, 10, values, sizeof values);
    rows_object(rows, 11, out->secrets.blindings, BLINDINGS_SIZE);
    for (size_t i = 0; i < CLAIM_PARTS; i++)
        out->secrets.values[i] =
            (uint128)load_uint(values[i], 8) << 64 | load_uint(values[i] + 8, 8);
    sodium_memzero(values, sizeof values);
    return true;
}

bool applications_find(struct db *db, const struct digest *inquiry, struct application *application)
{
    ROWS(rows, db, "SELECT * FROM applications WHERE inquiry = ?", VALUES(OBJECT_VALUE(*inquiry)));
    return next_application(&rows, application);
}

void applications_keep(struct db *db, const struct application *application)
{
    stored_values values;
    for (size_t i = 0; i < CLAIM_PARTS; i++) {
        store_uint(values[i], 8, (uint64_t)(application->secrets.values[i] >> 64));
        store_uint(values[i] + 8, 8, (uint64_t)application->secrets.values[i]);
    }
    db_run(db, "REPLACE INTO applications VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
           VALUES(OBJECT_VALUE(application->inquiry), TEXT_VALUE(application->originator),
                  INT_VALUE(application->applied), INT_VALUE(application->allowed),
                  OBJECT_VALUE(application->tau_o), INT_VALUE(application->asks),
                  INT_VALUE(application->limit), INT_VALUE(application->consented),
                  OBJECT_VALUE(application->ctx), OBJECT_VALUE(application->claim),
                  OBJECT_VALUE(values),
                  BLOB_VALUE(SPAN(application->secrets.blindings, BLINDINGS_SIZE))));
    sodium_memzero(values, sizeof values);
}

size_t applications_list(struct db *db, struct arena *arena, struct application **applications)
{
    size_t room = db_int(db, "SELECT count(*) FROM applications", NULL), count = 0;
    ROWS(rows, db, "SELECT * FROM applications ORDER BY applied", NULL);
    *applications = arena_new(arena, room, sizeof **applications);
    while (count < room && next_application(&rows, &(*applications)[count]))
        count++;
    return count;
}

uint64_t applications_count_consents(struct db *db, const char *originator, uint64_t since)
{
    return db_int(db, "SELECT count(*) FROM applications WHERE originator = ? AND consented > ?",
                  VALUES(TEXT_VALUE(originator), INT_VALUE(since)));
}

void applications_keep_roster(struct db *db, const struct digest *inquiry, const char *originator,
                              struct span names)
{
    db_run(db, "INSERT OR IGNORE INTO rosters VALUES (NULL, ?, ?, ?)",
           VALUES(OBJECT_VALUE(*inquiry), TEXT_VALUE(originator), BLOB_VALUE(names)));
}

struct span applications_previous_roster(struct db *db, struct arena *arena,
                                         const struct digest *inquiry)
{
    return db_blob(db, arena,
                   "SELECT old.names FROM rosters this JOIN rosters old USING (originator) WHERE "
                   "this.inquiry = ? AND old.id < this.id ORDER BY old.id DESC",
                   VALUES(OBJECT_VALUE(*inquiry)));
}

void applications_prune(struct db *db, uint64_t horizon, uint64_t counted_since)
{
    db_run(db, "DELETE FROM applications WHERE max(applied, consented) < ? AND consented <= ?",
           VALUES(INT_VALUE(horizon), INT_VALUE(counted_since)));
    db_run(db, "DELETE FROM live_applications WHERE max(applied, claimed) < ?",
           VALUES(INT_VALUE(horizon)));
    db_script(
        db, "DELETE FROM rosters WHERE id NOT IN (SELECT max(id) FROM rosters GROUP BY originator)"
            " AND inquiry NOT IN (SELECT inquiry FROM applications UNION SELECT inquiry FROM "
            "live_applications)");
}
