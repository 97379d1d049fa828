/* The tables of a wallet's statements. */
#include "store/statements.h"

const struct db_table statements_tables[] = {
    {"statements", "(lender TEXT, epoch INTEGER, since INTEGER, balance INTEGER NOT NULL,"
                   " tau_i BLOB NOT NULL, PRIMARY KEY (lender, epoch, since)) WITHOUT ROWID"},
    {"lender_secrets", "(lender TEXT, secret BLOB, PRIMARY KEY (lender, secret)) WITHOUT ROWID"},
    {0},
};

void statements_keep(struct db *db, const struct loan *loan)
{
    db_run(db,
           "INSERT INTO statements (lender, epoch, since, balance, tau_i) VALUES (?, ?, ?, ?, ?)"
           " ON CONFLICT DO NOTHING",
           VALUES(TEXT_VALUE(loan->lender), INT_VALUE(loan->epoch), INT_VALUE(loan->since),
                  INT_VALUE(loan->balance), OBJECT_VALUE(loan->tau_i)));
}

size_t statements_at(struct db *db, struct arena *arena, uint64_t time, struct loan **loans)
{
    ROWS(rows, db,
         "SELECT lender, since, balance, tau_i, epoch FROM statements AS newest WHERE since <= ?1"
         " AND NOT EXISTS (SELECT 1 FROM statements WHERE since <= ?1 AND lender = newest.lender"
         "  AND (epoch, since) > (newest.epoch, newest.since)) ORDER BY lender",
         VALUES(INT_VALUE(time)));
    WRITER(list);
    while (rows_next(&rows)) {
        struct loan loan = {.epoch = rows_int(&rows, "epoch"),
                            .since = rows_int(&rows, "since"),
                            .balance = rows_int(&rows, "balance")};
        rows_copy_text(&rows, "lender", loan.lender, sizeof loan.lender);
        rows_object(&rows, "tau_i", &loan.tau_i, sizeof loan.tau_i);
        write_bytes(&list, SPAN_OF(loan));
        sodium_memzero(&loan, sizeof loan);
    }
    *loans = arena_copy(arena, writer_span(&list));
    return list.size / sizeof **loans;
}

#define KEEP_SECRETS \
    "INSERT OR IGNORE INTO lender_secrets (lender, secret) SELECT lender, tau_i FROM statements"

bool statements_forget(struct db *db, const char *lender)
{
#define OF_LENDER " WHERE lender = ? COLLATE NOCASE"
    const struct db_value *name = VALUES(TEXT_VALUE(lender));
    db_run(db, KEEP_SECRETS OF_LENDER, name);
    db_run(db, "DELETE FROM statements" OF_LENDER, name);
    return db_int(db, "SELECT 1 FROM lender_secrets" OF_LENDER, name);
}

void statements_prune(struct db *db, uint64_t horizon)
{
    db_script(db, KEEP_SECRETS);
    db_run(db,
           "DELETE FROM statements AS old WHERE EXISTS (SELECT 1 FROM statements WHERE since <= ?"
           " AND lender = old.lender AND (epoch, since) > (old.epoch, old.since))",
           VALUES(INT_VALUE(horizon)));
}

void statements_keep_secret(struct db *db, const char *lender, const struct key *secret)
{
    db_run(db, "INSERT OR IGNORE INTO lender_secrets (lender, secret) VALUES (?, ?)",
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
        rows_copy_text(&rows, "lender", secret.lender, sizeof secret.lender);
        rows_object(&rows, "tau_i", &secret.tau, sizeof secret.tau);
        write_bytes(&list, SPAN_OF(secret));
    }
    *secrets = arena_copy(arena, writer_span(&list));
    return list.size / sizeof **secrets;
}
