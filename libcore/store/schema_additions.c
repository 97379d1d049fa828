/* The tables that the first release did not have, and adding them to a home. */
#include "store/schema.h"
#include "wire/messages.h"

static const struct addition {
    unsigned roles;
    const char *name, *columns;
} additions[] = {
    {ROLE_MEMBER, "cases", "(inquiry BLOB PRIMARY KEY, name TEXT NOT NULL) WITHOUT ROWID"},
    {ROLE_MEMBER, "asked_ids", "(inquiry BLOB PRIMARY KEY, seen INTEGER NOT NULL) WITHOUT ROWID"},
    {ROLE_MEMBER, "book_imports", "(imported INTEGER PRIMARY KEY)"},
    {ROLE_MEMBER, "book_facts",
     "(one INTEGER PRIMARY KEY, imported INTEGER NOT NULL, figures INTEGER NOT NULL, as_of INTEGER "
     "NOT NULL, last_given INTEGER NOT NULL, restored INTEGER NOT NULL, behind INTEGER NOT NULL)"},
    {ROLE_MEMBER, "book_figures",
     "(tag BLOB PRIMARY KEY, since INTEGER NOT NULL, instalment INTEGER NOT NULL, arrears INTEGER "
     "NOT NULL) WITHOUT ROWID"},
    {ROLE_MEMBER, "book_figures_history",
     "(tag BLOB, since INTEGER, until INTEGER NOT NULL, instalment INTEGER NOT NULL, arrears "
     "INTEGER NOT NULL, PRIMARY KEY (tag, since)) WITHOUT ROWID"},
    {ROLE_MEMBER, "book_figures_staged",
     "(tag BLOB PRIMARY KEY, instalment INTEGER NOT NULL, arrears INTEGER NOT NULL) WITHOUT ROWID"},
    {ROLE_MEMBER, "prepared_items",
     "(serial INTEGER PRIMARY KEY, balance INTEGER NOT NULL, point BLOB NOT NULL, instalment "
     "INTEGER NOT NULL, arrears INTEGER NOT NULL)"},
    {ROLE_MEMBER, "holds",
     "(inquiry BLOB PRIMARY KEY, tag BLOB NOT NULL, serial INTEGER NOT NULL, borrower TEXT NOT "
     "NULL, amount INTEGER NOT NULL, instalment INTEGER NOT NULL, state INTEGER NOT NULL, opened "
     "INTEGER NOT NULL, placed INTEGER NOT NULL, ended INTEGER NOT NULL, lapses INTEGER NOT NULL, "
     "decided INTEGER NOT NULL, paid INTEGER NOT NULL, counted INTEGER NOT NULL, link BLOB NOT "
     "NULL, shown INTEGER NOT NULL, UNIQUE (serial, inquiry), UNIQUE (tag, inquiry), UNIQUE "
     "(state, inquiry)) WITHOUT "
     "ROWID"},
    {ROLE_MEMBER, "live_inquiries",
     "(inquiry BLOB PRIMARY KEY, tag BLOB NOT NULL, link BLOB NOT NULL, allows_opened INTEGER NOT "
     "NULL, allows_limits INTEGER NOT NULL, min_group INTEGER NOT NULL, hold INTEGER NOT NULL, "
     "hold_instalment INTEGER NOT NULL, opened INTEGER NOT NULL, public_limits INTEGER NOT NULL, "
     "private_limits INTEGER NOT NULL, limits BLOB NOT NULL, items BLOB NOT NULL, before_restore "
     "INTEGER NOT NULL) WITHOUT ROWID"},
    {ROLE_EXCHANGER, "kits_written", "(serial INTEGER PRIMARY KEY)"},
    {ROLE_EXCHANGER, "awaited",
     "(inquiry BLOB, lender TEXT, since INTEGER NOT NULL, PRIMARY KEY (inquiry, lender)) WITHOUT "
     "ROWID"},
    {ROLE_EXCHANGER, "usage",
     "(day INTEGER, member TEXT, asked INTEGER NOT NULL, completed INTEGER NOT NULL, due INTEGER "
     "NOT NULL, answered INTEGER NOT NULL, waited INTEGER NOT NULL, longest INTEGER NOT NULL, "
     "PRIMARY KEY (day, member)) WITHOUT ROWID"},
    {ROLE_EXCHANGER, "retirements", "(name TEXT PRIMARY KEY) WITHOUT ROWID"},
    {ROLE_EXCHANGER, "restores", "(restored INTEGER PRIMARY KEY)"},
    {ROLE_BORROWER, "lender_secrets",
     "(lender TEXT, secret BLOB, PRIMARY KEY (lender, secret)) WITHOUT ROWID"},
    {ROLE_BORROWER, "rosters",
     "(id INTEGER PRIMARY KEY, inquiry BLOB NOT NULL UNIQUE, originator TEXT NOT NULL, names BLOB "
     "NOT NULL)"},
    {ROLE_BORROWER, "live_applications",
     "(inquiry BLOB PRIMARY KEY, originator TEXT NOT NULL, applied INTEGER NOT NULL, link BLOB NOT "
     "NULL, kappa BLOB NOT NULL, allows_opened INTEGER NOT NULL, allows_limits INTEGER NOT NULL, "
     "max_hold INTEGER NOT NULL, max_hold_instalment INTEGER NOT NULL, min_group INTEGER NOT NULL, "
     "ctx BLOB NOT NULL, items BLOB NOT NULL, opened INTEGER NOT NULL, public_limits INTEGER NOT "
     "NULL, private_limits INTEGER NOT NULL, limits BLOB NOT NULL, hold INTEGER NOT NULL, "
     "hold_instalment INTEGER NOT NULL, claimed INTEGER NOT NULL, claim BLOB NOT NULL, totals BLOB "
     "NOT NULL, blindings BLOB NOT NULL) WITHOUT ROWID"},
    {ROLE_BORROWER, "reports",
     "(lender TEXT PRIMARY KEY, figures INTEGER NOT NULL, debt BLOB NOT NULL, opened INTEGER NOT "
     "NULL, as_of INTEGER NOT NULL) WITHOUT ROWID"},
};

void schema_write_additions(struct db *db, unsigned roles, struct writer *sql)
{
    for (const struct addition *table = additions; table < additions + COUNT_OF(additions); table++)
        if ((table->roles & roles) && !db_int(db, "SELECT 1 FROM sqlite_schema WHERE name = ?",
                                              VALUES(TEXT_VALUE(table->name))))
            write_format(sql, "CREATE %s TABLE IF NOT EXISTS %s %s;",
                         db_is_writable(db) ? "" : "TEMP", table->name, table->columns);
}

bool schema_extend(struct db *db, unsigned roles, struct error *err)
{
    WRITER(sql);
    schema_write_additions(db, roles, &sql);
    if (!sql.size || !db_is_writable(db)) {
        db_script(db, writer_text(&sql));
        return db_check(db, err);
    }
    TRANSACTION(db);
    db_script(db, writer_text(&sql));
    return db_commit(db, err);
}
