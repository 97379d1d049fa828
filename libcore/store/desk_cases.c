/* The tables of a desk. */
#include "store/desk_cases.h"

#include "base/clock.h"

const struct db_table desk_tables[] = {
    {"desk", "(one INTEGER PRIMARY KEY, address TEXT NOT NULL, wallet TEXT NOT NULL,"
             " exchanger TEXT NOT NULL, ssh TEXT NOT NULL, workers INTEGER NOT NULL,"
             " max_age INTEGER NOT NULL, token_hash BLOB NOT NULL)"},
    {"desk_cases",
     "(id BLOB NOT NULL UNIQUE, reference TEXT NOT NULL UNIQUE, request BLOB NOT NULL,"
     " token_hash BLOB UNIQUE, borrower TEXT NOT NULL,"
     " person BLOB NOT NULL, opened INTEGER NOT NULL, public_limits INTEGER NOT NULL,"
     " private_limits INTEGER NOT NULL, limits BLOB NOT NULL, hold INTEGER NOT NULL,"
     " hold_instalment INTEGER NOT NULL, min_coverage INTEGER NOT NULL, created INTEGER NOT NULL,"
     " state INTEGER NOT NULL DEFAULT 0, expires INTEGER NOT NULL DEFAULT 0, inquiry BLOB,"
     " result BLOB, code TEXT, reason TEXT, payout TEXT, link BLOB NOT NULL,"
     " invitation BLOB NOT NULL)",
     "desk_cases_by_person ON desk_cases (person, created)"},
    {"desk_applications",
     "(inquiry BLOB NOT NULL UNIQUE, sent_to BLOB NOT NULL, hash BLOB NOT NULL,"
     " state INTEGER NOT NULL, withdrawn INTEGER NOT NULL, tau_o BLOB NOT NULL,"
     " frames BLOB NOT NULL, proof BLOB NOT NULL, record BLOB NOT NULL, answer BLOB NOT NULL)",
     "desk_applications_by_case ON desk_applications (sent_to)"},
    {0},
};

bool desk_settings_find(struct db *db, struct desk_settings *settings)
{
    ROWS(rows, db, "SELECT * FROM desk", NULL);
    TRY(rows_next(&rows));
    rows_copy_text(&rows, "address", settings->address, sizeof settings->address);
    rows_copy_text(&rows, "wallet", settings->wallet, sizeof settings->wallet);
    rows_copy_text(&rows, "exchanger", settings->exchanger, sizeof settings->exchanger);
    rows_copy_text(&rows, "ssh", settings->ssh, sizeof settings->ssh);
    settings->workers = rows_int(&rows, "workers");
    settings->max_age = rows_int(&rows, "max_age");
    rows_object(&rows, "token_hash", &settings->token_hash, sizeof settings->token_hash);
    return true;
}

void desk_settings_keep(struct db *db, const struct desk_settings *settings)
{
    db_keep(db, "desk",
            CELLS({"one", INT_VALUE(1)}, {"address", TEXT_VALUE(settings->address)},
                  {"wallet", TEXT_VALUE(settings->wallet)},
                  {"exchanger", TEXT_VALUE(settings->exchanger)},
                  {"ssh", TEXT_VALUE(settings->ssh)}, {"workers", INT_VALUE(settings->workers)},
                  {"max_age", INT_VALUE(settings->max_age)},
                  {"token_hash", OBJECT_VALUE(settings->token_hash)}));
}

static void read_terms(struct rows *rows, struct case_terms *terms)
{
    rows_copy_text(rows, "borrower", terms->borrower, sizeof terms->borrower);
    rows_object(rows, "person", &terms->person, sizeof terms->person);
    terms->question.opened = rows_int(rows, "opened");
    terms->question.public_limits = rows_int(rows, "public_limits");
    terms->question.private_limits = rows_int(rows, "private_limits");
    rows_figures(rows, "limits", terms->limits);
    terms->hold = rows_int(rows, "hold");
    terms->hold_instalment = rows_int(rows, "hold_instalment");
    terms->min_coverage = rows_int(rows, "min_coverage");
}

static void count_applications(struct db *db, struct desk_case *found)
{
    ROWS(rows, db, "SELECT state, length(answer) AS size FROM desk_applications WHERE sent_to = ?",
         VALUES(OBJECT_VALUE(found->id)));
    while (rows_next(&rows)) {
        found->waiting += rows_int(&rows, "state") == APPLICATION_WAITING;
        found->failed += rows_int(&rows, "state") == APPLICATION_FAILED;
        found->has_answer |= rows_int(&rows, "size") > 0;
    }
}

static bool find_case(struct db *db, struct arena *arena, const char *sql,
                      const struct db_value *values, struct desk_case *found)
{
    ROWS(rows, db, sql, values);
    TRY(rows_next(&rows));
    *found = (struct desk_case){0};
    rows_object(&rows, "id", &found->id, sizeof found->id);
    rows_copy_text(&rows, "reference", found->reference, sizeof found->reference);
    rows_object(&rows, "request", &found->request, sizeof found->request);
    read_terms(&rows, &found->terms);
    found->created = rows_int(&rows, "created");
    found->state = (enum case_state)rows_int(&rows, "state");
    found->expires = rows_int(&rows, "expires");
    rows_object(&rows, "inquiry", &found->inquiry, sizeof found->inquiry);
    found->result = span_copy(arena, rows_blob(&rows, "result"));
    found->trouble.fault = fault_find(rows_text(&rows, "code"));
    rows_copy_text(&rows, "reason", found->trouble.message, sizeof found->trouble.message);
    rows_copy_text(&rows, "payout", found->payout, sizeof found->payout);
    found->link = span_copy(arena, rows_blob(&rows, "link"));
    found->invitation = span_copy(arena, rows_blob(&rows, "invitation"));
    count_applications(db, found);
    return true;
}

bool desk_cases_find(struct db *db, struct arena *arena, struct case_key key,
                     struct desk_case *found)
{
    if (key.id) {
        struct case_id id = *key.id; /* it may be the one in `found` */
        return find_case(db, arena, "SELECT * FROM desk_cases WHERE id = ?",
                         VALUES(OBJECT_VALUE(id)), found);
    }
    if (key.token_hash)
        return find_case(db, arena, "SELECT * FROM desk_cases WHERE token_hash = ?",
                         VALUES(OBJECT_VALUE(*key.token_hash)), found);
    return find_case(db, arena, "SELECT * FROM desk_cases WHERE reference = ?",
                     VALUES(TEXT_VALUE(key.reference)), found);
}

bool desk_cases_find_open(struct db *db, struct arena *arena, const struct digest *person,
                          struct desk_case *found)
{
    return find_case(db, arena, "SELECT * FROM desk_cases WHERE person = ? AND state < ?",
                     VALUES(OBJECT_VALUE(*person), INT_VALUE(CASE_ANSWERED)), found);
}

void desk_cases_add(struct db *db, const struct desk_case *added, const struct digest *token_hash)
{
    const struct case_terms *terms = &added->terms;
    WIPED(struct stored_figures, limits);
    limits = figures_to_store(terms->limits);
    db_insert(
        db, "desk_cases",
        CELLS({"id", OBJECT_VALUE(added->id)}, {"reference", TEXT_VALUE(added->reference)},
              {"request", OBJECT_VALUE(added->request)}, {"token_hash", OBJECT_VALUE(*token_hash)},
              {"borrower", TEXT_VALUE(terms->borrower)}, {"person", OBJECT_VALUE(terms->person)},
              {"opened", INT_VALUE(terms->question.opened)},
              {"public_limits", INT_VALUE(terms->question.public_limits)},
              {"private_limits", INT_VALUE(terms->question.private_limits)},
              {"limits", OBJECT_VALUE(limits)}, {"hold", INT_VALUE(terms->hold)},
              {"hold_instalment", INT_VALUE(terms->hold_instalment)},
              {"min_coverage", INT_VALUE(terms->min_coverage)},
              {"created", INT_VALUE(added->created)}, {"link", BLOB_VALUE(added->link)},
              {"invitation", BLOB_VALUE(added->invitation)}));
    desk_cases_update(db, added);
}

void desk_cases_update(struct db *db, const struct desk_case *changed)
{
    enum fault fault = changed->trouble.fault;
    db_run(db,
           "UPDATE desk_cases SET state = ?, expires = ?, inquiry = ?, result = ?, code = ?,"
           " reason = ?, payout = ? WHERE id = ?",
           VALUES(INT_VALUE(changed->state), INT_VALUE(changed->expires),
                  OBJECT_VALUE(changed->inquiry), BLOB_VALUE(changed->result),
                  TEXT_VALUE(fault ? fault_code(fault) : ""),
                  TEXT_VALUE(fault ? changed->trouble.message : ""), TEXT_VALUE(changed->payout),
                  OBJECT_VALUE(changed->id)));
}

void desk_cases_cancel_all(struct db *db)
{
    db_run(db, "UPDATE desk_cases SET state = ? WHERE state < ?",
           VALUES(INT_VALUE(CASE_CANCELLED), INT_VALUE(CASE_ANSWERED)));
}

uint64_t desk_cases_count_since(struct db *db, const struct digest *person, uint64_t since)
{
    return db_int(db, "SELECT count(*) FROM desk_cases WHERE person = ? AND created > ?",
                  VALUES(OBJECT_VALUE(*person), INT_VALUE(since)));
}

struct case_counts desk_cases_tally(struct db *db, uint64_t since)
{
    struct case_counts counts = {0};
    ROWS(rows, db, "SELECT state, code FROM desk_cases WHERE created > ?",
         VALUES(INT_VALUE(since)));
    for (; rows_next(&rows); counts.all++) {
        enum fault fault = fault_find(rows_text(&rows, "code"));
        enum status status = fault ? fault_status(fault) : STATUS_OK;
        counts.troubled += rows_int(&rows, "state") == CASE_FAILED || status == STATUS_NOT_YET ||
                           status == STATUS_SYSTEM;
    }
    return counts;
}

static struct span all_digests(struct rows *rows, struct arena *arena, const char *column)
{
    WRITER(list);
    while (rows_next(rows))
        rows_object(rows, column, write_space(&list, DIGEST_SIZE), DIGEST_SIZE);
    return span_copy(arena, writer_span(&list));
}

struct span desk_token_hashes(struct db *db, struct arena *arena)
{
    ROWS(rows, db,
         "SELECT token_hash FROM desk UNION SELECT token_hash FROM desk_cases"
         " WHERE token_hash IS NOT NULL ORDER BY 1",
         NULL);
    return all_digests(&rows, arena, "token_hash");
}

#define DROP_FRAMES \
    "UPDATE desk_applications SET frames = x'', proof = x'', record = x'', answer = x'' WHERE "

void desk_cases_prune(struct db *db, uint64_t now, uint64_t horizon)
{
    db_run(db,
           "UPDATE desk_cases SET token_hash = NULL WHERE token_hash IS NOT NULL"
           " AND expires < max(?, ?)",
           VALUES(INT_VALUE(horizon), INT_VALUE(now - DAY)));
    db_run(db,
           "DELETE FROM desk_cases WHERE expires < ?"
           " AND inquiry NOT IN (SELECT inquiry FROM holds)",
           VALUES(INT_VALUE(horizon)));
    db_script(db, "DELETE FROM desk_applications WHERE sent_to NOT IN (SELECT id FROM desk_cases)");
    db_run(db,
           DROP_FRAMES "length(frames) + length(record) > 0"
                       " AND sent_to IN (SELECT id FROM desk_cases WHERE expires < ?)",
           VALUES(INT_VALUE(now)));
}

bool desk_applications_find(struct db *db, struct arena *arena, const struct digest *inquiry,
                            struct desk_application *found)
{
    struct digest wanted = *inquiry; /* it may be the one in `found` */
    ROWS(rows, db, "SELECT * FROM desk_applications WHERE inquiry = ?",
         VALUES(OBJECT_VALUE(wanted)));
    TRY(rows_next(&rows));
    found->inquiry = wanted;
    rows_object(&rows, "sent_to", &found->sent_to, sizeof found->sent_to);
    rows_object(&rows, "hash", &found->hash, sizeof found->hash);
    found->state = (enum application_state)rows_int(&rows, "state");
    found->withdrawn = rows_int(&rows, "withdrawn");
    rows_object(&rows, "tau_o", &found->tau_o, sizeof found->tau_o);
    found->frames = span_copy(arena, rows_blob(&rows, "frames"));
    found->match = span_copy(arena, rows_blob(&rows, "proof"));
    found->record = span_copy(arena, rows_blob(&rows, "record"));
    found->answer = span_copy(arena, rows_blob(&rows, "answer"));
    return true;
}

void desk_applications_keep(struct db *db, const struct desk_application *application)
{
    db_keep(db, "desk_applications",
            CELLS({"inquiry", OBJECT_VALUE(application->inquiry)},
                  {"sent_to", OBJECT_VALUE(application->sent_to)},
                  {"hash", OBJECT_VALUE(application->hash)},
                  {"state", INT_VALUE(application->state)},
                  {"withdrawn", INT_VALUE(application->withdrawn)},
                  {"tau_o", OBJECT_VALUE(application->tau_o)},
                  {"frames", BLOB_VALUE(application->frames)},
                  {"proof", BLOB_VALUE(application->match)},
                  {"record", BLOB_VALUE(application->record)},
                  {"answer", BLOB_VALUE(application->answer)}));
}

size_t desk_applications_waiting(struct db *db, struct arena *arena, const struct case_id *id,
                                 struct digest **inquiries)
{
    ROWS(rows, db,
         "SELECT inquiry FROM desk_applications WHERE sent_to = ? AND state = ? ORDER BY rowid",
         VALUES(OBJECT_VALUE(*id), INT_VALUE(APPLICATION_WAITING)));
    struct span list = all_digests(&rows, arena, "inquiry");
    *inquiries = arena_copy(arena, list);
    return list.size / DIGEST_SIZE;
}

void desk_applications_drop_frames(struct db *db, const struct case_id *id)
{
    db_run(db, DROP_FRAMES "sent_to = ?", VALUES(OBJECT_VALUE(*id)));
}
