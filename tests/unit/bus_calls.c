/* Calls on the bus: the real caller and jobs, over the simulated network of tests/bus. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "bus/caller.h"
#include "bus/world.h"
#include "carry/remote.h"
#include "cli/stderr.h"
#include "support/unit.h"

enum {
    EXCHANGER = MEMBERS,
    SEVERAL = 2 * PIECE_SIZE + 5,
    TIMEOUT = 3600,
};

static const size_t sizes[] = {0, PIECE_SIZE - 1, PIECE_SIZE, PIECE_SIZE + 1, SEVERAL};

/* A call, and all that it points to. */
struct trial {
    struct bus_call call;
    char request[MAX_REQUEST_SIZE + 1];
    struct span input;
    struct cargo frames;
    struct reply reply;
    enum status status;
};

static void trial_release(struct trial *trial)
{
    cargo_release(&trial->frames);
    reply_release(&trial->reply);
}

#define TRIAL(name) SCOPED(trial_release) struct trial name = {0}

struct script {
    size_t input, reply;
    enum status status;
    uint64_t seconds; /* that the shell takes */
};

static void prepare(struct trial *trial, size_t member, struct script script)
{
    struct error err;
    trial_release(trial);
    *trial = (struct trial){
        {member_keys(member), trial->request, &trial->frames, &trial->reply, TIMEOUT * SECOND},
        .input = some_bytes(script.input + script.reply, script.input),
        .reply = {REPLY_MIB},
        .status = script.status};
    snprintf(trial->request, sizeof trial->request, "%zu %u %" PRIu64, script.reply,
             (unsigned)script.status, script.seconds);
    assert_true(cargo_add(&trial->frames, trial->input, &err));
}

static void assert_answered(struct trial *trial)
{
    WRITER(got);
    struct error err;
    assert_true(trial->reply.ended);
    assert_string_equal(writer_text(&trial->reply.trouble), trial->status ? SHELL_TROUBLE : "");
    assert_int_equal(trial->reply.status, trial->status);
    assert_true(cargo_copy(&trial->reply.bytes, 0, UINT64_MAX, &got, &err));
    assert_true(span_equal_var(writer_span(&got), shell_reply(trial->request, trial->input)));
}

static void assert_failed(struct trial *trial, enum status status, const char *words)
{
    if (!strstr(writer_text(&trial->reply.trouble), words))
        fail_msg("'%s' lacks '%s'", writer_text(&trial->reply.trouble), words);
    assert_true(trial->reply.ended);
    assert_int_equal(trial->reply.status, status);
    assert_int_equal(trial->reply.bytes.size, 0);
}

/* Returns how many whole seconds it took. */
static uint64_t make(struct trial *trial)
{
    uint64_t began = events_now();
    bus_call_make(&trial->call, TIMEOUT);
    return (events_now() - began) / SECOND;
}

static uint64_t call_well(size_t member, struct script script)
{
    TRIAL(trial);
    prepare(&trial, member, script);
    uint64_t seconds = make(&trial);
    assert_answered(&trial);
    return seconds;
}

static uint64_t pieces(size_t size)
{
    return size ? (size + PIECE_SIZE - 1) / PIECE_SIZE : 1;
}

static void hear_one(void *call, const struct delivery *delivery)
{
    bus_call_hear(call, delivery);
}

/* One turn of a caller's loop. */
static void await_one(struct trial *trial)
{
    bus_call_tend(&trial->call, false);
    connection_watch();
    events_wait();
    connection_deliver(hear_one, &trial->call);
}

/* Several calls at a time, as octo-fanout makes them. */

static struct trial trials[MEMBERS];

static void hear_each(void *unused, const struct delivery *delivery)
{
    for (struct trial *trial = trials; trial < trials + MEMBERS; trial++)
        if (strcmp(delivery->member, trial->call.keys->member) == 0)
            bus_call_hear(&trial->call, delivery);
}

static void await_each(void)
{
    for (;;) {
        size_t open = 0;
        for (struct trial *trial = trials; trial < trials + MEMBERS; trial++)
            if (!trial->reply.ended) {
                bus_call_tend(&trial->call, false);
                open++;
            }
        if (!open)
            return;
        connection_watch();
        events_wait();
        connection_deliver(hear_each, NULL);
    }
}

static void call_together_well(struct script script)
{
    struct bus_call *calls[MEMBERS];
    for (size_t i = 0; i < MEMBERS; i++) {
        prepare(&trials[i], i, script);
        calls[i] = &trials[i].call;
    }
    bus_calls_start_together(calls, MEMBERS);
    await_each();
    for (size_t i = 0; i < MEMBERS; i++) {
        assert_answered(&trials[i]);
        trial_release(&trials[i]);
    }
}

/* When nothing is lost. */

static void assert_nothing_twice(struct script script)
{
    assert_true(network_settle() < MINUTE / 2);
    assert_int_equal(network.sent[PARCEL_ASK], pieces(script.input));
    assert_int_equal(network.sent[PARCEL_REPLY], pieces(script.reply));
    assert_int_equal(network.unexpected, 0);
    assert_int_equal(shells.started, 1);
}

static void every_size_arrives_whole_and_at_once(void **state)
{
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        for (size_t j = 0; j < COUNT_OF(sizes); j++) {
            struct script script = {sizes[i], sizes[j], i == j ? STATUS_REJECTED : STATUS_OK};
            network_start((i + j) % 2 ? EXCHANGER : 1);
            assert_int_equal(call_well(1, script), 0);
            assert_int_equal(network.sent[PARCEL_PROBE], 0);
            assert_nothing_twice(script);
        }
}

static void a_slow_line_carries_no_piece_twice(void **state)
{
    static const struct script scripts[] = {
        {SEVERAL, SEVERAL}, {PIECE_SIZE, PIECE_SIZE}, {PIECE_SIZE + 1, SEVERAL, .seconds = 100}};
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        network_start(0);
        network.piece_time = 25 * SECOND;
        call_well(0, scripts[i]);
        assert_true(network.sent[PARCEL_PROBE] > 0);
        assert_nothing_twice(scripts[i]);
    }
}

static void calls_started_together_are_published_once(void **state)
{
    static const size_t inputs[] = {0, PIECE_SIZE, PIECE_SIZE + 1};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        network_start(EXCHANGER);
        network.piece_time = i % 2 ? 0 : 5 * SECOND;
        call_together_well((struct script){inputs[i], 100, .seconds = 2});
        network_settle();
        assert_int_equal(network.published, pieces(inputs[i]));
        assert_int_equal(network.sent[PARCEL_ASK], network.published);
        assert_int_equal(shells.started, MEMBERS);
    }
}

static void past_eight_pieces_each_lender_is_sent_the_rest(void **state)
{
    network_start(EXCHANGER);
    call_together_well((struct script){8 * PIECE_SIZE + 1, 100});
    assert_int_equal(network.published, 8);
    assert_int_equal(network.sent[PARCEL_ASK], 8 + MEMBERS);
    assert_int_equal(network.sent[PARCEL_PROBE], 0);
}

/* When something is. */

static void a_silent_service_is_probed_as_the_manual_says(void **state)
{
    static const uint64_t seconds[] = {1, 3, 9, 19, 29};
    for (size_t lost = 0; lost < COUNT_OF(seconds); lost++) {
        network_start(0);
        network.drop[PARCEL_ASK] = 1;
        network.drop[PARCEL_PROBE] = lost;
        assert_int_equal(call_well(0, (struct script){10, 10}), seconds[lost]);
    }
}

static void a_move_to_another_node_is_followed_by_a_probe(void **state)
{
    network_start(0);
    network.drop[PARCEL_ASK] = 1;
    network.moved = true;
    assert_int_equal(call_well(0, (struct script){10, 10}), 0);
}

static void a_lost_piece_of_a_long_reply_does_not_run_the_shell_again(void **state)
{
    network_start(0);
    network.drop[PARCEL_REPLY] = network.drop[PARCEL_WANT] = 1;
    call_well(0, (struct script){10, SEVERAL});
    assert_int_equal(shells.started, 1);
    assert_int_equal(network.sent[PARCEL_REPLY], pieces(SEVERAL) + 1);
}

static void a_piece_that_comes_twice_counts_once(void **state)
{
    for (uint64_t jitter = 0; jitter <= SECOND; jitter += SECOND) {
        network_start(0);
        network.repetition = 100;
        network.jitter = jitter;
        call_well(0, (struct script){SEVERAL, SEVERAL});
        assert_int_equal(shells.started, 1);
    }
}

/* Makes a call as far as the first piece of its reply, and then restarts the service. */
static void interrupt(struct trial *trial)
{
    network_start(0);
    network.drop[PARCEL_WANT] = 1;
    prepare(trial, 0, (struct script){0, PIECE_SIZE + 1});
    bus_call_start(&trial->call);
    while (!trial->reply.bytes.size)
        await_one(trial);
    network_restart(EXCHANGER);
}

static void after_a_restart_the_reply_is_all_the_second_runs(void **state)
{
    TRIAL(trial);
    interrupt(&trial);
    trial.request[strlen(trial.request) - 1]++; /* so that the shell gives other bytes */
    while (!trial.reply.ended)
        await_one(&trial);
    assert_answered(&trial);
    assert_int_equal(shells.started, 2);
}

/* A late copy of the ask reaches a service that has restarted, and now has more to say. */
static void replies_of_two_sizes_are_never_joined(void **state)
{
    TRIAL(trial);
    TRIAL(late);
    interrupt(&trial);
    prepare(&late, 0, (struct script){0, PIECE_SIZE + 2});
    connection_send(subject_of(FROM_MEMBER, member_keys(0)->member, SERVICE_BOX).text, NULL,
                    &(struct parcel){PARCEL_ASK, trial.call.id, .text = span_of_text(late.request)},
                    &member_keys(0)->parcels);
    for (uint64_t end = events_now() + 5 * MINUTE; !trial.reply.ended && events_now() < end;)
        await_one(&trial);
    assert_true(shells.started >= 2);
    if (trial.reply.ended && trial.reply.status != STATUS_NOT_YET)
        assert_answered(&trial);
}

static size_t any_size(bool large)
{
    return large ? sizes[random_below(COUNT_OF(sizes))] : random_below(100);
}

static void call_through_mishaps(bool large)
{
    static const enum status statuses[] = {STATUS_OK, STATUS_OK, STATUS_REJECTED, STATUS_NOT_YET};
    struct script script = {any_size(large), any_size(large),
                            statuses[random_below(COUNT_OF(statuses))], random_below(2) * 12};
    size_t member = random_below(MEMBERS);
    bool together = random_below(4) == 0;
    network_start(together || random_below(2) ? EXCHANGER : member);
    network.loss = random_below(30);
    network.repetition = random_below(30);
    network.restart = random_below(8);
    network.jitter = random_below(2) * 4 * SECOND;
    if (together)
        call_together_well(script);
    else
        call_well(member, script);
    network_settle();
}

static void calls_end_rightly_whatever_is_lost_repeated_delayed_or_restarted(void **state)
{
    uint64_t rounds = getenv("OCTO_TEST_SLOW") ? 10000 : 200;
    uint64_t lost = 0, repeated = 0, interrupted = 0;
    for (uint64_t round = 0; round < rounds; round++) {
        call_through_mishaps(round % 10 == 0); /* small calls cost almost nothing */
        lost += network.lost;
        repeated += network.repeated;
        interrupted += network.interrupted;
    }
    assert_true(lost > 0 && repeated > 0 && interrupted > 0);
}

static void a_service_that_is_away_is_waited_for_only_so_long(void **state)
{
    TRIAL(trial);
    for (uint64_t away = 2; away <= 4; away += 2) {
        network_start(0);
        network.away_until = events_now() + away * SECOND;
        prepare(&trial, 0, (struct script){10, 10});
        trial.call.patience = 3 * SECOND;
        assert_int_equal(make(&trial), away == 2 ? 2 : 3);
        if (away == 2)
            assert_answered(&trial);
        else
            assert_failed(&trial, STATUS_NOT_YET, "it is not on the bus");
    }
}

static void a_call_ends_with_its_time_or_its_connection(void **state)
{
    TRIAL(trial);
    network_start(0);
    network.drop[PARCEL_LACKING] = UINT64_MAX;
    prepare(&trial, 0, (struct script){PIECE_SIZE + 1, 10});
    assert_int_equal(make(&trial), TIMEOUT);
    assert_failed(&trial, STATUS_NOT_YET, "no answer in 3600 s");
    network_settle();
    assert_int_equal(shells.started, 0);

    network_start(0);
    network.closed = true;
    prepare(&trial, 0, (struct script){10, 10});
    assert_int_equal(make(&trial), 0);
    assert_failed(&trial, STATUS_NOT_YET, "the connection to the broker was lost");
}

/* Limits. */

static void a_reply_past_its_limit_is_refused(void **state)
{
    TRIAL(trial);
    for (size_t extra = 0; extra <= 1; extra++) {
        network_start(0);
        prepare(&trial, 0, (struct script){10, MIB + extra});
        trial.reply.most = 1;
        make(&trial);
        if (extra)
            assert_failed(&trial, STATUS_UNREADABLE, "past the limit of 1 MiB");
        else
            assert_answered(&trial);
        network_settle();
    }
}

static void an_input_past_its_limit_is_refused_at_its_first_piece(void **state)
{
    TRIAL(trial);
    network_start(0);
    network.options.size_limit = 1;
    prepare(&trial, 0, (struct script){MIB + 1, 10});
    make(&trial);
    assert_failed(&trial, STATUS_UNREADABLE, "the call is past the limit of 1 MiB");
    assert_int_equal(network.sent[PARCEL_ASK], 1);
    assert_int_equal(shells.started, 0);
    call_well(0, (struct script){MIB, 10});
}

static void one_call_too_many_is_refused_and_only_for_that_member(void **state)
{
    network_start(0);
    network.options.max_calls = MEMBERS - 1;
    for (size_t i = 0; i < MEMBERS; i++) {
        prepare(&trials[i], 0, (struct script){10 + i, 10, .seconds = 5});
        bus_call_start(&trials[i].call);
    }
    await_each();
    assert_answered(&trials[0]);
    assert_answered(&trials[1]);
    assert_failed(&trials[2], STATUS_NOT_YET, "its limit of 2 calls at a time");

    for (size_t i = 0; i < MEMBERS; i++) {
        prepare(&trials[i], 0, (struct script){10, 10, .seconds = 5});
        bus_call_start(&trials[i].call);
        trial_release(&trials[i]);
    }
    connect_as(1);
    assert_int_equal(call_well(1, (struct script){10, 10}), 0);
    assert_int_equal(shells.running, 2);
}

static void a_hung_shell_is_ended(void **state)
{
    TRIAL(trial);
    for (uint64_t limit = 0; limit <= 20; limit += 20) {
        network_start(EXCHANGER);
        network.options.time_limit = limit;
        prepare(&trial, 0, (struct script){10, 10, .seconds = 10 * TIMEOUT});
        assert_int_equal(make(&trial), (limit ? limit : CALL_SECONDS) + 5);
        assert_failed(&trial, STATUS_NOT_YET, "the call hung");
        assert_int_equal(shells.killed, 1);
        call_well(0, (struct script){10, 10});
    }
}

static void a_shell_that_cannot_start_fails_only_its_call(void **state)
{
    TRIAL(trial);
    network_start(0);
    shells.error = EAGAIN;
    prepare(&trial, 0, (struct script){10, 10});
    make(&trial);
    assert_failed(&trial, STATUS_SYSTEM, "the call failed on the server");
    shells.error = 0;
    call_well(0, (struct script){10, 10});
}

static int no_job_is_left(void **state)
{
    network_settle();
    return 0;
}

#define TEST(name) cmocka_unit_test_teardown(name, no_job_is_left)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(every_size_arrives_whole_and_at_once),
        TEST(a_slow_line_carries_no_piece_twice),
        TEST(calls_started_together_are_published_once),
        TEST(past_eight_pieces_each_lender_is_sent_the_rest),
        TEST(a_silent_service_is_probed_as_the_manual_says),
        TEST(a_move_to_another_node_is_followed_by_a_probe),
        TEST(a_lost_piece_of_a_long_reply_does_not_run_the_shell_again),
        TEST(a_piece_that_comes_twice_counts_once),
        TEST(after_a_restart_the_reply_is_all_the_second_runs),
        TEST(replies_of_two_sizes_are_never_joined),
        TEST(calls_end_rightly_whatever_is_lost_repeated_delayed_or_restarted),
        TEST(a_service_that_is_away_is_waited_for_only_so_long),
        TEST(a_call_ends_with_its_time_or_its_connection),
        TEST(a_reply_past_its_limit_is_refused),
        TEST(an_input_past_its_limit_is_refused_at_its_first_piece),
        TEST(one_call_too_many_is_refused_and_only_for_that_member),
        TEST(a_hung_shell_is_ended),
        TEST(a_shell_that_cannot_start_fails_only_its_call),
    };
    stderr_start("# the service");
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
