/* A would-be member's request for a certificate. */
#ifndef OCTO_INQUIRY_REQUEST_H
#define OCTO_INQUIRY_REQUEST_H

#include "wire/message.h"

/* Where the proofs of an originator's key belong. It points into `request`. */
struct proof_scope request_scope(const struct consortium *consortium,
                                 const struct request_message *request, const struct trace *trace);

/* Checks the name, the roles and the request's signature by its own key. */
bool request_read(const struct consortium *consortium, const struct frame *frame,
                  struct request_message *request, struct error *err);

/* Names the first thing that the certificate has otherwise than the request, or is NULL. */
const char *request_differs(const struct request_message *request,
                            const struct certificate_message *certificate);

enum key_proof {
    KEY_PROOF_MODULUS,
    KEY_PROOF_FACTORS
};

/* Checks one of the two proofs that an originator's key needs. `trace` may be NULL. */
bool request_check_key(const struct consortium *consortium, const struct request_message *request,
                       enum key_proof proof, const struct trace *trace, struct error *err);

#endif
