/* A lender's table of holds. */
#include "store/holds.h"

#include "store/book.h"

const struct db_table holds_tables[] = {
    {"holds", "(inquiry BLOB PRIMARY KEY, tag BLOB NOT NULL, serial INTEGER NOT NULL,"
              " borrower TEXT NOT NULL, amount INTEGER NOT NULL, instalment INTEGER NOT NULL,"
              " state INTEGER NOT NULL, opened INTEGER NOT NULL, placed INTEGER NOT NULL,"
              " ended INTEGER NOT NULL, lapses INTEGER NOT NULL, decided INTEGER NOT NULL,"
              " paid INTEGER NOT NULL, counted INTEGER NOT NULL, link BLOB NOT NULL,"
              " shown INTEGER NOT NULL, instalment_known INTEGER NOT NULL DEFAULT 0,"
              " misfiled INTEGER NOT NULL DEFAULT 0, reason TEXT NOT NULL DEFAULT '',"
              " UNIQUE (serial, inquiry), UNIQUE (tag, inquiry),"
              " UNIQUE (state, inquiry)) WITHOUT ROWID"},
    {0},
};

const char *hold_state_name(enum hold_state state)
{
    static const char *const names[] = {"open", "paid", "booked", "released", "lapsed", "reversed"};
    return state < COUNT_OF(names) ? names[state] : "unknown";
}

enum hold_state hold_state_at(const struct hold *hold, uint64_t now)
{
    return hold->state == HOLD_OPEN && hold->lapses < now ? HOLD_LAPSED : hold->state;
}

void holds_place(struct db *db, const struct hold *hold, const struct key *link, uint64_t now)
{
    uint64_t placed = book_stamp(db, now);
    db_insert(db, "holds",
              CELLS({"inquiry", OBJECT_VALUE(hold->inquiry)}, {"tag", OBJECT_VALUE(hold->tag)},
                    {"serial", INT_VALUE(hold->serial)}, {"borrower", TEXT_VALUE(hold->borrower)},
                    {"amount", INT_VALUE(hold->amount)},
                    {"instalment", INT_VALUE(hold->instalment)}, {"state", INT_VALUE(HOLD_OPEN)},
                    {"opened", INT_VALUE(hold->opened)}, {"placed", INT_VALUE(placed)},
                    {"ended", INT_VALUE(INT64_MAX)}, {"lapses", INT_VALUE(hold->lapses)},
                    {"decided", INT_VALUE(0)}, {"paid", INT_VALUE(0)}, {"counted", INT_VALUE(0)},
                    {"link", OBJECT_VALUE(*link)}, {"shown", INT_VALUE(0)},
                    {"instalment_known", INT_VALUE(hold->instalment_known)}));
}

void holds_lapse(struct db *db, uint64_t now)
{
    db_run(db,
           "UPDATE holds SET state = ?, ended = max(lapses, placed + 1) WHERE state = ? AND lapses "
           "< ?",
           VALUES(INT_VALUE(HOLD_LAPSED), INT_VALUE(HOLD_OPEN), INT_VALUE(now)));
}

bool holds_commit_lapses(struct db *db, uint64_t now, struct error *err)
{
    if (!db_int(db, "SELECT 1 FROM holds WHERE state = ? AND lapses < ?",
                VALUES(INT_VALUE(HOLD_OPEN), INT_VALUE(now))) ||
        !db_is_writable(db))
        return db_check(db, err);
    TRANSACTION(db);
    holds_lapse(db, now);
    return db_commit(db, err);
}

static bool next_hold(struct rows *rows, struct hold *hold)
{
    TRY(rows_next(rows));
    *hold = (struct hold){.serial = rows_int(rows, "serial"),
                          .amount = rows_int(rows, "amount"),
                          .instalment = rows_int(rows, "instalment"),
                          .state = (enum hold_state)rows_int(rows, "state"),
                          .opened = rows_int(rows, "opened"),
                          .placed = rows_int(rows, "placed"),
                          .ended = rows_int(rows, "ended"),
                          .lapses = rows_int(rows, "lapses"),
                          .decided = rows_int(rows, "decided"),
                          .paid = rows_int(rows, "paid"),
                          .counted = rows_int(rows, "counted"),
                          .shown = rows_int(rows, "shown"),
                          .instalment_known = rows_int(rows, "instalment_known"),
                          .misfiled = rows_int(rows, "misfiled")};
    rows_object(rows, "inquiry", &hold->inquiry, sizeof hold->inquiry);
    rows_object(rows, "tag", &hold->tag, sizeof hold->tag);
    rows_copy_text(rows, "borrower", hold->borrower, sizeof hold->borrower);
    return true;
}

bool holds_find(struct db *db, const struct digest *inquiry, struct hold *hold)
{
    ROWS(rows, db, "SELECT * FROM holds WHERE inquiry = ?", VALUES(OBJECT_VALUE(*inquiry)));
    return next_hold(&rows, hold);
}

static size_t all_holds(struct rows *rows, struct arena *arena, struct hold **holds)
{
    WRITER(list);
    for (struct hold hold; next_hold(rows, &hold);)
        write_bytes(&list, SPAN_OF(hold));
    *holds = arena_copy(arena, writer_span(&list));
    return list.size / sizeof **holds;
}

size_t holds_list(struct db *db, struct arena *arena, const char *digits, struct hold **holds)
{
    struct digest_range range = digests_beginning_with(digits);
    ROWS(rows, db, "SELECT * FROM holds WHERE inquiry BETWEEN ? AND ? ORDER BY placed",
         VALUES(OBJECT_VALUE(range.first), OBJECT_VALUE(range.last)));
    return all_holds(&rows, arena, holds);
}

size_t holds_list_paid(struct db *db, struct arena *arena, struct hold **holds)
{
    ROWS(rows, db, "SELECT * FROM holds WHERE state IN (?, ?) ORDER BY tag",
         VALUES(INT_VALUE(HOLD_PAID), INT_VALUE(HOLD_BOOKED)));
    return all_holds(&rows, arena, holds);
}

bool holds_lack_instalment(struct db *db, uint64_t first, uint64_t count, uint64_t time,
                           const struct digest *inquiry)
{
    return db_int(db,
                  "SELECT 1 FROM holds WHERE serial >= ? AND serial < ? AND ended > ?"
                  " AND NOT instalment_known AND inquiry != ?",
                  VALUES(INT_VALUE(first), INT_VALUE(first + count), INT_VALUE(time),
                         OBJECT_VALUE(*inquiry)));
}

struct span holds_reason(struct db *db, struct arena *arena, const struct digest *inquiry)
{
    return db_blob(db, arena, "SELECT reason FROM holds WHERE inquiry = ?",
                   VALUES(OBJECT_VALUE(*inquiry)));
}

void holds_shorten(struct db *db, const struct digest *inquiry, uint64_t lapses)
{
    db_run(
        db,
        "UPDATE holds SET lapses = min(lapses, ?) WHERE inquiry = ? AND state = ? AND NOT decided",
        VALUES(INT_VALUE(lapses), OBJECT_VALUE(*inquiry), INT_VALUE(HOLD_OPEN)));
}

void holds_decide(struct db *db, const struct digest *inquiry, bool counted, uint64_t now)
{
    db_run(db,
           "UPDATE holds SET decided = ?, lapses = ?, counted = ? WHERE inquiry = ? AND state = ? "
           "AND NOT decided",
           VALUES(INT_VALUE(now), INT_VALUE(now + HOLD_GRACE), INT_VALUE(counted),
                  OBJECT_VALUE(*inquiry), INT_VALUE(HOLD_OPEN)));
}

void holds_pay(struct db *db, const struct digest *inquiry, uint64_t now)
{
    db_run(
        db, "UPDATE holds SET state = ?, paid = ? WHERE inquiry = ? AND state = ?",
        VALUES(INT_VALUE(HOLD_PAID), INT_VALUE(now), OBJECT_VALUE(*inquiry), INT_VALUE(HOLD_OPEN)));
}

void holds_release(struct db *db, const struct digest *inquiry, uint64_t now)
{
    uint64_t ended = book_stamp(db, now);
    db_run(db, "UPDATE holds SET state = ?, ended = ? WHERE inquiry = ? AND state = ?",
           VALUES(INT_VALUE(HOLD_RELEASED), INT_VALUE(ended), OBJECT_VALUE(*inquiry),
                  INT_VALUE(HOLD_OPEN)));
}

void holds_reverse(struct db *db, const struct digest *inquiry, const char *reason, uint64_t now)
{
    uint64_t ended = book_stamp(db, now);
    db_run(
        db,
        "UPDATE holds SET state = ?, ended = ?, reason = ? WHERE inquiry = ? AND state IN (?, ?)",
        VALUES(INT_VALUE(HOLD_REVERSED), INT_VALUE(ended), TEXT_VALUE(reason),
               OBJECT_VALUE(*inquiry), INT_VALUE(HOLD_PAID), INT_VALUE(HOLD_BOOKED)));
}

uint64_t holds_release_all(struct db *db, uint64_t now)
{
    if (!db_int(db, "SELECT 1 FROM holds WHERE state = ?", VALUES(INT_VALUE(HOLD_OPEN))))
        return 0; /* without dating the book */
    uint64_t ended = book_stamp(db, now);
    return db_run(db, "UPDATE holds SET state = ?, ended = ? WHERE state = ?",
                  VALUES(INT_VALUE(HOLD_RELEASED), INT_VALUE(ended), INT_VALUE(HOLD_OPEN)));
}

void holds_book(struct db *db, const struct digest *inquiry, uint64_t imported, uint64_t shown)
{
    db_run(db, "UPDATE holds SET state = ?, ended = ?, shown = ? WHERE inquiry = ? AND state = ?",
           VALUES(INT_VALUE(HOLD_BOOKED), INT_VALUE(imported), INT_VALUE(shown),
                  OBJECT_VALUE(*inquiry), INT_VALUE(HOLD_PAID)));
}

void holds_unbook(struct db *db, const struct digest *inquiry)
{
    db_run(db, "UPDATE holds SET state = ?, ended = ? WHERE inquiry = ? AND state = ?",
           VALUES(INT_VALUE(HOLD_PAID), INT_VALUE(INT64_MAX), OBJECT_VALUE(*inquiry),
                  INT_VALUE(HOLD_BOOKED)));
}

void holds_note_misfiled(struct db *db, const struct digest *inquiry, bool misfiled)
{
    db_run(db, "UPDATE holds SET misfiled = ? WHERE inquiry = ?",
           VALUES(INT_VALUE(misfiled), OBJECT_VALUE(*inquiry)));
}

void holds_prune(struct db *db, uint64_t horizon)
{
    db_run(db, "DELETE FROM holds WHERE ended < ?", VALUES(INT_VALUE(horizon)));
}

struct span holds_links(struct db *db, struct arena *arena, const struct tag *tag, uint64_t horizon,
                        size_t most)
{
    ROWS(rows, db,
         "SELECT link FROM holds WHERE ended > ? AND tag = ? ORDER BY placed DESC LIMIT ?",
         VALUES(INT_VALUE(horizon), OBJECT_VALUE(*tag), INT_VALUE(most)));
    WRITER(links);
    while (rows_next(&rows))
        rows_object(&rows, "link", write_space(&links, KEY_SIZE), KEY_SIZE);
    return span_copy(arena, writer_span(&links));
}
