/* The tables of a wallet's applications. */
#include "store/applications.h"

const struct db_table applications_tables[] = {
    {"applications",
     "(inquiry BLOB PRIMARY KEY, originator TEXT NOT NULL, applied INTEGER NOT NULL,"
     " allowed INTEGER NOT NULL, tau_o BLOB NOT NULL, asks INTEGER NOT NULL,"
     " amount_limit INTEGER NOT NULL, consented INTEGER NOT NULL, ctx BLOB NOT NULL,"
     " claim BLOB NOT NULL, claimed BLOB NOT NULL, blindings BLOB NOT NULL) WITHOUT ROWID"},
    {"rosters", "(id INTEGER PRIMARY KEY, inquiry BLOB NOT NULL UNIQUE, originator TEXT NOT NULL,"
                " names BLOB NOT NULL)"},
    {0},
};

/* The claim's values are stored big-endian, so that a wallet can move between machines. */
typedef uint8_t stored_values[CLAIM_PARTS][16];
#define BLINDINGS_SIZE (CLAIM_PARTS * sizeof(struct scalar))

static bool next_application(struct rows *rows, struct application *out)
{
    stored_values values;
    TRY(rows_next(rows));
    rows_object(rows, "inquiry", &out->inquiry, sizeof out->inquiry);
    rows_copy_text(rows, "originator", out->originator, sizeof out->originator);
    out->applied = rows_int(rows, "applied");
    out->allowed = rows_int(rows, "allowed");
    rows_object(rows, "tau_o", &out->tau_o, sizeof out->tau_o);
    out->asks = rows_int(rows, "asks");
    out->limit = rows_int(rows, "amount_limit");
    out->consented = rows_int(rows, "consented");
    rows_object(rows, "ctx", &out->ctx, sizeof out->ctx);
    rows_object(rows, "claim", &out->claim, sizeof out->claim);
    rows_object(rows, "claimed", values, sizeof values);
    rows_object(rows, "blindings", out->secrets.blindings, BLINDINGS_SIZE);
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
    db_keep(db, "applications",
            CELLS({"inquiry", OBJECT_VALUE(application->inquiry)},
                  {"originator", TEXT_VALUE(application->originator)},
                  {"applied", INT_VALUE(application->applied)},
                  {"allowed", INT_VALUE(application->allowed)},
                  {"tau_o", OBJECT_VALUE(application->tau_o)},
                  {"asks", INT_VALUE(application->asks)},
                  {"amount_limit", INT_VALUE(application->limit)},
                  {"consented", INT_VALUE(application->consented)},
                  {"ctx", OBJECT_VALUE(application->ctx)},
                  {"claim", OBJECT_VALUE(application->claim)}, {"claimed", OBJECT_VALUE(values)},
                  {"blindings", BLOB_VALUE(SPAN(application->secrets.blindings, BLINDINGS_SIZE))}));
    sodium_memzero(values, sizeof values);
}

size_t applications_list(struct db *db, struct arena *arena, struct application **applications)
{
    size_t room = size_from(db_int(db, "SELECT count(*) FROM applications", NULL)), count = 0;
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
    db_run(db, "INSERT OR IGNORE INTO rosters (inquiry, originator, names) VALUES (?, ?, ?)",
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
        db, "DELETE FROM invitations WHERE inquiry NOT IN (SELECT inquiry FROM live_applications)");
    db_script(
        db, "DELETE FROM rosters WHERE id NOT IN (SELECT max(id) FROM rosters GROUP BY originator)"
            " AND inquiry NOT IN (SELECT inquiry FROM applications UNION SELECT inquiry FROM "
            "live_applications)");
}
