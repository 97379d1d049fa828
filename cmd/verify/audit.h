/* Running an audit, and printing its verdicts. */
#ifndef OCTO_VERIFY_AUDIT_H
#define OCTO_VERIFY_AUDIT_H

#include "cli/cli.h"

struct audit_options {
    const char *charter_path, *evidence_path;
    bool explain, gp;
    const char *proof;
};

bool audits_run(struct call *call, const struct audit_options *request, struct error *err);

#endif
