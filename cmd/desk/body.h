/* Reading the JSON that the bank sends. What the fields mean is judged in libcore. */
#ifndef OCTO_DESK_BODY_H
#define OCTO_DESK_BODY_H

#include "role/originator/desk.h"

enum {
    MAX_BODY_SIZE = 16384
};

/* The texts last as long as the desk. A field that is null counts as left out. */
bool body_read_case(struct desk *desk, struct span body, struct case_request *request);
bool body_read_payout(struct desk *desk, struct span body, const char **payout);

#endif
