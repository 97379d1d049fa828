/* Calling another party's octo-shell: by ssh, or through octo-bus call. A command line holds only
 * the request; the frames are the program's input. */
#ifndef OCTO_CARRY_REMOTE_H
#define OCTO_CARRY_REMOTE_H

#include "carry/child.h"
#include "cli/flags.h"

/* The limits that hold unless a flag says otherwise. */
#define CALL_SECONDS 300
#define DIRECTORY_SECONDS 3600
#define DEADLINE_SECONDS 60
#define TIMEOUT_SECONDS 20
#define MOST_CALLS 100
#define FROM_EXCHANGER_MIB 256
#define FROM_MEMBER_MIB 16
#define REPLY_MIB 16384

struct remote {
    const char *home;
    const char *destination;     /* for ssh; or NULL, for the exchanger on the bus */
    const char *program;         /* in place of ssh, or NULL */
    const char *config;          /* for ssh -F, or NULL */
    const struct words *options; /* more flags for ssh, or NULL */
};

/* Whether a member that sends this remote command acts as a lender. */
bool request_is_a_lenders(const char *request);

/* const char *: see destination_valid(). */
flag_parser flag_destination;

/* If `*config` is NULL and the home has a configuration for ssh, it becomes that. */
bool remote_find_config(struct arena *arena, const char *home, const char **config,
                        struct error *err);

/* Fails only if the program cannot be started, and then sets errno too. */
bool remote_start(struct child *child, const struct remote *remote, const char *request,
                  const struct cargo *frames, struct error *err);

/* A whole call, which ends the reply. */
void remote_call(const struct remote *remote, const char *request, const struct cargo *frames,
                 uint64_t seconds, struct reply *reply);

#endif
