/* An outbox whose files are listed on standard output: a person's id, a tab and the path. */
#ifndef OCTO_CLI_SHOW_FILE_LIST_H
#define OCTO_CLI_SHOW_FILE_LIST_H

#include "cli/cli.h"
#include "store/outbox.h"

/* It takes over the call's output, and from it whether to write armour. */
struct outbox file_list_outbox(struct call *call, const char *directory);

#endif
