/* The subcommands of octo-keygen that handle the members' key. */
#ifndef OCTO_KEYGEN_MEMBERS_KEY_H
#define OCTO_KEYGEN_MEMBERS_KEY_H

#include "cli/cli.h"

extern const struct flag adopt_flags[];

bool run_members_key(struct call *call, struct error *err);
bool run_adopt(struct call *call, struct error *err);
bool run_drop(struct call *call, struct error *err);

#endif
