/* A bus in one process and in virtual time, for tests/unit/bus_calls.c.
 *
 * The caller and the services' jobs are the real ones. This folder defines what they need of
 * bus/connection.h, carry/events.h, carry/child.h and store/membership.h, and the linker takes
 * that in place of the libraries'. So it cannot lie in tests/support, which every test links. */
#ifndef OCTO_TESTS_BUS_WORLD_H
#define OCTO_TESTS_BUS_WORLD_H

#include "bus/jobs.h"

enum {
    MEMBERS = 3,
    MOST_BYTES = 10 * PIECE_SIZE, /* of an input or a reply */
};

/* parties.c */

const struct bus_keys *member_keys(size_t member);

/* The caller is that member, or with MEMBERS the exchanger. */
void connect_as(size_t party);

/* network.c */

struct network {
    /* Set these at any time. The chances are in hundredths, for each message. */
    uint64_t loss, repetition, restart;
    uint64_t jitter;     /* the longest random delay; messages then overtake each other */
    uint64_t piece_time; /* how long a full piece takes up the line, which is one each way */
    uint64_t away_until; /* no service listens before then */
    uint64_t drop[PARCEL_REPLY + 1]; /* how many more of each kind to lose */
    bool closed, moved;
    struct service_options options;

    uint64_t sent[PARCEL_REPLY + 1];      /* of each kind */
    uint64_t published;                   /* to all the lenders at once */
    uint64_t unexpected;                  /* later pieces, and wants, that jobs_expect() did not */
    uint64_t lost, repeated, interrupted; /* the last: restarts with a call in hand */
};
extern struct network network;

/* A perfect network, on which `party` calls: a member the exchanger, or the exchanger members. */
void network_start(size_t party);

/* That party's service loses all its calls. */
void network_restart(size_t party);

/* Runs until no message and no job is left, and says how long that took. */
uint64_t network_settle(void);

/* shell.c: a request is "SIZE STATUS SECONDS", for a reply of that size after that long. */

struct shells {
    uint64_t started, running, killed;
    int error; /* if not 0, none can start */
};
extern struct shells shells;

#define SHELL_TROUBLE "it went wrong"

/* Bytes that differ with `choice`, and from piece to piece. They last. */
struct span some_bytes(uint64_t choice, size_t size);

struct span shell_reply(const char *request, struct span input);

#endif
