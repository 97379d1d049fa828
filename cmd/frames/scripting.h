/* The subcommands of octo-frames that print one bare fact a line, for scripts. */
#ifndef OCTO_FRAMES_SCRIPTING_H
#define OCTO_FRAMES_SCRIPTING_H

#include "cli/cli.h"

extern const struct flag expired_flags[], replies_flags[];

bool run_id(struct call *call, struct error *err);
bool run_awaited(struct call *call, struct error *err);
bool run_expired(struct call *call, struct error *err);
bool run_reasons(struct call *call, struct error *err);
bool run_replies(struct call *call, struct error *err);

#endif
