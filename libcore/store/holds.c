/* A lender's table of holds. */
#include "store/holds.h"

#include "store/book.h"

const struct db_table holds_tables[] = {
    {"holds", "(inquiry BLOB PRIMARY KEY, tag BLOB NOT NULL, serial INTEGER NOT NULL,"
              " borrower TEXT NOT NULL, amount INTEGER NOT NULL, instalment INTEGER NOT NULL,"
              " state INTEGER NOT NULL, opened INTEGER NOT NULL, placed INTEGER NOT NULL,"
              " ended INTEGER NOT NULL, lapses INTEGER NOT NULL, decided INTEGER NOT NULL,"
              " paid INTEGER NOT NULL, counted INTEGER NOT NULL, link BLOB NOT NULL,"
              " shown INTEGER NOT NULL, UNIQUE (serial, inquiry), UNIQUE (tag, inquiry),"
              " UNIQUE (state, inquiry)) WITHOUT ROWID"},
    {0},
};

const char *hold_state_name(enum hold_state state)
{
    static const char *const names[] = {"open", "paid", "booked", "released", "lapsed"};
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
                    {"link", OBJECT_VALUE(*link)}, {"shown", INT_VALUE(0)}));
}

void holds_lapse(struct db *db, uint64_t now)
{
    db_run(db,
           "UPDATE holds SET state = ?, ended = max(lapses, placed + 1) WHERE state = ? AND lapses "
           "< ?",
           VALUES(INT_VALUE(HOLD_LAPSED), INT_VALUE(HOLD_OPEN), INT_VALUE(now)));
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
                          .shown = rows_int(rows, "shown")};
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
    ROWS(rows, db, "SELECT * FROM holds WHERE hex(inquiry) LIKE ? || '%' ORDER BY placed",
         VALUES(TEXT_VALUE(digits)));
    return all_holds(&rows, arena, holds);
}

size_t holds_list_paid(struct db *db, struct arena *arena, uint64_t shown_after, uint64_t paid_from,
                       struct hold **holds)
{
    ROWS(rows, db, "SELECT * FROM holds WHERE state = ? OR (shown > ? AND paid >= ?) ORDER BY tag",
         VALUES(INT_VALUE(HOLD_PAID), INT_VALUE(shown_after), INT_VALUE(paid_from)));
    return all_holds(&rows, arena, holds);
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

void holds_release_all(struct db *db, uint64_t now)
{
    uint64_t ended = book_stamp(db, now);
    db_run(db, "UPDATE holds SET state = ?, ended = ? WHERE state = ?",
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
    db_run(db, "UPDATE holds SET state = ?, ended = ?, shown = 0 WHERE inquiry = ? AND state = ?",
           VALUES(INT_VALUE(HOLD_PAID), INT_VALUE(INT64_MAX), OBJECT_VALUE(*inquiry),
                  INT_VALUE(HOLD_BOOKED)));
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
