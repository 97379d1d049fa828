/* Sending a call's pieces, probing, and putting its reply together. */
#include "bus/caller.h"

#include <string.h>

#include "base/random.h"

#define FIRST_PROBE SECOND
#define LONGEST_SILENCE (10 * SECOND)
#define LULL (SECOND / 2)
#define WHILE_ABSENT (SECOND / 4)

enum {
    SAMPLE_SIZE = 8,
    MOST_PIECES = 8, /* that are published */
};

static struct bus_keys own;
static struct call_id box;
static char box_name[2 * sizeof box.box + 1];

/* The calls that were started together. While most are still at work, as under a long
 * --respond-after, probing them all would cost more than asking did. So only a sample is probed,
 * until half have answered and no more are coming, or one turns out to have lost something. */
static struct crowd {
    size_t size, answered;
    uint64_t quiet_at;
    bool troubled;
} crowd;

static bool is_spared(const struct bus_call *call)
{
    return call->in_crowd && !call->sampled && !crowd.troubled &&
           (2 * crowd.answered < crowd.size || events_now() < crowd.quiet_at);
}

static bool at_exchanger(void)
{
    return !*own.member;
}

static struct subject inward(const char *member)
{
    return subject_of(at_exchanger() ? FROM_MEMBER : TO_MEMBER, member, box_name);
}

bool caller_connect(struct home *home, struct error *err)
{
    TRY(bus_keys_load(home, &own, err) && connection_open(home, &own, err));
    if (!*box_name)
        random_bytes(box.box, sizeof box.box);
    sodium_bin2hex(box_name, sizeof box_name, box.box, sizeof box.box);
    connection_listen(EAR_OWN, inward(at_exchanger() ? ANY : own.member).text);
    return true;
}

static void send_parcel(const struct bus_call *call, struct parcel parcel)
{
    const char *member = call->keys->member;
    parcel.call = call->id;
    parcel.serial = call->serial;
    connection_send(subject_of(at_exchanger() ? TO_MEMBER : FROM_MEMBER, member, SERVICE_BOX).text,
                    inward(member).text, &parcel, &call->keys->parcels);
}

/* Answers to earlier probes are stale from now on. */
static void step_forward(struct bus_call *call)
{
    call->serial++;
    call->probed = false;
    call->since = events_now();
    call->probe_at = call->since + FIRST_PROBE;
}

static bool cut_piece(struct bus_call *call, uint64_t offset, struct writer *piece,
                      struct parcel *parcel)
{
    struct error err;
    if (!cargo_copy(call->frames, offset, PIECE_SIZE, piece, &err)) {
        reply_fail(call->reply, STATUS_SYSTEM, "%s", err.message);
        return false;
    }
    *parcel = (struct parcel){PARCEL_ASK,
                              call->id,
                              .total = call->frames->size,
                              .offset = offset,
                              .text = span_of_text(call->request),
                              .piece = writer_span(piece)};
    return true;
}

static void send_input(struct bus_call *call, uint64_t offset)
{
    WRITER(piece);
    struct parcel parcel;
    step_forward(call);
    call->sent = offset + PIECE_SIZE;
    if (cut_piece(call, offset, &piece, &parcel))
        send_parcel(call, parcel);
}

static void want_more(struct bus_call *call)
{
    step_forward(call);
    send_parcel(call, (struct parcel){PARCEL_WANT, .offset = call->reply->bytes.size});
}

static struct call_id new_id(void)
{
    struct call_id id = box;
    random_bytes(id.own, sizeof id.own);
    return id;
}

void bus_call_start(struct bus_call *call)
{
    call->id = new_id();
    send_input(call, 0);
}

/* Past a few pieces, a slow line would overflow the broker's buffer, so each lender asks for the
 * rest by itself. Only the last piece has the calls' serial, and so only its answers count. */
void bus_calls_start_together(struct bus_call *const *calls, size_t count)
{
    struct call_id id = new_id();
    size_t unsampled = SAMPLE_SIZE;
    crowd = (struct crowd){count};
    for (size_t i = 0; i < count; i++) {
        calls[i]->id = id;
        calls[i]->in_crowd = true;
        calls[i]->sampled = random_below(count - i) < unsampled;
        unsampled -= calls[i]->sampled;
        step_forward(calls[i]);
    }
    for (uint64_t offset = 0, last = 0; count && !last; offset += PIECE_SIZE) {
        WRITER(piece);
        struct parcel parcel;
        if (!cut_piece(calls[0], offset, &piece, &parcel))
            return;
        last = offset + PIECE_SIZE >= parcel.total || offset / PIECE_SIZE + 1 == MOST_PIECES;
        parcel.serial = last;
        for (size_t i = 0; i < count; i++)
            calls[i]->sent = offset + PIECE_SIZE;
        connection_send(LENDERS_SUBJECT, NULL, &parcel, &own.lenders);
    }
}

/* After 1, 3 and 9 seconds, and then every 10. A probe is small, and waits its turn behind any
 * piece, so a slow line never has a piece sent twice. */
void bus_call_tend(struct bus_call *call, bool moved)
{
    uint64_t now = events_now(), pause = 2 * (now - call->since);
    if (!connection_is_open()) {
        reply_fail(call->reply, STATUS_NOT_YET, "the connection to the broker was lost; try again");
        events_until(now);
        return;
    }
    crowd.troubled |= moved;
    if (moved || now >= call->probe_at || (call->owed_a_probe && !is_spared(call))) {
        call->owed_a_probe = is_spared(call);
        if (!call->owed_a_probe)
            send_parcel(call, (struct parcel){PARCEL_PROBE});
        call->probed |= !call->owed_a_probe;
        call->since = moved ? now : call->since;
        call->probe_at = now + (moved || pause < FIRST_PROBE ? FIRST_PROBE
                                : pause < LONGEST_SILENCE    ? pause
                                                             : LONGEST_SILENCE);
    }
    events_until(call->owed_a_probe && now < crowd.quiet_at ? crowd.quiet_at : call->probe_at);
}

static void hear_of_absence(struct bus_call *call)
{
    uint64_t now = events_now();
    crowd.troubled = true;
    call->absent_since = call->absent_since ? call->absent_since : now;
    call->probe_at = now + WHILE_ABSENT;
    if (now - call->absent_since >= call->patience)
        reply_fail(call->reply, STATUS_NOT_YET,
                   "it is not on the bus; have it start octo-bus serve%s, or try later",
                   at_exchanger() ? ", run octo-bus config and reload the broker if it is new"
                                  : "");
}

static void take_piece(struct bus_call *call, const struct parcel *parcel)
{
    struct reply *reply = call->reply;
    if (parcel->offset != reply->bytes.size)
        return;
    /* A late copy of the input has made the service run the call twice. */
    if (parcel->offset && (parcel->total != call->total || parcel->serial != call->run)) {
        reply_release(reply);
        bus_call_start(call);
        return;
    }
    if (reply_has_room(reply, parcel->total))
        reply_add(reply, parcel->piece);
    call->total = parcel->total;
    call->run = parcel->serial;
    if (reply->ended)
        return;
    if (parcel->total > PIECE_SIZE)
        want_more(call);
    if (reply->bytes.size == parcel->total) {
        crowd.answered += call->in_crowd;
        crowd.quiet_at = events_now() + LULL;
        write_bytes(&reply->trouble, parcel->text);
        reply_end(reply, (unsigned)parcel->status);
    }
}

/* Nothing is sent again but in answer to a probe, so the other end cannot keep this one busy. */
static void take_state(struct bus_call *call, const struct parcel *state)
{
    if (state->kind == PARCEL_FINISHED && call->probed) {
        want_more(call);
    } else if (state->kind == PARCEL_LACKING && state->offset <= call->frames->size &&
               (call->probed || state->offset == call->sent)) {
        crowd.troubled |= call->probed;
        reply_release(call->reply);
        send_input(call, state->offset);
    }
}

void bus_call_hear(struct bus_call *call, const struct delivery *delivery)
{
    WRITER(plain);
    struct parcel parcel;
    if (call->reply->ended)
        return;
    if (delivery->nobody_listens) {
        hear_of_absence(call);
        return;
    }
    if (!parcel_open(&plain, delivery->bytes, &call->keys->parcels, delivery->subject, &parcel) ||
        memcmp(&parcel.call, &call->id, sizeof call->id) != 0)
        return;
    call->absent_since = 0;
    call->heard = true;
    if (parcel.kind == PARCEL_REPLY)
        take_piece(call, &parcel);
    else if (parcel.serial == call->serial)
        take_state(call, &parcel);
}

static void hear(void *listener, const struct delivery *delivery)
{
    struct bus_call *call = listener;
    if (strcmp(delivery->member, call->keys->member) == 0)
        bus_call_hear(call, delivery);
}

void bus_call_make(struct bus_call *call, uint64_t seconds)
{
    uint64_t end = events_now() + seconds * SECOND;
    bus_call_start(call);
    while (!call->reply->ended && events_now() < end) {
        bus_call_tend(call, connection_has_moved());
        connection_watch();
        events_until(end);
        events_wait();
        connection_deliver(hear, call);
    }
    if (!call->reply->ended)
        reply_time_out(call->reply, seconds,
                       call->heard ? "--timeout"
                                   : "--timeout; but if the member's keys were replaced, it must "
                                     "first run octo-keygen accept");
}
