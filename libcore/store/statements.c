/* The tables of a wallet's statements. */
#include "store/statements.h"

#include <stdio.h>

const char statements_schema[] =
    "CREATE TABLE statements (lender TEXT, epoch INTEGER, since INTEGER, balance INTEGER NOT NULL,"
    " tau_i BLOB NOT NULL, PRIMARY KEY (lender, epoch, since)) WITHOUT ROWID;";

void statements_keep(struct db *db, const struct loan *loan)
{
    db_run(db, "INSERT INTO statements VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
           VALUES(TEXT_VALUE(loan->lender), INT_VALUE(loan->epoch), INT_VALUE(loan->since),
                  INT_VALUE(loan->balance), OBJECT_VALUE(loan->tau_i)));
}

size_t statements_at(struct db *db, struct arena *arena, uint64_t time, struct loan **loans)
{
    ROWS(rows, db,
         "SELECT lender, since, balance, tau_i, epoch FROM (SELECT *, row_number() OVER"
         "  (PARTITION BY lender ORDER BY epoch DESC, since DESC) AS place"
         "  FROM statements WHERE since <= ?) WHERE place = 1 ORDER BY lender",
         VALUES(INT_VALUE(time)));
    WRITER(list);
    while (rows_next(&rows)) {
        struct loan loan = {.epoch = rows_int(&rows, 4),
                            .since = rows_int(&rows, 1),
                            .balance = rows_int(&rows, 2)};
        snprintf(loan.lender, sizeof loan.lender, "%s", rows_text(&rows, 0));
        rows_object(&rows, 3, &loan.tau_i, sizeof loan.tau_i);
        write_bytes(&list, SPAN_OF(loan));
        sodium_memzero(&loan, sizeof loan);
    }
    *loans = arena_copy(arena, writer_span(&list));
    return list.size / sizeof **loans;
}

bool statements_forget(struct db *db, const char *lender)
{
#define OF_LENDER " WHERE lender = ? COLLATE NOCASE"
    const struct db_value *name = VALUES(TEXT_VALUE(lender));
    db_run(db,
           "INSERT OR IGNORE INTO lender_secrets SELECT lender, tau_i FROM statements" OF_LENDER,
           name);
    db_run(db, "DELETE FROM statements" OF_LENDER, name);
    return db_int(db, "SELECT 1 FROM lender_secrets" OF_LENDER, name);
}

void statements_prune(struct db *db, uint64_t horizon)
{
    db_script(db, "INSERT OR IGNORE INTO lender_secrets SELECT lender, tau_i FROM statements");
    db_run(db,
           "DELETE FROM statements AS old WHERE EXISTS (SELECT 1 FROM statements WHERE since <= ?"
           " AND lender = old.lender AND (epoch, since) > (old.epoch, old.since))",
           VALUES(INT_VALUE(horizon)));
}

void statements_keep_secret(struct db *db, const char *lender, const struct key *secret)
{
    db_run(db, "INSERT OR IGNORE INTO lender_secrets VALUES (?, ?)",
           VALUES(TEXT_VALUE(lender), OBJECT_VALUE(*secret)));
}

size_t statements_secrets(struct db *db, struct arena *arena, struct lender_secret **secrets)
{
    ROWS(rows, db,
         "SELECT lender, tau_i FROM statements UNION SELECT lender, secret FROM lender_secrets "
         "ORDER BY 1",
         NULL);
    WRITER(list);
    while (rows_next(&rows)) {
        WIPED(struct lender_secret, secret);
        snprintf(secret.lender, sizeof secret.lender, "%s", rows_text(&rows, 0));
        rows_object(&rows, 1, &secret.tau, sizeof secret.tau);
        write_bytes(&list, SPAN_OF(secret));
    }
    *secrets = arena_copy(arena, writer_span(&list));
    return list.size / sizeof **secrets;
}
