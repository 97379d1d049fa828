/* octo-enroll usage. */
#ifndef OCTO_ENROLL_USAGE_H
#define OCTO_ENROLL_USAGE_H

#include "cli/cli.h"

extern const struct flag usage_flags[];

bool run_usage(struct call *call, struct error *err);

#endif
