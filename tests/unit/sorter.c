/* The sorter: the order of what comes out, and a failure to spill to disk. */
#include "support/unit.h"

#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "base/sorter.h"

/* Item `number` sorts by that number, which starts past the prefix that the sorter caches. */
static struct span item_for(uint8_t space[MAX_ITEM_SIZE], size_t number)
{
    size_t size = number % 97 ? 12 + number % 30 : MAX_ITEM_SIZE;
    memset(space, (int)number, size);
    store_uint(space, 6, 0);
    store_uint(space + 6, 4, number);
    return SPAN(space, size);
}

static void check_sort(size_t count, size_t memory, bool spills)
{
    ARENA(arena);
    SORTER(sorter, P_tmpdir);
    sorter.memory = memory;
    uint8_t space[MAX_ITEM_SIZE];
    size_t *order = arena_new(&arena, count, sizeof *order);
    for (size_t i = 0; i < count; i++) {
        size_t other = random_below(i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    for (size_t i = 0; i < count; i++)
        SORTER_ADD(&sorter, item_for(space, order[i]));

    struct error err;
    struct span item;
    assert_true(sorter_sort(&sorter, &err));
    assert_int_equal(sorter.spilled, spills);
    for (size_t i = 0; i < count; i++) {
        assert_true(sorter_next(&sorter, &item));
        assert_true(span_equal_var(item, item_for(space, i)));
    }
    assert_false(sorter_next(&sorter, &item));
    assert_true(sorter_check(&sorter, &err));
}

static void items_come_out_in_order(void **state)
{
    check_sort(0, SORTER_MEMORY, false);
    check_sort(5000, SORTER_MEMORY, false);
    check_sort(50, 1, true);
    check_sort(30000, 200000, true);
}

static void a_failure_to_spill_is_reported(void **state)
{
    SORTER(sorter, "/nonexistent");
    sorter.memory = 1;
    SORTER_ADD(&sorter, span_of_text("item"));
    struct error err;
    struct span item;
    assert_false(sorter_sort(&sorter, &err));
    assert_int_equal(err.fault, FAULT_SYSTEM);
    assert_false(sorter_next(&sorter, &item));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(items_come_out_in_order),
        cmocka_unit_test(a_failure_to_spill_is_reported),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
