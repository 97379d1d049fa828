/* A lender's table of the secrets that its borrowers' passes give. */
#include "store/pass_secrets.h"

/* The directory never changes the tag at a serial. */
const struct db_table pass_secrets_tables[] = {
    {"pass_secrets", "(serial INTEGER PRIMARY KEY, tau BLOB NOT NULL)"},
    {0},
};

size_t pass_secrets_find(struct db *db, const struct book_peak *borrowers, size_t count,
                         struct key *tau, size_t *lacking)
{
    ROWS(rows, db, "SELECT * FROM pass_secrets WHERE serial BETWEEN ? AND ? ORDER BY serial",
         VALUES(INT_VALUE(borrowers[0].serial), INT_VALUE(borrowers[count - 1].serial)));
    size_t lacks = 0;
    bool more = rows_next(&rows);
    for (size_t i = 0; i < count; i++) {
        while (more && rows_int(&rows, "serial") < borrowers[i].serial)
            more = rows_next(&rows);
        if (more && rows_int(&rows, "serial") == borrowers[i].serial)
            rows_object(&rows, "tau", &tau[i], sizeof *tau);
        else
            lacking[lacks++] = i;
    }
    return lacks;
}

void pass_secrets_keep(struct db *db, const struct book_peak *borrower, const struct key *tau)
{
    db_run(db, "INSERT INTO pass_secrets (serial, tau) VALUES (?, ?)",
           VALUES(INT_VALUE(borrower->serial), OBJECT_VALUE(*tau)));
}

void pass_secrets_forget(struct db *db)
{
    db_script(db, "DELETE FROM pass_secrets");
}
