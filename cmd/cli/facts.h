/* A report: one line for each fact, or with --json one object. */
#ifndef OCTO_CLI_FACTS_H
#define OCTO_CLI_FACTS_H

#include "cli/cli.h"

struct facts {
    struct call *call;
    struct writer text;
};

struct facts facts_start(struct call *call);

/* `key` is JSON's; people see it with spaces for its underscores. */
void fact_text(struct facts *facts, const char *key, const char *text);
void fact_number(struct facts *facts, const char *key, uint64_t number);

/* For what is usually false or zero: people see these only when they are not. */
void fact_flag(struct facts *facts, const char *key, bool value);
void fact_rare(struct facts *facts, const char *key, uint64_t number);

/* Writes the report, and releases it. */
bool facts_finish(struct facts *facts, struct error *err);

#endif
