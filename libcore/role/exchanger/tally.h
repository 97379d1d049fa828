/* Counting and timing the lenders' responses, for the usage report and the health check. */
#ifndef OCTO_ROLE_EXCHANGER_TALLY_H
#define OCTO_ROLE_EXCHANGER_TALLY_H

#include "inquiry/roster.h"

/* When each lender's responses reached this machine, where that is earlier than their storing. */
struct arrival_times {
    struct arrival_time {
        char lender[MAX_NAME_SIZE + 1];
        uint64_t time;
    } * list; /* in rising order of name */
    size_t count;
};

/* From a file of lines like "acme 1797714000.25". */
bool arrival_times_read(struct arena *arena, const char *path, struct arrival_times *times,
                        struct error *err);

/* From now on, the roster's lenders could respond. */
void tally_due(struct step *step, const struct roster *roster);

/* A response counts once, and only while the inquiry awaits it. `times` may be NULL. */
void tally_response(struct step *step, const char *lender, const struct arrival_times *times);

#endif
