/* Running one step on every inquiry in a stream. One inquiry's failure does not stop the others. */
#ifndef OCTO_INQUIRY_FILTER_H
#define OCTO_INQUIRY_FILTER_H

#include "inquiry/step.h"

enum outcome {
    OUTCOME_DONE,
    OUTCOME_DONE_DESPITE, /* a lender's failure upstream, which the exit code must still show */
    OUTCOME_FAILED,       /* here */
    OUTCOME_RELAYED,      /* upstream: a refusal in the stream says why */
};

struct filter {
    const struct step_kind *kind;
    void *options;
    const char *command; /* for refusals */

    /* Hears of each inquiry once its outcome is durable. `step->out` holds the new frames, which
     * after a failure are a refusal or nothing. A zero id means the stream as a whole. */
    bool (*listen)(void *listener, const struct step *step, enum outcome outcome,
                   struct error *err);
    void *listener;
};

/* False only if the listener is, or the stream holds too many inquiries, or neither one nor a
 * refusal. */
bool filter_run(const struct filter *filter, struct home *home, const struct stream *stream,
                struct error *err);

#endif
