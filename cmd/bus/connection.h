/* This process's one connection to the broker, through libnats.
 *
 * libnats moves to another node by itself, and gives up when none has answered for a few seconds.
 * A message may be lost at any time without notice, so sending never fails. */
#ifndef OCTO_BUS_CONNECTION_H
#define OCTO_BUS_CONNECTION_H

#include "carry/events.h"
#include "inquiry/bus_keys.h"
#include "wire/parcel.h"

enum ear {
    EAR_OWN,
    EAR_LENDERS,
    EARS
};

/* Ends any earlier connection. It fails with FAULT_BUSY if no node lets it in. */
bool connection_open(const struct home *home, const struct bus_keys *keys, struct error *err);
bool connection_is_open(void);

/* In place of what that ear heard before. */
void connection_listen(enum ear ear, const char *subject);

/* Returns once the broker has acted on all that was sent, or after a few seconds. */
void connection_flush(void);

/* The address of the node in use. */
struct node_text {
    char text[300];
};
struct node_text connection_node(void);

/* True once after each move to another node, in which messages may have been lost. */
bool connection_has_moved(void);

/* If nobody listens to the subject, the broker says so on `own`, unless that is NULL. */
void connection_send(const char *subject, const char *own, const struct parcel *parcel,
                     const struct key *key);

struct delivery {
    const char *subject;
    char member[MAX_NAME_SIZE + 1]; /* whom the subject names; empty for LENDERS_SUBJECT */
    struct span bytes;
    bool nobody_listens;
};

/* Before and after each events_wait(). The delivery lasts until `hear` returns. */
void connection_watch(void);
void connection_deliver(void (*hear)(void *listener, const struct delivery *), void *listener);

#endif
