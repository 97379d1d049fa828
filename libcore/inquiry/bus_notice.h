/* The exchanger's notice of its bus: where the broker is, and how to know it. Each party keeps the
 * frame in its home, in a file of its own. */
#ifndef OCTO_INQUIRY_BUS_NOTICE_H
#define OCTO_INQUIRY_BUS_NOTICE_H

#include "store/home.h"
#include "wire/stream.h"

enum {
    MAX_NODES = 9,
    MAX_HOST_SIZE = 253,
    ROUTE_PORT_GAP = 2000, /* nodes reach each other on the port that is so much higher */
};

/* Every node's certificate has this name. No public authority can certify it. */
#define BROKER_NAME "broker.octopus.invalid"

struct node {
    char host[MAX_HOST_SIZE + 1]; /* an IPv6 address has no brackets here */
    unsigned port;
    char address[MAX_HOST_SIZE + 9]; /* HOST:PORT, as it was given */
};

struct nodes {
    struct node list[MAX_NODES];
    size_t count;
};

/* Adds one that is written as HOST:PORT or [IPV6]:PORT. */
bool nodes_add(struct nodes *nodes, struct span address, struct error *err);
bool nodes_of(const struct bus_notice_message *notice, struct nodes *nodes, struct error *err);

bool bus_notice_exists(const struct home *home);

/* These fail with FAULT_HOME if there is none. */
bool bus_notice_frame(const struct home *home, struct arena *arena, struct frame *frame,
                      struct error *err);
bool bus_notice_load(const struct home *home, struct arena *arena,
                     struct bus_notice_message *notice, struct error *err);

/* Checks the frame, and keeps it unless the home has a newer one. */
bool bus_notice_keep(const struct home *home, const struct frame *frame, struct error *err);

#endif
