/* A command's summary of what it did or found: one line for each fact, or with --json one object.
 */
#ifndef OCTO_CLI_SHOW_SUMMARY_H
#define OCTO_CLI_SHOW_SUMMARY_H

#include "cli/cli.h"

struct summary {
    struct call *call;
    struct writer text;
};

struct summary summary_start(struct call *call);

/* `key` is JSON's; people see it with spaces for its underscores. */
void summary_text(struct summary *summary, const char *key, const char *text);
void summary_number(struct summary *summary, const char *key, uint64_t number);

/* For what is usually false or zero: people see these only when they are not. */
void summary_flag(struct summary *summary, const char *key, bool value);
void summary_rare(struct summary *summary, const char *key, uint64_t number);

/* Writes the summary, and releases it. */
bool summary_finish(struct summary *summary, struct error *err);

#endif
