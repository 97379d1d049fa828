/* The last stage of a pipeline, which prints results and passes nothing on. */
#ifndef OCTO_VERIFY_RESULT_H
#define OCTO_VERIFY_RESULT_H

#include "cli/cli.h"
#include "role/originator/result.h"

/* `evidence_path` may be NULL. The file is written only if some inquiry is verified. */
bool results_run(struct call *call, const struct result_options *options, const char *evidence_path,
                 struct error *err);

#endif
