/* Running an audit, and printing its verdicts. */
#ifndef OCTO_CLI_AUDITS_H
#define OCTO_CLI_AUDITS_H

#include "cli/cli.h"

struct audit_request {
    const char *charter_path, *evidence_path;
    bool explain, gp;
    const char *proof;
};

bool audits_run(struct call *call, const struct audit_request *request, struct error *err);

#endif
