/* The parts of the private comparison, one circuit or one transfer at a time. */
#include "support/unit.h"

#include <string.h>

#include "base/random.h"
#include "compare/garble.h"
#include "compare/transfer.h"
#include "support/curve_forgery.h"

static void check_comparison(uint64_t total, uint64_t limit)
{
    struct place place = place_of(&curve_scope, (size_t)random_below(CIRCUITS));
    struct gate gates[AMOUNT_BITS];
    struct inputs zeros, inputs;
    struct label offset;

    random_bytes(&zeros, sizeof zeros);
    random_bytes(&offset, sizeof offset);
    offset.bytes[0] |= 1;
    struct label expected = label_for(garble(gates, &place, &zeros, offset), offset, total > limit);
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        inputs.LX[j] = label_for(zeros.LX[j], offset, total >> j & 1);
        inputs.LT[j] = label_for(zeros.LT[j], offset, limit >> j & 1);
    }
    struct label output = garbled_evaluate(gates, &place, &inputs);
    assert_memory_equal(&output, &expected, sizeof output);
}

static void the_circuit_compares(void **state)
{
    const uint64_t edges[] = {0,         1, 2, INT64_MAX, (uint64_t)INT64_MAX + 1, UINT64_MAX - 1,
                              UINT64_MAX};
    for (size_t i = 0; i < COUNT_OF(edges); i++)
        for (size_t j = 0; j < COUNT_OF(edges); j++)
            check_comparison(edges[i], edges[j]);
    for (size_t i = 0; i < 256; i++) {
        uint64_t limit = random_below(UINT64_MAX) >> random_below(AMOUNT_BITS);
        check_comparison(limit - 1, limit);
        check_comparison(limit, limit);
        check_comparison(limit + 1, limit);
        check_comparison(limit ^ UINT64_C(1) << i % AMOUNT_BITS, limit);
        check_comparison(random_below(UINT64_MAX), random_below(UINT64_MAX));
    }
}

/* With one AES key for all gates, equal inputs would give equal tables. */
static void each_gate_and_circuit_has_its_own_key(void **state)
{
    static const struct inputs zeros;
    struct gate gates[2][AMOUNT_BITS];
    for (size_t i = 0; i < 2; i++) {
        struct place place = place_of(&curve_scope, i);
        garble(gates[i], &place, &zeros, (struct label){{1}});
    }
    assert_memory_not_equal(&gates[0][0], &gates[1][0], GATE_SIZE);
    assert_memory_not_equal(&gates[0][0].TG, &gates[0][0].TE, LABEL_SIZE);
}

static void a_transfer_gives_the_chosen_message_in_its_place_only(void **state)
{
    ARENA(arena);
    struct point common = transfer_common(&curve_scope);
    struct place place = place_of(&curve_scope, 0), elsewhere = place_of(&curve_scope, 1);
    struct key messages[2], pair[2], got;

    random_bytes(messages, sizeof messages);
    for (uint64_t choice = 0; choice < 2; choice++) {
        struct receiver receiver = {.a = scalar_random(), .choice = choice};
        transfer_request(&receiver, 1, common);
        struct requests request = transfer_requests(&arena, common, &receiver.P, 1, false);
        memcpy(pair, messages, sizeof pair);
        struct point R = transfer_reply(pair, KEY_SIZE, &place, 3, &request, scalar_random());
        transfer_receive(&got, pair, KEY_SIZE, &place, 3, &receiver, 1, R);
        assert_memory_equal(&got, &messages[choice], KEY_SIZE);
        transfer_receive(&got, pair, KEY_SIZE, &place, 4, &receiver, 1, R);
        assert_memory_not_equal(&got, &messages[choice], KEY_SIZE);
        transfer_receive(&got, pair, KEY_SIZE, &elsewhere, 3, &receiver, 1, R);
        assert_memory_not_equal(&got, &messages[choice], KEY_SIZE);
    }
}

/* The request C / 2 makes P_0 = P_1. Equal masks would give away the XOR of the two messages. */
static void equal_points_do_not_give_equal_masks(void **state)
{
    ARENA(arena);
    struct point half = point_mul_base(scalar_random());
    struct requests request = transfer_requests(&arena, point_add(half, half), &half, 1, false);
    struct place place = place_of(&curve_scope, 0);
    struct key pair[2] = {0};
    transfer_reply(pair, KEY_SIZE, &place, 0, &request, scalar_random());
    assert_memory_not_equal(&pair[0], &pair[1], KEY_SIZE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_circuit_compares),
        cmocka_unit_test(each_gate_and_circuit_has_its_own_key),
        cmocka_unit_test(a_transfer_gives_the_chosen_message_in_its_place_only),
        cmocka_unit_test(equal_points_do_not_give_equal_masks),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
