/* The stand-ins for the broker and the clock. The services run while the caller waits. */
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "bus/world.h"
#include "support/unit.h"

#define LATENCY (SECOND / 100)
#define NEVER UINT64_MAX

/* Since network_start(). More is a loop that spins, or an echo that would fill the memory. */
enum {
    MOST_WAITS = 20000,
    MOST_FULL_PIECES = 300,
};

struct letter {
    struct letter *next;
    uint64_t due;
    struct subject subject, own;
    struct writer bytes; /* empty in the broker's word that nobody listens */
};

/* The way to the caller, or to a party's service. */
struct line {
    struct letter *first; /* in the order in which they are due */
    uint64_t free_at;
};

struct network network;

static struct service {
    struct jobs jobs;
    struct line line;
} services[MEMBERS + 1];

static struct line to_caller;
static struct subject callers_ear;
static uint64_t now = DAY, soonest = NEVER, waits, full_pieces;
static bool muted;

static bool chance(uint64_t hundredths)
{
    return hundredths && random_below(100) < hundredths;
}

/* The broker. */

static void post(struct line *line, const char *subject, const char *own, struct span bytes)
{
    struct letter *letter = memory_new(1, sizeof *letter), **place = &line->first;
    line->free_at = line->free_at > now ? line->free_at : now;
    line->free_at += network.piece_time * bytes.size / PIECE_SIZE;
    letter->due = line->free_at + LATENCY + random_below(network.jitter + 1);
    snprintf(letter->subject.text, sizeof letter->subject, "%s", subject);
    snprintf(letter->own.text, sizeof letter->own, "%s", own ? own : "");
    write_bytes(&letter->bytes, bytes);
    while (*place && (*place)->due <= letter->due)
        place = &(*place)->next;
    letter->next = *place;
    *place = letter;
}

static void carry(struct line *line, const char *subject, const char *own, struct span bytes)
{
    if (chance(network.loss)) {
        network.lost++;
        return;
    }
    post(line, subject, own, bytes);
    if (chance(network.repetition)) {
        network.repeated++;
        post(line, subject, own, bytes);
    }
}

static struct letter *take_due(struct line *line)
{
    struct letter *letter = line->first;
    if (!letter || letter->due > now)
        return NULL;
    line->first = letter->next;
    return letter;
}

static void letter_free(struct letter *letter)
{
    writer_release(&letter->bytes);
    memory_free(letter, sizeof *letter);
}

static bool matches(struct subject ear, const char *subject)
{
    return fnmatch(ear.text, subject, 0) == 0;
}

static bool service_hears(size_t party, const char *subject)
{
    if (party == MEMBERS)
        return matches(subject_of(FROM_MEMBER, ANY, SERVICE_BOX), subject);
    return strcmp(subject, LENDERS_SUBJECT) == 0 ||
           matches(subject_of(TO_MEMBER, member_keys(party)->member, SERVICE_BOX), subject);
}

void connection_send(const char *subject, const char *own, const struct parcel *parcel,
                     const struct key *key)
{
    WRITER(sealed);
    if (muted)
        return;
    network.sent[parcel->kind]++;
    network.published += strcmp(subject, LENDERS_SUBJECT) == 0;
    if (network.drop[parcel->kind]) {
        network.drop[parcel->kind]--;
        return;
    }
    full_pieces += parcel->piece.size == PIECE_SIZE;
    assert_true(full_pieces < MOST_FULL_PIECES);
    parcel_seal(&sealed, parcel, key, subject);
    assert_true(sealed.size <= MIB);
    if (matches(callers_ear, subject))
        carry(&to_caller, subject, own, writer_span(&sealed));
    for (size_t party = 0; party <= MEMBERS; party++)
        if (service_hears(party, subject))
            carry(&services[party].line, subject, own, writer_span(&sealed));
}

/* The services. */

/* Only time frees jobs, so a day passes for them, in which nobody hears them. */
void network_restart(size_t party)
{
    struct service *service = &services[party];
    uint64_t then = now;
    network.interrupted += service->jobs.first != NULL;
    muted = true;
    for (int step = 0; step < 2; step++) { /* a shell ends; its reply is given up */
        now += DAY;
        jobs_advance(&service->jobs);
    }
    muted = false;
    now = then;
    assert_null(service->jobs.first);
}

static const struct bus_keys *keys_for(size_t party, const char *subject)
{
    char name[MAX_NAME_SIZE + 1];
    if (party < MEMBERS)
        return member_keys(party);
    assert_true(subject_member(subject, name));
    for (party = 0; strcmp(member_keys(party)->member, name) != 0; party++)
        assert_true(party + 1 < MEMBERS);
    return member_keys(party);
}

static void serve(size_t party, const struct letter *letter)
{
    WRITER(plain);
    struct jobs *jobs = &services[party].jobs;
    struct parcel parcel;
    const char *subject = letter->subject.text;
    if (now < network.away_until) {
        if (matches(callers_ear, letter->own.text))
            carry(&to_caller, letter->own.text, NULL, SPAN("", 0));
        return;
    }
    if (chance(network.restart)) {
        network_restart(party);
        network.away_until = now + random_below(2 * SECOND);
        return;
    }
    const struct bus_keys *keys = keys_for(party, subject);
    assert_true(parcel_open(&plain, writer_span(&letter->bytes),
                            strcmp(subject, LENDERS_SUBJECT) == 0 ? &keys->lenders : &keys->parcels,
                            subject, &parcel));
    if (parcel.kind == PARCEL_WANT || (parcel.kind == PARCEL_ASK && parcel.offset))
        network.unexpected += !jobs_expect(jobs, keys, &parcel);
    jobs_hear(jobs, keys, &parcel);
}

/* The clock. */

uint64_t events_now(void)
{
    return now;
}

void events_until(uint64_t time)
{
    soonest = time < soonest ? time : soonest;
}

static void watch_line(const struct line *line)
{
    events_until(line->first ? line->first->due : NEVER);
}

/* False if nothing will ever happen. */
static bool pass_time(void)
{
    for (struct service *service = services; service <= services + MEMBERS; service++) {
        jobs_watch(&service->jobs);
        watch_line(&service->line);
    }
    TRY(soonest != NEVER);
    assert_true(++waits < MOST_WAITS);
    now = soonest > now ? soonest : now;
    soonest = NEVER;
    for (size_t party = 0; party <= MEMBERS; party++) {
        jobs_advance(&services[party].jobs);
        for (struct letter *letter; (letter = take_due(&services[party].line)); letter_free(letter))
            serve(party, letter);
    }
    return true;
}

void events_wait(void)
{
    assert_true(pass_time());
}

/* The caller's connection. */

bool connection_open(const struct home *home, const struct bus_keys *keys, struct error *err)
{
    return true;
}

bool connection_is_open(void)
{
    return !network.closed;
}

void connection_listen(enum ear ear, const char *subject)
{
    snprintf(callers_ear.text, sizeof callers_ear, "%s", subject);
}

bool connection_has_moved(void)
{
    bool moved = network.moved;
    network.moved = false;
    return moved;
}

void connection_watch(void)
{
    watch_line(&to_caller);
}

void connection_deliver(void (*hear)(void *listener, const struct delivery *), void *listener)
{
    for (struct letter *letter; (letter = take_due(&to_caller)); letter_free(letter)) {
        struct delivery delivery = {letter->subject.text, .bytes = writer_span(&letter->bytes),
                                    .nobody_listens = !letter->bytes.size};
        assert_true(subject_member(delivery.subject, delivery.member));
        hear(listener, &delivery);
    }
}

/* Beginning and ending. */

static void ignore(void *listener, const struct delivery *delivery)
{
}

uint64_t network_settle(void)
{
    uint64_t began = now;
    for (connection_watch(); pass_time(); connection_watch())
        connection_deliver(ignore, NULL);
    for (size_t party = 0; party <= MEMBERS; party++)
        assert_null(services[party].jobs.first);
    assert_int_equal(shells.running, 0);
    return now - began;
}

void network_start(size_t party)
{
    waits = full_pieces = 0;
    network_settle();
    network = (struct network){.options = {.max_calls = 16, .size_limit = 16}};
    shells = (struct shells){0};
    for (size_t i = 0; i <= MEMBERS; i++)
        services[i].jobs = (struct jobs){"home", i == MEMBERS, &network.options};
    connect_as(party);
}
