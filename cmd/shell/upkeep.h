/* What cron has octo-shell do: fetch the directory, and keep the home's files from growing. */
#ifndef OCTO_SHELL_UPKEEP_H
#define OCTO_SHELL_UPKEEP_H

#include "carry/remote.h"
#include "cli/cli.h"

struct sync_options {
    uint64_t spread, tries, timeout;
};

bool upkeep_sync(struct call *call, const struct remote *exchanger,
                 const struct sync_options *options, struct error *err);

/* `to_send` may be NULL. */
bool upkeep_prune(const char *home, uint64_t days, const char *to_send, struct error *err);

#endif
