/* Checking a request for a certificate. */
#include "inquiry/request.h"

#include <string.h>

struct proof_scope request_scope(const struct consortium *consortium,
                                 const struct request_message *request, const struct trace *trace)
{
    return (struct proof_scope){.charter = consortium->id,
                                .prover = SPAN_OF(request->signing_key),
                                .binding = span_of_text(request->name),
                                .trace = trace};
}

bool request_read(const struct consortium *consortium, const struct frame *frame,
                  struct request_message *request, struct error *err)
{
    TRY(message_read(frame, consortium, MESSAGE(request, request), err));
    TRY(message_verify(frame, &request->signing_key, "the key that it holds", err));
    return (name_valid(request->name) && request->roles >= 1 && request->roles <= ROLE_MEMBER &&
            sealing_key_usable(&request->sealing_key)) ||
           fail_publicly(err, FAULT_BAD_VALUE,
                         "the request's name, roles or sealing key are not valid; make it with "
                         "octo-keygen");
}

const char *request_differs(const struct request_message *request,
                            const struct certificate_message *certificate)
{
    if (strcmp(certificate->name, request->name) != 0)
        return "name";
    if (certificate->roles != request->roles)
        return "set of roles";
    if (!span_equal_var(SPAN_OF(certificate->signing_key), SPAN_OF(request->signing_key)))
        return "signing key";
    if (!span_equal_var(SPAN_OF(certificate->sealing_key), SPAN_OF(request->sealing_key)))
        return "sealing key";
    return span_equal_var(certificate->n, request->n) ? NULL : "Paillier key";
}

static bool bad_key(const struct request_message *request, const char *flaw, struct error *err)
{
    return fail_publicly(
        err, FAULT_BAD_KEY,
        "the Paillier key of %s is refused: %s; make one with octo-keygen originator",
        request->name, flaw);
}

bool request_check_key(const struct consortium *consortium, const struct request_message *request,
                       enum key_proof proof, const struct trace *trace, struct error *err)
{
    ARENA(arena);
    struct paillier_public key;
    struct proof_scope scope = request_scope(consortium, request, trace);
    if (!paillier_public_load(&arena, request->n, &key))
        return bad_key(request, "it is even, or shorter than the charter requires", err);
    if (proof == KEY_PROOF_MODULUS)
        return modulus_verify(&scope, &key, &request->modulus) ||
               bad_key(request, "the proof that it has just two prime factors fails", err);
    return factors_verify(&scope, &consortium->charter.ring, &key, &request->factors) ||
           bad_key(request, "the proof that it has no small factor fails", err);
}
