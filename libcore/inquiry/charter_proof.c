/* Writing and checking the proof that comes with a charter. */
#include "inquiry/charter_proof.h"

#include <stdlib.h>

const char charter_proof_lacking[] =
    "the charter comes with no proof that its parameters are well formed, so whoever made it might "
    "learn an originator's secret key from its request. Before you send one, ask the exchanger for "
    "the whole charter file, and run this again with it (rotate takes --charter). A charter made "
    "before 0.3.0 has no proof: see octo-security(7)";

/* The charter's hash binds the proof to every field of the charter. */
static struct proof_scope charter_scope(const struct consortium *consortium,
                                        const struct trace *trace)
{
    return (struct proof_scope){.charter = consortium->id,
                                .prover = SPAN_OF(consortium->charter.signing_key),
                                .binding = span_of_text(consortium->charter.name),
                                .trace = trace};
}

void charter_proof_write(struct writer *out, const struct envelope *from_exchanger,
                         const struct ring_trapdoor *trapdoor)
{
    ARENA(arena);
    const struct consortium *consortium = from_exchanger->consortium;
    struct proof_scope scope = charter_scope(consortium, NULL);
    struct ring ring;
    if (!ring_parse(&arena, &consortium->charter.ring, consortium->size, &ring))
        abort();
    struct charter_proof_message message = {parameters_prove(&arena, &scope, &ring, trapdoor)};
    message_write(out, from_exchanger, MESSAGE(charter_proof, &message));
}

bool charter_proof_require(const struct consortium *consortium, struct error *err)
{
    return consortium->proof.size ||
           fail_privately(err, FAULT_MISSING, "%s", charter_proof_lacking);
}

bool charter_proof_check(const struct consortium *consortium, const struct trace *trace,
                         struct error *err)
{
    struct charter_proof_message message;
    struct proof_scope scope = charter_scope(consortium, trace);
    TRY(charter_proof_require(consortium, err));
    TRY(consortium_read(consortium, &(struct frame){consortium->proof},
                        MESSAGE(charter_proof, &message), err));
    return parameters_verify(&scope, &consortium->charter.ring, &message.proof) ||
           fail_publicly(err, FAULT_BAD_VALUE,
                         "the proof that the charter's parameters are well formed fails: they may "
                         "be crafted to steal an originator's key. Do not use this charter, with "
                         "or without the proof, and tell the other members");
}

bool charter_proof_adopt(struct consortium *consortium, const struct consortium *copy,
                         struct error *err)
{
    if (!digest_equal(&consortium->id, &copy->id))
        return fail_privately(err, FAULT_FOREIGN_CHARTER,
                              "that is not this home's charter; ask its exchanger for the file");
    if (copy->proof.size)
        consortium->proof = copy->proof;
    return true;
}
