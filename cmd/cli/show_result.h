/* An inquiry's result, as a few plain lines or as one JSON object. */
#ifndef OCTO_CLI_SHOW_RESULT_H
#define OCTO_CLI_SHOW_RESULT_H

#include "role/judge.h"

struct result {
    const struct charter_message *charter;
    const struct digest *inquiry;
    const char *borrower;        /* NULL if unknown */
    const struct trial *trial;   /* NULL if it did not begin */
    const struct error *failure; /* NULL if it is verified */
    bool inconsistent;           /* this home found the claim to be false */
};

void show_result(struct writer *out, const struct result *result, bool json);

#endif
