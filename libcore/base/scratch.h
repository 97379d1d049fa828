/* Working files. Ledgers are secret, so these have no name, and lie in a folder of the caller's
 * choice. */
#ifndef OCTO_BASE_SCRATCH_H
#define OCTO_BASE_SCRATCH_H

#include "base/error.h"

/* A descriptor, or -1 with errno set. */
int scratch_open(const char *folder);

/* Words the failure of a working file. Returns false. */
bool scratch_failed(const char *folder, int cause, struct error *err);

#endif
