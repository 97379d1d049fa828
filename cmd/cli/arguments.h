/* From the command line to a call, and the help that describes it. */
#ifndef OCTO_CLI_ARGUMENTS_H
#define OCTO_CLI_ARGUMENTS_H

#include "cli/cli.h"

enum request {
    REQUEST_RUN,
    REQUEST_HELP,
    REQUEST_VERSION
};

enum {
    MAX_FLAGS = 64
};

/* Fills in `call`, whose tool is set, and the targets of the flags. It reorders `argv`. Flags are
 * never abbreviated, or a new one could break a script. */
bool arguments_parse(struct call *call, int argc, char **argv, enum request *request,
                     struct error *err);

/* The command's own flags, then the common ones. Returns how many. */
size_t arguments_flags(struct call *call, struct flag flags[MAX_FLAGS]);

/* Describes the call's command, or its whole tool if it has none. */
void help_write(struct writer *out, const struct call *call);

#endif
