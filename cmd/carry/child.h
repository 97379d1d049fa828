/* Running another program, without waiting for it. No shell is involved. */
#ifndef OCTO_CARRY_CHILD_H
#define OCTO_CARRY_CHILD_H

#include "carry/events.h"
#include "carry/reply.h"
#include "carry/words.h"

struct launch {
    const struct words *words;
    const struct cargo *input;
    const char *variable; /* NAME=VALUE, for its environment; or NULL */
    bool shares_errors;   /* it writes to our standard error, and not into the reply's trouble */
    bool own_group;       /* so that stopping it stops its children too */
    bool may_be_ssh;      /* which exits with 255 if it has lost the connection */
};

/* Zero-initialise it. */
struct child {
    pid_t pid;
    int output, errors;
    bool own_group, may_be_ssh;
};

/* Returns an errno, or 0. The child has no descriptor of ours but those that `launch` names. */
int child_start(struct child *child, const struct launch *launch);

/* Before and after each events_wait(), until the reply has ended. */
void child_watch(const struct child *child);
void child_advance(struct child *child, struct reply *reply);

/* Does that until the reply has ended, or the time has come. */
void child_await(struct child *child, struct reply *reply, uint64_t until);

/* Kills it, if it is still running. */
void child_stop(struct child *child);

#endif
