/* Merging a ledger into a lender's book. */
#include "store/book_import.h"

#include <string.h>

#include "base/clock.h"
#include "store/amounts.h"
#include "store/bulk.h"
#include "store/directory.h"

enum {
    BATCH_TAGS = 1 << 20 /* sought in one pass over the directory */
};

static void run_again(struct rows *statement, const struct db_value *values)
{
    rows_restart(statement, values);
    rows_next(statement);
}

/* Placing borrowers: finding their serials in the directory. */

struct placing {
    struct bulk *places;
    const struct tag *tags;
    bool *found;
};

static void record_place(void *context, size_t index, uint64_t serial)
{
    struct placing *placing = context;
    placing->found[index] = true;
    bulk_add(placing->places, VALUES(INT_VALUE(serial), OBJECT_VALUE(placing->tags[index])));
}

/* Places a batch of tags among the serials from `first` on, and empties it. Keeps book_unplaced
 * true, which lists either all of the batch or none. */
static void place_batch(struct db *db, struct writer *batch, uint64_t first, bool listed)
{
    ARENA(arena);
    size_t count = batch->size / TAG_SIZE;
    BULK(places, db, "book_places", "serial, tag");
    struct placing placing = {&places, (const struct tag *)batch->data,
                              arena_new(&arena, count, sizeof(bool))};
    directory_search(db, first, placing.tags, count, record_place, &placing);

    ROWS(unlist, db, "DELETE FROM book_unplaced WHERE tag = ?", NULL);
    BULK(unplaced, db, "book_unplaced", "tag");
    for (size_t i = 0; i < count; i++) {
        const struct db_value *tag = VALUES(OBJECT_VALUE(placing.tags[i]));
        if (listed && placing.found[i])
            run_again(&unlist, tag);
        if (!listed && !placing.found[i])
            bulk_add(&unplaced, tag);
    }
    batch->size = 0;
}

/* Fills an empty batch with the unplaced tags that follow `*last`, and moves that on. */
static bool next_unplaced(struct db *db, struct writer *last, struct writer *batch)
{
    ROWS(rows, db, "SELECT tag FROM book_unplaced WHERE tag > ? ORDER BY tag LIMIT ?",
         VALUES(BLOB_VALUE(writer_span(last)), INT_VALUE(BATCH_TAGS)));
    while (rows_next(&rows))
        rows_object(&rows, "tag", write_space(batch, TAG_SIZE), TAG_SIZE);
    TRY(batch->size);
    last->size = 0;
    write_bytes(last, SPAN(batch->data + batch->size - TAG_SIZE, TAG_SIZE));
    return true;
}

void book_place(struct db *db)
{
    uint64_t searched = db_int(db, "SELECT searched FROM book_state", NULL);
    uint64_t size = directory_size(db);
    if (searched == size)
        return;
    WRITER(last);
    WRITER(batch);
    while (next_unplaced(db, &last, &batch))
        place_batch(db, &batch, searched, true);
    db_run(db, "UPDATE book_state SET searched = ?", VALUES(INT_VALUE(size)));
}

/* Importing: a merge of two sequences in tag order, the book's and the ledger's. */

#define DATED_COLUMNS "since, balance_since" AMOUNT_COLUMNS

struct merge {
    struct db *db;
    uint64_t since, kept;
    struct rows cursor, archive, update, rename;
    struct bulk book;
    struct book_listing held; /* the book's row at the cursor */
    bool holding;             /* false once the cursor is past the end */
    struct tag sought;        /* bound to the cursor, so it must not change under it */
    struct writer newcomers;  /* tags yet to be placed */
    struct book_changes changes;
};

static void merge_finish(struct merge *merge)
{
    rows_close(&merge->cursor);
    bulk_finish(&merge->book);
    rows_close(&merge->archive);
    rows_close(&merge->update);
    rows_close(&merge->rename);
    writer_release(&merge->newcomers);
}

static void advance(struct merge *merge)
{
    merge->holding = rows_next(&merge->cursor);
    if (!merge->holding)
        return;
    rows_object(&merge->cursor, "tag", &merge->held.tag, TAG_SIZE);
    rows_copy_text(&merge->cursor, "id", merge->held.id, sizeof merge->held.id);
    merge->held.debt = rows_debt(&merge->cursor);
}

/* Returns the held row, and moves on so that it can be changed: SQLite may show a cursor its own
 * row a second time once that has been written to. */
static struct book_listing take_held(struct merge *merge)
{
    struct book_listing held = merge->held;
    advance(merge);
    return held;
}

/* A new balance needs a new statement. So do other amounts without a balance, since her wallet
 * cannot read her item until it has one. */
static void set_debt(struct merge *merge, const struct book_listing *held,
                     const struct figure_values *debt)
{
    uint64_t before = held->debt.of[FIGURE_SUM], balance = debt->of[FIGURE_SUM];
    merge->changes.added += !before && balance;
    merge->changes.cleared += before && !balance;
    merge->changes.changed += before && balance && before != balance;
    merge->changes.unchanged += balance && before == balance;
    if (memcmp(debt, &held->debt, sizeof *debt) == 0)
        return;
    bool due = balance != before || (!balance && figures_nonzero(debt));
    run_again(&merge->archive, VALUES(INT_VALUE(merge->since), OBJECT_VALUE(held->tag)));
    run_again(&merge->update, VALUES(INT_VALUE(merge->since), INT_VALUE(balance != before),
                                     INT_VALUE(due) AMOUNT_VALUES, OBJECT_VALUE(held->tag)));
}

static void add_newcomer(struct merge *merge, const struct book_listing *listing)
{
    const struct figure_values *debt = &listing->debt;
    bulk_add(&merge->book, VALUES(OBJECT_VALUE(listing->tag), TEXT_VALUE(listing->id),
                                  INT_VALUE(figures_nonzero(debt) != 0), INT_VALUE(merge->since),
                                  INT_VALUE(merge->since) AMOUNT_VALUES));
    merge->changes.added += debt->of[FIGURE_SUM] > 0;
    write_bytes(&merge->newcomers, SPAN_OF(listing->tag));
    if (merge->newcomers.size == BATCH_TAGS * TAG_SIZE)
        place_batch(merge->db, &merge->newcomers, 0, false);
}

static void clear_held(struct merge *merge)
{
    struct book_listing held = take_held(merge);
    set_debt(merge, &held, &(struct figure_values){0});
}

/* Moves the cursor to the first row at or after `tag`. */
static void reach(struct merge *merge, const struct tag *tag, bool replace)
{
    while (merge->holding && memcmp(&merge->held.tag, tag, TAG_SIZE) < 0) {
        if (replace) {
            clear_held(merge);
        } else {
            merge->sought = *tag;
            rows_restart(&merge->cursor, VALUES(OBJECT_VALUE(merge->sought)));
            advance(merge);
        }
    }
}

static void take_listing(struct merge *merge, const struct book_listing *listing)
{
    if (!merge->holding || memcmp(&merge->held.tag, &listing->tag, TAG_SIZE) != 0) {
        add_newcomer(merge, listing);
        return;
    }
    struct book_listing held = take_held(merge);
    struct figure_values debt = listing->debt;
    FOR_EACH_FIGURE (figure, debt.of[FIGURE_SUM] ? merge->kept : 0)
        debt.of[figure] = held.debt.of[figure];
    set_debt(merge, &held, &debt);
    if (strcmp(listing->id, held.id) != 0)
        run_again(&merge->rename, VALUES(TEXT_VALUE(listing->id), OBJECT_VALUE(listing->tag)));
}

/* OR FAIL spares SQLite a journal for the statement, which would hold the whole book in memory. */
void book_redate(struct db *db, uint64_t now)
{
    static const char *const statements[] = {
        "DELETE FROM book_history WHERE since >= ?1",
        "DELETE FROM book_imports WHERE imported >= ?1",
        "UPDATE OR FAIL book_history SET until = ?1 WHERE until > ?1",
        "UPDATE OR FAIL book SET balance_since = ?1, unsent = 1 WHERE balance_since > ?1",
        "UPDATE OR FAIL book SET since = ?1 WHERE since > ?1",
        ("UPDATE holds SET placed = min(placed, ?1), paid = min(paid, ?1), ended = iif(ended = "
         "0x7fffffffffffffff, ended, min(ended, ?1))"),
        ("UPDATE book_state SET as_of = min(as_of, ?1), restored = min(restored, ?1),"
         " last_given = iif(last_given > ?1, 0, last_given), shows_before = 0"),
        "UPDATE book_state SET imported = ?1, opened = 0, redated = ?1, epoch = epoch + 1",
    };
    for (size_t i = 0; i < COUNT_OF(statements); i++)
        db_run(db, statements[i], VALUES(INT_VALUE(now)));
}

/* The backup cannot know which epochs were used after it, so the new one comes from the clock. */
void book_restored(struct db *db, uint64_t now)
{
    db_run(db,
           "UPDATE book_state SET redated = max(?1, imported + 1, opened + 1, redated + 1),"
           " epoch = min(max(epoch + 1, ?2), ?3)",
           VALUES(INT_VALUE(now), INT_VALUE(now / SECOND), INT_VALUE(UINT32_MAX)));
    db_script(db, "UPDATE book_state SET opened = redated; DELETE FROM book_history;"
                  "UPDATE OR FAIL book SET unsent = 1,"
                  " (since, balance_since) = (SELECT redated, redated FROM book_state)");
}

struct book_changes book_import(struct db *db, book_source *next, void *context, bool replace,
                                uint64_t kept, uint64_t lifetime)
{
    uint64_t now = clock_now();
    db_run(db, "DELETE FROM book_history WHERE until <= ?",
           VALUES(INT_VALUE(book_horizon(now, lifetime))));
    db_run(db, "REPLACE INTO book_imports (imported, as_of) SELECT imported, as_of FROM book_state",
           NULL);
    db_run(db, "DELETE FROM book_imports WHERE imported < ?",
           VALUES(INT_VALUE(book_imported_by(db, book_horizon(now, lifetime)))));
    db_run(db, "UPDATE book_state SET imported = max(?, imported + 1, opened + 1)",
           VALUES(INT_VALUE(now)));

    SCOPED(merge_finish)
    struct merge merge = {
        .db = db,
        .since = db_int(db, "SELECT imported FROM book_state", NULL),
        .kept = kept,
        .cursor =
            db_query(db, "SELECT tag, id" AMOUNT_COLUMNS " FROM book WHERE tag >= ? ORDER BY tag",
                     VALUES(BLOB_VALUE(SPAN(NULL, 0)))),
        .book = bulk_start(db, "book", "tag, id, unsent, " DATED_COLUMNS),
        .archive = db_query(db,
                            "INSERT INTO book_history (until, tag, " DATED_COLUMNS ")"
                            " SELECT ?, tag, " DATED_COLUMNS " FROM book WHERE tag = ?",
                            NULL),
        .update = db_query(db,
                           "UPDATE book SET (unsent, " DATED_COLUMNS ") ="
                           " (unsent OR ?3, ?1, iif(?2, ?1, balance_since)" AMOUNT_MARKS
                           ") WHERE tag = ?",
                           NULL),
        .rename = db_query(db, "UPDATE book SET id = ? WHERE tag = ?", NULL),
    };
    advance(&merge);
    for (struct book_listing listing; next(context, &listing);) {
        reach(&merge, &listing.tag, replace);
        take_listing(&merge, &listing);
    }
    while (replace && merge.holding)
        clear_held(&merge);
    place_batch(db, &merge.newcomers, 0, false);
    return merge.changes;
}
