/* The ways in which a tool can end.
 *
 * Status 1 means "verified, and over the limit", and libraries call exit(1) when they give up:
 * OpenMP does if it cannot start a thread. So every exit that the tool has not chosen becomes
 * status 5. */
#ifndef OCTO_CLI_PROCESS_H
#define OCTO_CLI_PROCESS_H

#include "store/file.h"

/* Call it first. `name` begins the last message, and the draft is removed if the tool is cut short.
 * Both must last. */
void process_prepare(const char *name, const struct draft *draft);

/* The tool has chosen its status, and is about to return it. */
void process_allow_exit(void);

#endif
