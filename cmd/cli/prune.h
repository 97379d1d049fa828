/* The subcommand "prune", which octo-book and octo-wallet share. */
#ifndef OCTO_CLI_PRUNE_H
#define OCTO_CLI_PRUNE_H

#include "cli/cli.h"

extern const struct flag prune_flags[];

bool cli_prune(struct call *call, unsigned roles, struct error *err);

#endif
