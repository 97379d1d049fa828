/* What comes back from a call, whether to a program here or to another party. */
#ifndef OCTO_CARRY_REPLY_H
#define OCTO_CARRY_REPLY_H

#include "carry/cargo.h"

enum {
    MAX_TROUBLE_SIZE = 1500
};

/* Set the first field and zero the rest. */
struct reply {
    uint64_t most; /* MiB */
    struct cargo bytes;
    struct writer trouble; /* why the status is not 0: once it has ended, one line of ASCII */
    enum status status;
    bool ended;
};

/* Declares a reply that is released at the end of the scope. */
#define REPLY(name, mebibytes) SCOPED(reply_release) struct reply name = {mebibytes}

/* For a reply that should have been frames. */
extern const char stray_bytes[];

/* Past the limit, or with no space left, these fail the reply. */
bool reply_has_room(struct reply *reply, uint64_t size);
void reply_add(struct reply *reply, struct span bytes);

/* Ends it with what the other side said: its exit code, and the trouble as one line. */
void reply_end(struct reply *reply, unsigned code);

/* Ends it, and drops what has come. */
void reply_fail(struct reply *reply, enum status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* `remedy` is the flag that would allow longer. */
void reply_time_out(struct reply *reply, uint64_t seconds, const char *remedy);

/* Leaves it ready for another call. */
void reply_release(struct reply *reply);

#endif
