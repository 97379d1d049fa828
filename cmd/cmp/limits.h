/* The limits that octo-cmp ask is given, by flags and in a file. */
#ifndef OCTO_CMP_LIMITS_H
#define OCTO_CMP_LIMITS_H

#include "cli/flags.h"
#include "role/originator/steps.h"

extern const struct flag limit_flags[];

/* Reads the file, if there is one. Call it before the input is read. */
bool limits_load(struct error *err);

/* Parses them all, and wipes their text. No message quotes a limit. */
bool limits_parse(unsigned decimals, struct ask_options *options, struct error *err);

#endif
