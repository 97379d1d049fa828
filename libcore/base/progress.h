/* Long work says how far it is; the program decides whether anyone sees that. */
#ifndef OCTO_BASE_PROGRESS_H
#define OCTO_BASE_PROGRESS_H

#include <stdint.h>

typedef void progress_listener(const char *task, uint64_t done, uint64_t total);

void progress_listen(progress_listener *listener);

/* `task` is a string constant, like "reading rows". A total of 0 means unknown. It is cheap, and
 * any thread may call it. */
void progress_report(const char *task, uint64_t done, uint64_t total);

#endif
