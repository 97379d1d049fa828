/* The calls that a service has in hand. Each runs in an octo-shell of its own, just as sshd would
 * run it, so one that crashes or hangs takes nothing else with it. */
#ifndef OCTO_BUS_JOBS_H
#define OCTO_BUS_JOBS_H

#include "bus/connection.h"
#include "carry/child.h"

struct service_options {
    uint64_t max_calls, time_limit, size_limit;     /* 0 for the role's default */
    uint64_t close_after, deadline, timeout, tries; /* at the exchanger */
    uint64_t max_age, respond_after;                /* at a lender */
};

/* Set the first group, and zero the rest. */
struct jobs {
    const char *home;
    bool at_exchanger;
    const struct service_options *options;

    struct job *first;
};

/* Whether the parcel brings the next piece of a call in hand, or asks for its reply's next. */
bool jobs_expect(const struct jobs *jobs, const struct bus_keys *keys, const struct parcel *parcel);

/* Acts on a caller's parcel, and answers it. `keys` are the member's, at either end. */
void jobs_hear(struct jobs *jobs, const struct bus_keys *keys, const struct parcel *parcel);

/* Before and after each events_wait(). */
void jobs_watch(const struct jobs *jobs);
void jobs_advance(struct jobs *jobs);

#endif
