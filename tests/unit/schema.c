/* Migrating a book of schema 1, whose balances and other amounts had histories of their own. */
#include <string.h>

#include "base/random.h"
#include "store/book.h"
#include "store/book_peaks.h"
#include "store/schema.h"
#include "support/unit.h"
#include "wire/messages.h"

enum {
    PEOPLE = 200,
    IMPORTS = 6
};

static const char schema_1[] =
    "CREATE TABLE book (tag BLOB PRIMARY KEY, id, balance, since, unsent) WITHOUT ROWID;"
    "CREATE TABLE book_history (tag BLOB, since, until, balance);"
    "CREATE TABLE book_figures (tag BLOB, since, instalment, arrears);"
    "CREATE TABLE book_figures_history (tag BLOB, since, until, instalment, arrears);"
    "CREATE TABLE book_places (serial INTEGER PRIMARY KEY, tag BLOB NOT NULL);"
    "CREATE TABLE operators_own (note); INSERT INTO operators_own VALUES (7);"
    "PRAGMA application_id = 0x4f43544f; PRAGMA user_version = 1";

/* By person, and by the time of the import, from 1. */
static struct figure_values truth[PEOPLE][IMPORTS + 1];

static struct tag tag_of(size_t person)
{
    return (struct tag){{(uint8_t)person}};
}

/* Stores each of her amounts as schema 1 did: a row for each run of imports that left it alone. */
static void store_person(struct db *db, size_t person)
{
    struct tag tag = tag_of(person);
    uint64_t balance_since = 1, others_since = 1;
    for (uint64_t time = 2; time <= IMPORTS + 1; time++) {
        bool last = time > IMPORTS;
        const uint64_t *old = truth[person][time - 1].of,
                       *new = last ? old : truth[person][time].of;
        if (last || new[FIGURE_SUM] != old[FIGURE_SUM]) {
            db_run(db,
                   last ? "INSERT INTO book VALUES (?1, 'x', ?4, ?2, 0)"
                        : "INSERT INTO book_history VALUES (?, ?, ?, ?)",
                   VALUES(OBJECT_VALUE(tag), INT_VALUE(balance_since), INT_VALUE(time),
                          INT_VALUE(old[FIGURE_SUM])));
            balance_since = time;
        }
        uint64_t m = old[FIGURE_INSTALMENT], a = old[FIGURE_ARREARS];
        if (!last && new[FIGURE_INSTALMENT] == m &&new[FIGURE_ARREARS] == a)
            continue;
        if (m || a)
            db_run(db,
                   last ? "INSERT INTO book_figures VALUES (?1, ?2, ?4, ?5)"
                        : "INSERT INTO book_figures_history VALUES (?, ?, ?, ?, ?)",
                   VALUES(OBJECT_VALUE(tag), INT_VALUE(others_since), INT_VALUE(time), INT_VALUE(m),
                          INT_VALUE(a)));
        others_since = time;
    }
    db_run(db, "INSERT INTO book_places VALUES (?, ?)",
           VALUES(INT_VALUE(person), OBJECT_VALUE(tag)));
}

static void open_old_book(struct db *db)
{
    struct error err;
    assert_true(db_open(db, ":memory:", &err));
    db_script(db, schema_1);
    for (size_t person = 0; person < PEOPLE; person++) {
        for (size_t time = 1; time <= IMPORTS; time++)
            FOR_EACH_FIGURE (figure, AMOUNT_FIGURES)
                truth[person][time].of[figure] =
                    random_below(2) ? truth[person][time - 1].of[figure] : random_below(3);
        store_person(db, person);
    }
}

static void assert_history(struct db *db, size_t person)
{
    ARENA(arena);
    struct figure_values most = {0};
    uint64_t dated = IMPORTS;
    for (uint64_t time = IMPORTS; time >= 1; time--) {
        const uint64_t *then = truth[person][time].of;
        struct book_entry *entry;
        struct book_peak *peak;
        FOR_EACH_FIGURE (figure, AMOUNT_FIGURES)
            most.of[figure] = then[figure] > most.of[figure] ? then[figure] : most.of[figure];
        assert_int_equal(book_entries(db, &arena, person, 1, time, &entry) ? entry->balance : 0,
                         then[FIGURE_SUM]);
        size_t found = book_peaks(db, &arena, person, 1, time, &peak);
        assert_int_equal(found, figures_nonzero(&most) != 0);
        if (found)
            assert_memory_equal(&peak->debt, &most, sizeof most);
        if (dated == time + 1 && then[FIGURE_SUM] == truth[person][IMPORTS].of[FIGURE_SUM])
            dated = time;
    }
    struct book_account account;
    struct tag tag = tag_of(person);
    assert_true(book_account(db, &arena, &tag, INT64_MAX, &account));
    assert_int_equal(account.balances[0].since, dated);
    for (size_t i = 1; i < account.count; i++) {
        const struct book_balance *earlier = &account.balances[i];
        assert_int_equal(earlier->amount, truth[person][earlier->since].of[FIGURE_SUM]);
        assert_int_not_equal(earlier->amount, account.balances[i - 1].amount);
    }
    assert_int_equal(account.balances[account.count - 1].since, 1);
}

static void every_moment_of_an_old_book_survives(void **state)
{
    struct error err;
    SCOPED(db_close) struct db db = {0};
    open_old_book(&db);
    assert_true(schema_open(&db, ROLE_LENDER, "home", &err));
    for (size_t person = 0; person < PEOPLE; person++)
        assert_history(&db, person);
    assert_int_equal(db_int(&db, "PRAGMA user_version", NULL), SCHEMA_VERSION);
    assert_int_equal(db_int(&db, "SELECT note FROM operators_own", NULL), 7);
    assert_true(db_check(&db, &err));
}

static void a_book_that_cannot_be_written_is_read_whole_and_takes_no_change(void **state)
{
    struct error err;
    SCOPED(db_close) struct db db = {0};
    open_old_book(&db);
    db_script(&db, "PRAGMA max_page_count = 1");
    assert_true(schema_open(&db, ROLE_LENDER, "home", &err));
    for (size_t person = 0; person < PEOPLE; person++)
        assert_history(&db, person);
    assert_int_equal(db_int(&db, "PRAGMA user_version", NULL), 1);
    assert_true(db_check(&db, &err));

    TRANSACTION(&db);
    book_note_opening(&db, 9);
    assert_false(db_commit(&db, &err));
    assert_non_null(strstr(err.message, "disk is full"));
}

static void a_column_that_is_not_there_is_a_failure(void **state)
{
    struct error err;
    SCOPED(db_close) struct db db = {0};
    assert_true(db_open(&db, ":memory:", &err));
    ROWS(rows, &db, "SELECT 1 AS a, 2 AS b", NULL);
    assert_true(rows_next(&rows));
    assert_int_equal(rows_int(&rows, "b"), 2);
    assert_int_equal(rows_int(&rows, "a"), 1);
    assert_true(db_check(&db, &err));
    rows_int(&rows, "c");
    assert_false(db_check(&db, &err));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_moment_of_an_old_book_survives),
        cmocka_unit_test(a_book_that_cannot_be_written_is_read_whole_and_takes_no_change),
        cmocka_unit_test(a_column_that_is_not_there_is_a_failure),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
