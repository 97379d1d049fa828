/* Reading a lender's book. */
#include "store/book.h"

#include "base/clock.h"
#include "store/amounts.h"

/* A row's amounts have all held from `since`. Its balance has from `balance_since`, which may be
 * earlier, and is the date on her statement.
 *
 * Each borrower is in book_places or in book_unplaced. These are tables, and not a column with an
 * index, so that a large import can fill each in its own order, and never seek. */
#define DATED_AMOUNTS ", balance_since INTEGER NOT NULL DEFAULT 0" AMOUNT_DEFINITIONS
#define NUMBER " INTEGER NOT NULL DEFAULT 0"
const struct db_table book_tables[] = {
    {"book", "(tag BLOB PRIMARY KEY, id TEXT NOT NULL, unsent INTEGER NOT NULL,"
             " since INTEGER NOT NULL" DATED_AMOUNTS ") WITHOUT ROWID"},
    {"book_history", "(tag BLOB, since INTEGER, until INTEGER NOT NULL" DATED_AMOUNTS
                     ", PRIMARY KEY (tag, since)) WITHOUT ROWID"},
    {"book_places", "(serial INTEGER PRIMARY KEY, tag BLOB NOT NULL)"},
    {"book_unplaced", "(tag BLOB PRIMARY KEY) WITHOUT ROWID"},
    {"book_imports", "(imported INTEGER PRIMARY KEY, as_of INTEGER)"},
    {"book_state",
     "(imported" NUMBER ", opened" NUMBER ", searched" NUMBER ", epoch" NUMBER ", redated" NUMBER
     ", figures" NUMBER ", as_of" NUMBER ", last_given" NUMBER ", restored" NUMBER ", behind" NUMBER
     ", shows_before" NUMBER ", booted" NUMBER ", lost_holds" NUMBER ")",
     .one_row = true},
    {0},
};

/* The replaced balance that held at the time ?3, for the current row of the book. */
#define BALANCE_BEFORE                          \
    "(SELECT old.balance FROM book_history old" \
    " WHERE old.tag = book.tag AND old.since <= ?3 AND ?3 < old.until)"

void book_note_opening(struct db *db, uint64_t opened)
{
    db_run(db, "UPDATE book_state SET opened = ?1 WHERE opened < ?1", VALUES(INT_VALUE(opened)));
}

uint64_t book_stamp(struct db *db, uint64_t now)
{
    db_run(db, "UPDATE book_state SET opened = max(?, imported + 1, opened + 1)",
           VALUES(INT_VALUE(now)));
    return db_int(db, "SELECT opened FROM book_state", NULL);
}

bool book_postdated(struct db *db, uint64_t now)
{
    /* An import may follow an opening, and that may be a little ahead itself. */
    return db_int(db, "SELECT max(imported, opened) FROM book_state", NULL) >
           now + CLOCK_SLACK + SECOND;
}

uint64_t book_imported_by(struct db *db, uint64_t time)
{
    return db_int(db,
                  "SELECT max(imported) FROM (SELECT imported FROM book_state UNION ALL"
                  " SELECT imported FROM book_imports) WHERE imported <= ?",
                  VALUES(INT_VALUE(time)));
}

uint64_t book_as_of(struct db *db, uint64_t time)
{
    return db_int(db,
                  "SELECT min(imported, coalesce(as_of, imported)) FROM"
                  " (SELECT imported, as_of FROM book_state UNION ALL"
                  " SELECT imported, as_of FROM book_imports)"
                  " WHERE imported <= ? ORDER BY imported DESC",
                  VALUES(INT_VALUE(time)));
}

bool book_changed_since(struct db *db, uint64_t first, uint64_t count, uint64_t time)
{
    return db_int(
        db,
        "SELECT 1 FROM book_places CROSS JOIN book USING (tag)"
        " WHERE serial >= ?1 AND serial < ?2 AND since > ?3 AND balance != coalesce(" BALANCE_BEFORE
        ", 0)",
        VALUES(INT_VALUE(first), INT_VALUE(first + count), INT_VALUE(time)));
}

uint64_t book_redated(struct db *db)
{
    return db_int(db, "SELECT redated FROM book_state", NULL);
}

struct book_facts book_facts(struct db *db)
{
    ROWS(rows, db, "SELECT * FROM book_state", NULL);
    if (!rows_next(&rows))
        return (struct book_facts){0};
    return (struct book_facts){.figures = rows_int(&rows, "figures"),
                               .as_of = rows_int(&rows, "as_of"),
                               .last_given = rows_int(&rows, "last_given"),
                               .restored = rows_int(&rows, "restored"),
                               .shows_before = rows_int(&rows, "shows_before"),
                               .booted = rows_int(&rows, "booted"),
                               .behind = rows_int(&rows, "behind"),
                               .lost_holds = rows_int(&rows, "lost_holds")};
}

void book_keep_facts(struct db *db, const struct book_facts *facts)
{
    db_run(db,
           "UPDATE book_state SET figures = ?, as_of = ?, last_given = ?, restored = ?,"
           " behind = ?, shows_before = ?, booted = ?, lost_holds = ?",
           VALUES(INT_VALUE(facts->figures), INT_VALUE(facts->as_of), INT_VALUE(facts->last_given),
                  INT_VALUE(facts->restored), INT_VALUE(facts->behind),
                  INT_VALUE(facts->shows_before), INT_VALUE(facts->booted),
                  INT_VALUE(facts->lost_holds)));
}

bool book_is_behind(const struct book_facts *facts)
{
    return facts->behind || (facts->lost_holds && facts->restored >= facts->shows_before);
}

void book_prune_restore(struct db *db, uint64_t horizon)
{
    struct book_facts facts = book_facts(db);
    if (facts.restored && facts.restored < horizon && !book_is_behind(&facts))
        db_run(db, "UPDATE book_state SET restored = 0, lost_holds = 0", NULL);
}

size_t book_entries(struct db *db, struct arena *arena, uint64_t first, uint64_t count,
                    uint64_t time, struct book_entry **entries)
{
    ROWS(rows, db,
         "SELECT serial, tag, iif(since <= ?3, balance, " BALANCE_BEFORE ") AS balance"
         " FROM book_places CROSS JOIN book USING (tag)"
         " WHERE serial >= ?1 AND serial < ?2 ORDER BY serial",
         VALUES(INT_VALUE(first), INT_VALUE(first + count), INT_VALUE(time)));
    WRITER(found);
    while (rows_next(&rows)) {
        struct book_entry entry = {.serial = rows_int(&rows, "serial"),
                                   .balance = rows_int(&rows, "balance")};
        rows_object(&rows, "tag", &entry.tag, sizeof entry.tag);
        if (entry.balance)
            write_bytes(&found, SPAN_OF(entry));
    }
    *entries = arena_copy(arena, writer_span(&found));
    return found.size / sizeof **entries;
}

bool book_account(struct db *db, struct arena *arena, const struct tag *tag, uint64_t lifetime,
                  struct book_account *account)
{
    /* One statement, so that an import cannot come between the two tables. */
    ROWS(rows, db,
         "SELECT balance, balance_since, id, epoch FROM book, book_state WHERE tag = ?1 UNION ALL"
         " SELECT DISTINCT balance, balance_since, NULL, NULL FROM book_history WHERE tag = ?1"
         " AND until > ?2 AND balance_since < (SELECT balance_since FROM book WHERE tag = ?1)"
         " ORDER BY balance_since DESC",
         VALUES(OBJECT_VALUE(*tag), INT_VALUE(book_horizon(clock_now(), lifetime))));
    WRITER(found);
    *account = (struct book_account){.tag = *tag};
    for (; rows_next(&rows); account->count++) {
        struct book_balance balance = {rows_int(&rows, "balance"),
                                       rows_int(&rows, "balance_since")};
        write_bytes(&found, SPAN_OF(balance));
        if (account->count == 0) {
            rows_copy_text(&rows, "id", account->id, sizeof account->id);
            account->epoch = rows_int(&rows, "epoch");
        }
    }
    account->balances = arena_copy(arena, writer_span(&found));
    return account->count > 0;
}

bool book_lists(struct db *db, const struct tag *tag)
{
    return db_int(db, "SELECT 1 FROM book WHERE tag = ?", VALUES(OBJECT_VALUE(*tag)));
}

struct book_account book_empty_account(struct db *db, struct arena *arena, const struct tag *tag)
{
    struct book_account account = {*tag, .count = 1,
                                   .balances = arena_new(arena, 1, sizeof *account.balances)};
    ROWS(rows, db, "SELECT max(imported, redated) AS since, epoch FROM book_state", NULL);
    if (rows_next(&rows)) {
        account.balances->since = rows_int(&rows, "since");
        account.epoch = rows_int(&rows, "epoch");
    }
    return account;
}

uint64_t book_horizon(uint64_t now, uint64_t lifetime)
{
    /* The exchanger's clock, which dates inquiries, may differ from this one. */
    uint64_t kept = lifetime + 3600 * SECOND;
    return now > kept ? now - kept : 0;
}

size_t book_unsent(struct db *db, const struct tag *after, size_t count, struct tag *tags)
{
    ROWS(rows, db, "SELECT tag FROM book WHERE tag > ? AND unsent ORDER BY tag",
         VALUES(BLOB_VALUE(SPAN(after, after ? sizeof *after : 0))));
    size_t found = 0;
    while (found < count && rows_next(&rows))
        rows_object(&rows, "tag", &tags[found++], sizeof *tags);
    return found;
}

void book_mark_sent(struct db *db, const struct book_account *account)
{
    db_run(db, "UPDATE book SET unsent = 0 WHERE tag = ? AND balance_since = ?",
           VALUES(OBJECT_VALUE(account->tag), INT_VALUE(account->balances[0].since)));
}

struct figure_values book_debt(struct db *db, const struct tag *tag)
{
    ROWS(rows, db, "SELECT * FROM book WHERE tag = ?", VALUES(OBJECT_VALUE(*tag)));
    return rows_next(&rows) ? rows_debt(&rows) : (struct figure_values){0};
}

void book_each(struct db *db, book_visitor *visit, void *context)
{
    ROWS(rows, db, "SELECT id" AMOUNT_COLUMNS " FROM book WHERE max(0" AMOUNT_COLUMNS ")", NULL);
    while (rows_next(&rows))
        visit(context, rows_text(&rows, "id"), rows_debt(&rows));
}

struct book_status book_status(struct db *db)
{
    struct book_status status = {0};
    ROWS(rows, db, "SELECT balance, unsent FROM book", NULL);
    while (rows_next(&rows)) {
        status.borrowers += rows_int(&rows, "balance") > 0;
        status.total += rows_int(&rows, "balance");
        status.unsent += rows_int(&rows, "unsent");
    }
    status.unregistered = db_int(
        db, "SELECT count(*) FROM book_unplaced CROSS JOIN book USING (tag) WHERE balance > 0",
        NULL);
    status.imported = db_int(db, "SELECT imported FROM book_state", NULL);
    return status;
}
