/* The users, the directory and the book, against plain arrays. */
#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "store/book_import.h"
#include "store/directory.h"
#include "store/schema.h"
#include "store/users_add.h"
#include "wire/messages.h"

enum {
    PEOPLE = 300,
    IMPORTS = 12
};

static struct db db;
static struct error err;
static struct tag tags[PEOPLE]; /* by serial */
static size_t by_tag[PEOPLE];   /* serials, in tag order */

static int compare_serials(const void *a, const void *b)
{
    return memcmp(&tags[*(const size_t *)a], &tags[*(const size_t *)b], TAG_SIZE);
}

static int open_store(void **state)
{
    random_bytes(tags, sizeof tags);
    for (size_t i = 0; i < PEOPLE; i++)
        by_tag[i] = i;
    qsort(by_tag, PEOPLE, sizeof *by_tag, compare_serials);
    db_open(&db, ":memory:", &err);
    return !schema_create(&db, ROLE_LENDER | ROLE_EXCHANGER, &err);
}

static int close_store(void **state)
{
    bool sound = db_check(&db, &err);
    db_close(&db);
    return !sound;
}

static bool append(size_t first, size_t end)
{
    return directory_append(&db, first, SPAN(&tags[first], (end - first) * TAG_SIZE), &err);
}

struct listing {
    bool listed[PEOPLE];
    uint64_t balances[PEOPLE];
    size_t next;
};

static bool next_listed(void *context, struct book_listing *out)
{
    struct listing *listing = context;
    while (listing->next < PEOPLE && !listing->listed[by_tag[listing->next]])
        listing->next++;
    TRY(listing->next < PEOPLE);
    size_t serial = by_tag[listing->next++];
    *out = (struct book_listing){.tag = tags[serial], .debt = {{listing->balances[serial]}}};
    /* All but the first person's id is spelled anew each time, which changes the row in place. */
    snprintf(out->id, sizeof out->id, "%c%zu", serial && random_below(2) ? 'u' : 'U', serial);
    return true;
}

/* Sets the balance of serial 0, and returns the time from which it holds. */
static uint64_t import_one(uint64_t balance)
{
    book_import(&db, next_listed, &(struct listing){{true}, {balance}, 0}, true, 0, DAY);
    return book_status(&db).imported;
}

static void assert_entries(size_t first, size_t end, uint64_t time, const uint64_t *balances)
{
    ARENA(arena);
    struct book_entry *entries;
    size_t count = book_entries(&db, &arena, first, end - first, time, &entries), at = 0;
    for (size_t serial = first; serial < end; serial++) {
        if (!balances[serial])
            continue;
        assert_true(at < count);
        assert_int_equal(entries[at].serial, serial);
        assert_int_equal(entries[at].balance, balances[serial]);
        assert_memory_equal(&entries[at++].tag, &tags[serial], TAG_SIZE);
    }
    assert_int_equal(at, count);
}

static void the_book_gives_the_balances_of_any_moment(void **state)
{
    static uint64_t model[IMPORTS + 1][PEOPLE];
    uint64_t times[IMPORTS + 1] = {0};
    for (size_t round = 1; round <= IMPORTS; round++) {
        bool replace = round % 2;
        struct listing listing = {0};
        struct book_changes expected = {0};
        for (size_t i = 0; i < PEOPLE; i++) {
            uint64_t old = model[round - 1][i];
            listing.listed[i] = random_below(3) == 0;
            listing.balances[i] = random_below(4);
            uint64_t new = listing.listed[i] ? listing.balances[i] : replace ? 0 : old;
            model[round][i] = new;
            expected.added += !old && new;
            expected.cleared += old && !new;
            expected.changed += old && new &&old != new;
            expected.unchanged += listing.listed[i] && old && old == new;
        }
        struct book_changes changes = book_import(&db, next_listed, &listing, replace, 0, DAY);
        assert_memory_equal(&changes, &expected, sizeof changes);
        times[round] = book_status(&db).imported;

        /* People register all the while, many of them after they have borrowed. */
        size_t registered = PEOPLE * round / IMPORTS;
        assert_true(append(random_below(directory_size(&db) + 1), registered));
        book_place(&db);
        for (size_t past = 1; past <= round; past++) {
            assert_entries(0, registered, times[past], model[past]);
            assert_entries(7, registered - 5, times[past] - 1, model[past - 1]);
        }
    }
    assert_int_equal(book_status(&db).unregistered, 0);
}

static void an_import_takes_effect_after_every_noted_opening(void **state)
{
    assert_true(append(0, 1));
    import_one(5);
    uint64_t opened = clock_now() + 60 * SECOND; /* the exchanger's clock is ahead */
    book_note_opening(&db, opened);
    book_note_opening(&db, 1);
    assert_int_equal(import_one(6), opened + 1);
    assert_int_equal(import_one(7), opened + 2);
    assert_entries(0, 1, opened, (uint64_t[]){5});
}

static void an_account_keeps_what_open_inquiries_need(void **state)
{
    ARENA(arena);
    struct book_account account;
    assert_false(book_account(&db, &arena, &tags[0], DAY, &account));
    uint64_t first = import_one(5), second = import_one(6);
    import_one(6);
    assert_true(book_account(&db, &arena, &tags[0], DAY, &account));
    assert_string_equal(account.id, "U0");
    assert_int_equal(account.count, 2);
    assert_memory_equal(account.balances, ((struct book_balance[]){{6, second}, {5, first}}),
                        2 * sizeof *account.balances);

    db_run(&db, "UPDATE book_history SET until = until - ?", VALUES(INT_VALUE(2 * DAY)));
    assert_true(book_account(&db, &arena, &tags[0], DAY, &account));
    assert_int_equal(account.count, 1);
    import_one(6);
    assert_int_equal(db_int(&db, "SELECT count(*) FROM book_history", NULL), 0);
}

static void a_statement_that_an_import_overtook_stays_unsent(void **state)
{
    ARENA(arena);
    struct book_account account;
    struct tag unsent;
    import_one(5);
    assert_true(book_account(&db, &arena, &tags[0], DAY, &account));
    import_one(0);
    book_mark_sent(&db, &account);
    assert_int_equal(book_unsent(&db, NULL, 1, &unsent), 1);
    assert_true(book_account(&db, &arena, &unsent, DAY, &account));
    book_mark_sent(&db, &account);
    assert_int_equal(book_unsent(&db, NULL, 1, &unsent), 0);
}

static void the_directory_takes_no_gap_and_no_conflict(void **state)
{
    assert_true(append(0, 10) && append(10, 20) && append(5, 15));
    assert_false(append(21, 30));
    assert_int_equal(err.fault, FAULT_NEEDS_SYNC);
    assert_non_null(strstr(err.message, "--since 20"));
    tags[19].bytes[0] ^= 1;
    assert_false(append(5, 30));
    assert_int_equal(err.fault, FAULT_CONFLICT);
    assert_int_equal(directory_size(&db), 20);
}

/* Lists each of these people twice. */
static struct users_added add_users(size_t first, size_t end)
{
    SORTER(staged, P_tmpdir);
    struct users_added counts = {0};
    for (size_t i = first; i < end; i++)
        users_stage(&staged, &tags[i], i, "first");
    for (size_t i = first; i < end; i++)
        users_stage(&staged, &tags[i], 2 * PEOPLE - i, "again");
    assert_true(sorter_sort(&staged, &err) && users_add(&db, &staged, NULL, NULL, &counts, &err));
    return counts;
}

static void users_get_serials_in_file_order_and_only_once(void **state)
{
    assert_int_equal(add_users(0, 200).added, 200);
    assert_int_equal(add_users(0, 200).added, 0);
    struct users_added counts = add_users(190, PEOPLE);
    assert_int_equal(counts.known, 10);
    assert_int_equal(users_count(&db), PEOPLE);

    struct tag listed[PEOPLE];
    assert_int_equal(users_tags(&db, 1, PEOPLE, listed), PEOPLE - 1);
    assert_memory_equal(listed, &tags[1], sizeof tags - TAG_SIZE);

    struct user user;
    uint64_t generations[3];
    assert_int_equal(users_reissue(&db, 250), 1);
    assert_int_equal(users_reissue(&db, 250), 2);
    assert_true(users_find(&db, &tags[250], &user));
    assert_true(user.serial == 250 && user.generation == 2);
    assert_string_equal(user.id, "first");
    users_generations(&db, 249, 3, generations);
    assert_memory_equal(generations, ((uint64_t[]){0, 2, 0}), sizeof generations);
    assert_false(users_find(&db, &(struct tag){{0}}, &user));
}

#define STORE_TEST(test) cmocka_unit_test_setup_teardown(test, open_store, close_store)

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORE_TEST(the_book_gives_the_balances_of_any_moment),
        STORE_TEST(an_import_takes_effect_after_every_noted_opening),
        STORE_TEST(an_account_keeps_what_open_inquiries_need),
        STORE_TEST(a_statement_that_an_import_overtook_stays_unsent),
        STORE_TEST(the_directory_takes_no_gap_and_no_conflict),
        STORE_TEST(users_get_serials_in_file_order_and_only_once),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
