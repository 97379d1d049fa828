/* One call from another party: its limits, its log, and the tools that it runs.
 *
 * While a call is served, standard error is the home's log. The caller is told only what a refusal
 * frame would tell it, which is a failure's message if that is shareable. */
#ifndef OCTO_SHELL_SESSION_H
#define OCTO_SHELL_SESSION_H

#include "carry/remote.h"
#include "cli/cli.h"

struct shell_options {
    const char *name; /* of the member that holds the key, or NULL */
    uint64_t max_calls, time_limit, size_limit;
    uint64_t close_after, deadline, timeout, tries;
    uint64_t max_age, respond_after; /* the latter in milliseconds */
};

struct session {
    struct call *call;
    const struct shell_options *options;
    const char *request;
    const char *path;
    struct home home; /* once session_open_home() has been called */
    struct cargo input;
    struct error *err;
};

/* Runs `serve` within the options' limits. If it fails, `err` is fit for the caller. */
bool session_run(struct call *call, const struct shell_options *options, const char *request,
                 bool (*serve)(struct session *), struct error *err);

/* Notes the request in the log. */
void session_log(const struct session *session);

bool session_open_home(struct session *session, unsigned roles);

/* Reads the caller's frames into `input`. */
bool session_receive(struct session *session);

/* Begins the command line of a tool, with its subcommand or NULL, and the home. */
void session_tool(const struct session *session, struct words *words, const char *name,
                  const char *subcommand);

/* Runs it, and reads what it writes. `input` may be NULL. False only if it could not be run to its
 * end; else `*status` is its own. */
bool session_try(struct session *session, const struct words *words, const struct cargo *input,
                 struct stream *output, enum status *status);

/* The same, and it must succeed. */
bool session_step(struct session *session, const struct words *words, const struct cargo *input,
                  struct stream *output);

/* Sends the caller the frames of these types. */
bool session_send(struct session *session, const struct stream *frames, uint64_t types);

/* Each of these fails: with a tool's refusals, which it sends; with the reasons alone; and with a
 * refusal for the failure that `err` holds. */
bool session_relay(struct session *session, const struct stream *output, enum status status);
bool session_explain(struct session *session, const struct stream *output, enum status status);
bool session_refuse(struct session *session);

#endif
