/* The standard input and output of a command that makes one call, as ssh would treat them. */
#ifndef OCTO_CARRY_CALL_H
#define OCTO_CARRY_CALL_H

#include "carry/remote.h"
#include "cli/cli.h"

/* A terminal counts as empty. */
bool call_read_input(struct cargo *frames, struct error *err);

/* Writes what came back, says the trouble, and takes the reply's status for the command's. */
bool call_pass_on(struct call *call, struct reply *reply, struct error *err);

#endif
