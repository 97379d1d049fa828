/* The exchanger gathers the lenders' responses. Both steps find the
 * inquiry in the home if the stream holds nothing but responses. */
#ifndef OCTO_ROLE_EXCHANGER_COLLECT_H
#define OCTO_ROLE_EXCHANGER_COLLECT_H

#include "role/exchanger/tally.h"

struct collect_options {
    bool partial; /* it is no failure that some lenders have not answered */
    struct arrival_times times;
};

/* Stores the responses, and fails with FAULT_SILENT_LENDERS while some are lacking. */
extern const struct step_kind step_collect;

/* When an inquiry may go on without its silent lenders. That cannot be undone. */
struct closing_options {
    uint64_t min_coverage; /* in millionths */
    uint64_t after;        /* seconds since the opening */
};

/* Stores them, and signs a closure if some are lacking and the borrower has not consented. */
extern const struct step_kind step_close;

/* Checks the inquiry's responses and stores the new ones. Those that are sound are kept even if
 * another fails. `times` may be NULL. */
bool collect_responses(struct step *step, const struct opened *opened,
                       const struct arrival_times *times);

/* Requires a stored response from each lender that `roster` covers. If one is lacking, those that
 * there are become durable first. */
bool collect_require_all(struct step *step, const struct roster *roster, const char *remedy);

/* Sets `*answered` to a copy of the roster that covers those whose responses are stored, and
 * requires that the step's closing_options let it go on without the others. If not, those responses
 * become durable first. */
bool collect_enough(struct step *step, const struct opened *opened, const struct roster *roster,
                    struct roster *answered);

#endif
