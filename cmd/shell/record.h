/* The exchanger's side of an inquiry.
 *
 * The folder records/ORIGINATOR/ID in the home is the inquiry's record, with a file for each step.
 * A file appears only after a tool has accepted its frames, so nothing that a caller or a lender
 * makes up can spoil the inquiry. The tools repeat their outputs, so a lost file can be made again.
 */
#ifndef OCTO_SHELL_RECORD_H
#define OCTO_SHELL_RECORD_H

#include "inquiry/roster.h"
#include "shell/session.h"

/* Of a remote command. */
struct operands {
    struct digest inquiry;
    char id[2 * DIGEST_SIZE + 1]; /* the same, in digits */
    char share[COVERAGE_DECIMALS + 3];
    uint64_t serial;
};

typedef bool record_command(struct session *session, const struct operands *operands);

/* For an originator, whose home the session has open. */
record_command record_open, record_consent, record_match, record_bundle, record_send;

/* Anyone may hold the borrowers' key, so the answer is only a status. */
record_command record_consent_of_anyone;

#endif
