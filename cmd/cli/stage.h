/* A command as a stage of a pipeline: what every filter does. */
#ifndef OCTO_CLI_STAGE_H
#define OCTO_CLI_STAGE_H

#include "cli/input.h"
#include "inquiry/filter.h"

/* Reads the input, passes it on, runs the step on each inquiry, and writes what that made. */
bool stage_run(struct call *call, const struct step_kind *kind, void *options, struct error *err);

/* The pieces of that, for a stage that does more. */

/* Writes the input's frames, unless --new was given, but never a confidential one. */
bool stage_pass_on(struct call *call, const struct stream *stream, struct error *err);

/* Writes frames that this stage made, less any that stage_pass_on() has written. */
bool stage_write(struct call *call, const struct stream *stream, struct span frames,
                 struct error *err);

/* Says why an inquiry failed, and raises the exit code. */
void stage_report(struct call *call, const struct step *step, enum outcome outcome);

/* All but the reading. With `held`, the new frames go there and are not written. */
bool stage_filter(struct call *call, struct home *home, const struct stream *stream,
                  const struct step_kind *kind, void *options, struct writer *held,
                  struct error *err);

#endif
