/* Passing progress to the program's listener. */
#include "base/progress.h"

static progress_listener *current;

void progress_listen(progress_listener *listener)
{
    current = listener;
}

void progress_report(const char *task, uint64_t done, uint64_t total)
{
    if (current)
        current(task, done, total);
}
