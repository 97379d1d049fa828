/* An inquiry's result, as a few plain lines or as one JSON object. */
#ifndef OCTO_VERIFY_SHOW_RESULT_H
#define OCTO_VERIFY_SHOW_RESULT_H

#include "inquiry/result_check.h"

struct result {
    const struct charter_message *charter;
    const struct digest *inquiry;
    const char *borrower;               /* NULL if unknown */
    const struct result_check *checked; /* NULL if it did not begin */
    const struct error *failure;        /* NULL if it is verified */
    bool inconsistent;                  /* this home found the claim to be false */
    const char *hold_state;             /* NULL if there is no hold, or its state is not known */
};

void show_result(struct writer *out, const struct result *result, bool json);

#endif
