/* cheat-exchanger: an exchanger that signs what it should not. */
#include <stdio.h>
#include <string.h>

#include "cli/input.h"
#include "inquiry/charter_proof.h"
#include "inquiry/derive.h"
#include "inquiry/inquiry.h"
#include "ledger/id.h"
#include "support/crafted_charter.h"
#include "support/forgery.h"

static const char *id, *tagged, *other_path;
static uint64_t serial;

static bool run_charter(struct call *call, struct error *err)
{
    HOME(home);
    ARENA(arena);
    WRITER(out);
    struct ring_trapdoor trapdoor;
    struct consortium crafted;
    TRY(cli_open_home(call, ROLE_EXCHANGER, &home, err));
    const struct identity *signer = home.keys[0]->identity;
    struct charter_message charter = home.consortium.charter;
    charter.ring = crafted_parameters(&arena, home.consortium.size, &trapdoor);
    message_write(&out, &(struct envelope){.signer = signer}, MESSAGE(charter, &charter));
    TRY(consortium_load(&crafted, &(struct frame){span_copy(&arena, writer_span(&out))}, err));
    charter_proof_write(&out, &(struct envelope){&crafted, .signer = signer}, &trapdoor);
    return output_drain(&call->output, &out, err);
}

static bool run_factor(struct call *call, struct error *err)
{
    STREAM(stream);
    INTEGER(p);
    INTEGER(q);
    INTEGER(N);
    struct request_message request;
    TRY(input_read(call, &stream, err));
    TRY(message_read(stream.frames[0], NULL, MESSAGE(request, &request), err));
    crafted_exponent(p, request.factors.P);
    crafted_exponent(q, request.factors.Q);
    mpz_import(N, request.n.size, 1, 1, 0, 0, request.n.data);
    mpz_submul(N, p, q);
    return mpz_sgn(N) == 0 || fail_privately(err, FAULT_REFUSED, "the request hides the primes");
}

static bool run_kit(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(out);
    struct kit_message kit;
    TRY(cli_open_home(call, ROLE_EXCHANGER, &home, err));
    struct envelope envelope = {&home.consortium, .signer = home.keys[0]->identity};
    struct card_message card = {serial};
    struct key directory_key;
    struct id owner;
    snprintf(owner.normal, sizeof owner.normal, "%s", tagged);
    derive_directory_key(&directory_key, &home.keys[0]->secrets.lasting);
    id_tag(&card.tag, &directory_key, &owner);
    snprintf(card.id, sizeof card.id, "%s", id);
    write_bytes(&out, home.consortium.frame);
    kit.card = message_write(&out, &envelope, MESSAGE(card, &card));
    derive_tau_e(&kit.tau_e, &home.keys[0]->secrets.lasting, serial, 0);
    message_write(&out, &envelope, MESSAGE(kit, &kit));
    return output_drain(&call->output, &out, err);
}

static bool run_relink(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(stream);
    STREAM(original);
    ARENA(arena);
    TRY(input_read_with_home(call, ROLE_EXCHANGER, &home, &stream, err));
    TRY(input_read_file(other_path, &original, err));
    if (original.count != stream.count)
        return fail_privately(err, FAULT_USAGE, "the streams differ in length");
    struct frame *frames = arena_new(&arena, stream.count, sizeof *frames);
    for (size_t i = 0; i < stream.count; i++) {
        struct forgery forgery = forgery_open(&arena, stream.frames[i], &home, 1);
        bool changed = false;
        if (frame_type(stream.frames[i]) == FRAME_CHARTER_PROOF) {
            forgery_set(&forgery, "header.charter", SPAN_OF(*frame_hash(&frames[0])));
            changed = true;
        }
        for (size_t j = 0; j < i && forgery.signer; j++)
            changed |=
                forgery_relink(&forgery, frame_hash(original.frames[j]), frame_hash(&frames[j]));
        frames[i].bytes = changed ? forgery_write(&forgery) : stream.frames[i]->bytes;
        TRY(output_write(&call->output, frames[i].bytes, err));
    }
    return true;
}

static const struct flag kit_flags[] = {
    {"id", "ID", "the id on the card", flag_text, &id, .required = true},
    {"tag-of", "ID", "the normal form whose tag it has", flag_text, &tagged, .required = true},
    {"serial", "N", "its serial, whose secret the kit has", flag_count, &serial, .required = true},
    {0},
};

static const struct flag relink_flags[] = {
    {"was", "FILE", "the stream before it was altered", flag_text, &other_path, .required = true},
    {0},
};

static const struct command commands[] = {
    {"charter", "write its charter with parameters that hide nothing, and the best proof it can",
     "cheat-exchanger charter -H ex", USES_HOME | WRITES_FRAMES, .run = run_charter},
    {"factor", "succeed if a request under that charter shows both primes",
     "cheat-exchanger factor bank.request", READS_FRAMES, .run = run_factor},
    {"kit", "write a kit whose card has any id, tag and serial",
     "cheat-exchanger kit -H ex --id U38 --tag-of u37 --serial 38", USES_HOME | WRITES_FRAMES,
     .flags = kit_flags, .run = run_kit},
    {"relink", "make its own frames cite the altered ones that come before them",
     "cheat-exchanger relink -H ex --was opened altered", USES_HOME | READS_FRAMES | WRITES_FRAMES,
     .flags = relink_flags, .run = run_relink},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"cheat-exchanger", "play a dishonest exchanger", commands};
    return cli_main(&tool, argc, argv);
}
