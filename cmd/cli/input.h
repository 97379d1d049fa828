/* Reading frames from the files that a command names, or from standard input. */
#ifndef OCTO_CLI_INPUT_H
#define OCTO_CLI_INPUT_H

#include "cli/cli.h"
#include "wire/stream.h"

/* One file; "-" is standard input. An empty one adds nothing. */
bool input_read_file(const char *path, struct stream *stream, struct error *err);

/* All of the command's input, which must hold at least one frame. */
bool input_read(const struct call *call, struct stream *stream, struct error *err);

/* The same, under a home's size limits. The home is opened once the input begins, since an earlier
 * stage may be making it, and its state once the input ends, since one may be holding it. */
bool input_read_with_home(const struct call *call, unsigned roles, struct home *home,
                          struct stream *stream, struct error *err);

/* For a command that is no filter: fails, with the reason, if the stage before it did. */
bool input_check_upstream(const struct stream *stream, struct error *err);

/* The same for one that has done its own work all the same: says why, and raises the exit code. */
void input_relay_upstream(struct call *call, const struct stream *stream);

#endif
