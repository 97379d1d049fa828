/* The calling end of a call on the bus: a member's to the exchanger, or the exchanger's to a
 * lender.
 *
 * The input and the reply go a piece at a time, each when the last has arrived. A service speaks
 * only when spoken to, or when it has the reply. So a caller that hears nothing probes, learns how
 * far the service has come, and goes on from there: from the start, if the service was restarted.
 * Every remote command is safe to repeat. */
#ifndef OCTO_BUS_CALLER_H
#define OCTO_BUS_CALLER_H

#include "bus/connection.h"
#include "carry/reply.h"

/* Set the first group, and zero the rest. All that it points to must outlast the call. */
struct bus_call {
    const struct bus_keys *keys; /* the member's, at either end */
    const char *request;
    const struct cargo *frames;
    struct reply *reply;
    uint64_t patience; /* how long the service may be away before the call fails */

    struct call_id id;
    uint64_t serial;     /* of the last ASK or WANT */
    uint64_t sent;       /* where the input's next piece begins */
    uint64_t total, run; /* of the reply */
    uint64_t since;      /* the last step forward */
    uint64_t probe_at, absent_since;
    bool heard, probed, in_crowd, sampled, owed_a_probe;
};

/* Connects as the home's owner, to make calls. */
bool caller_connect(struct home *home, struct error *err);

void bus_call_start(struct bus_call *call);

/* Starts calls from the exchanger that all have one request and one input, and sends that once. */
void bus_calls_start_together(struct bus_call *const *calls, size_t count);

/* Around each events_wait(), until the reply has ended: first this, then hand it the deliveries
 * that name its member. `moved` is from connection_has_moved(). */
void bus_call_tend(struct bus_call *call, bool moved);
void bus_call_hear(struct bus_call *call, const struct delivery *delivery);

/* A whole call, which ends the reply. */
void bus_call_make(struct bus_call *call, uint64_t seconds);

#endif
