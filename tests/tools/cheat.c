/* cheat: dishonest parties, as stages of a pipeline. Each works from its own home, and records
 * nothing in it. */

#include <string.h>

#include "base/clock.h"
#include "base/text.h"
#include "cli/input.h"
#include "crypto/retrieval_peel.h"
#include "inquiry/charter.h"
#include "inquiry/request.h"
#include "inquiry/result_check.h"
#include "role/originator/steps.h"
#include "support/curve_forgery.h"
#include "support/dishonest_parties.h"
#include "support/forgery.h"
#include "support/paillier_cheats.h"

static const char *accomplice_path, *type_name, *field_name, *change_name, *text;
static uint64_t bits;
static struct dishonesty dishonesty;

/* Passes the stream on, less the frames of the types that `made` has, and then those. */
static bool write_instead(struct call *call, const struct stream *stream, struct span made,
                          struct error *err)
{
    uint64_t types = 0;
    struct frame frame;
    for (struct span rest = made; frame_take(&rest, &frame);)
        types |= TYPE_BIT(frame_type(&frame));
    for (size_t i = 0; i < stream->count; i++)
        if (!(types & TYPE_BIT(frame_type(stream->frames[i]))))
            TRY(output_write(&call->output, stream->frames[i]->bytes, err));
    return output_write(&call->output, made, err);
}

static bool recording(struct call *call, bool (*run)(struct step *step), struct error *err)
{
    HOME(home);
    HOME(accomplice);
    STREAM(stream);
    ARENA(arena);
    WRITER(made);
    TRY(input_read_with_home(call, ROLE_ANY, &home, &stream, err));
    TRY(!accomplice_path || home_open(&accomplice, accomplice_path, ROLE_BORROWER, err));
    dishonesty.user = home_newest_keys(accomplice_path ? &accomplice : &home);
    struct inquiries all = inquiries_of(&arena, &stream);
    struct step step = {&home,       &home.db,    &home.consortium, NULL,  all.list[0],
                        clock_now(), &dishonesty, &arena,           &made, err};
    TRANSACTION(&home.db);
    TRY(run(&step));
    return call->command->traits & WRITES_TEXT
               ? output_drain(&call->output, &made, err)
               : write_instead(call, &stream, writer_span(&made), err);
}

static bool peel(struct step *step)
{
    struct result_check checked;
    struct paillier_secret key;
    TRY(record_opened(step, &checked.opened) && result_read_bundle(step, &checked));
    TRY(originator_paillier(step, home_newest_keys(step->home), &key));
    struct retrieved *contents = arena_new(step->arena, checked.responses, sizeof *contents);
    TRY(retrieval_peel(&key, &step->consortium->retrieval, checked.bundle.responses, contents) ||
        fail_publicly_for(step->err, FAULT_BAD_VALUE));
    for (size_t i = 0; i < checked.responses; i++) {
        write_format(step->out, "%d ", contents[i].type);
        write_hex(step->out, SPAN_OF(contents[i].value));
        write_format(step->out, "\n");
    }
    return true;
}

#define STAGE(name, run)                                   \
    static bool name(struct call *call, struct error *err) \
    {                                                      \
        return recording(call, run, err);                  \
    }
STAGE(run_query, dishonest_query)
STAGE(run_consent, dishonest_consent)
STAGE(run_match, dishonest_match)
STAGE(run_answer, dishonest_answer)
STAGE(run_pry, dishonest_pry)
STAGE(run_peel, peel)

static bool run_key(struct call *call, struct error *err)
{
    STREAM(stream);
    ARENA(arena);
    WRITER(out);
    struct consortium consortium;
    TRY(input_read(call, &stream, err) && charter_find(&stream, &consortium, err));
    const struct identity *identity = identity_derive(&arena, &(struct key){{(uint8_t)bits}});
    struct weak_key key = cheat_key(&arena, consortium.size, 2, bits);
    struct request_message request = {"mallory", ROLE_ORIGINATOR, identity->signing_key,
                                      identity->sealing_key, key.public.bytes};
    struct proof_scope scope = request_scope(&consortium, &request, NULL);
    request.modulus = cheat_modulus(&arena, &scope, &key, SPAN("", 0));
    request.factors = cheat_factors(&arena, &scope, &consortium.charter.ring, &key);
    message_write(&out, &(struct envelope){&consortium, .signer = identity},
                  MESSAGE(request, &request));
    return output_drain(&call->output, &out, err);
}

static bool change(struct forgery *forgery, struct error *err)
{
    if (text)
        forgery_set_text(forgery, field_name, text);
    if (!change_name)
        return true;
    enum change wanted = 0;
    while (wanted < CHANGES && strcmp(change_names[wanted], change_name) != 0)
        wanted++;
    return (wanted < CHANGES &&
            forgery_change(forgery, forgery_field(forgery, field_name), 0, wanted)) ||
           fail_privately(err, FAULT_USAGE, "%s cannot be %s", field_name, change_name);
}

static bool run_alter(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(stream);
    ARENA(arena);
    struct paillier_secret key;
    bool altered = false;
    TRY(input_read_with_home(call, ROLE_ANY, &home, &stream, err));
    const struct keys *keys = home_newest_keys(&home);
    for (size_t i = 0; i < stream.count; i++) {
        struct span bytes = stream.frames[i]->bytes;
        if (!altered && strcmp(message_name(frame_type(stream.frames[i])), type_name) == 0) {
            struct forgery forgery = forgery_open(&arena, stream.frames[i], &home, 1);
            forgery.signer = keys->identity;
            forgery.key = paillier_secret_load(&arena, keys->secrets.paillier, &key) ? &key : NULL;
            if (field_name && strcmp(field_name, "cover") == 0)
                forgery.cover = with_last_byte(&arena, forgery.cover, 1);
            TRY(change(&forgery, err));
            bytes = forgery_write(&forgery);
            altered = true;
        }
        TRY(output_write(&call->output, bytes, err));
    }
    return altered || fail_privately(err, FAULT_USAGE, "the input has no %s frame", type_name);
}

static bool run_pick(struct call *call, bool wanted, struct error *err)
{
    STREAM(stream);
    TRY(input_read(call, &stream, err));
    for (size_t i = 0; i < stream.count; i++)
        if ((strcmp(message_name(frame_type(stream.frames[i])), type_name) == 0) == wanted)
            TRY(output_write(&call->output, stream.frames[i]->bytes, err));
    return true;
}

static bool run_drop(struct call *call, struct error *err)
{
    return run_pick(call, false, err);
}

static bool run_keep(struct call *call, struct error *err)
{
    return run_pick(call, true, err);
}

#define FLAGS(...) .flags = ((const struct flag[]){__VA_ARGS__, {0}})
#define TYPE_FLAG                                                                    \
    {                                                                                \
        "type", "NAME", "the type of frame", flag_text, &type_name, .required = true \
    }

enum {
    STAGE = USES_HOME | READS_FRAMES | WRITES_FRAMES,
    REPORT = USES_HOME | READS_FRAMES | WRITES_TEXT
};

static const struct command commands[] = {
    {"key", "an originator: request a certificate for a key with a factor of any size",
     "cheat key --bits 40 < charter.octo", READS_FRAMES | WRITES_FRAMES, .run = run_key,
     FLAGS({"bits", "N", "of the smaller factor", flag_count, &bits, .required = true})},
    {"query", "the originator: put other plaintexts in its query, and prove what it can",
     "cheat query -H bank --first 11", STAGE, .run = run_query,
     FLAGS({"first", "DIGITS", "the first dimension's plaintexts; the rest are 0", flag_text,
            &dishonesty.how, .required = true})},
    {"consent", "the borrower: consent, but not as her wallet would", "cheat consent -H alice",
     STAGE, .run = run_consent,
     FLAGS({"secret-of", "DIR", "use this wallet's secret", flag_text, &accomplice_path},
           {"move", "UNITS", "move this much from K_sum to K_count", flag_count,
            &dishonesty.amount})},
    {"match", "the originator: prove the match as well as it can", "cheat match -H bank", STAGE,
     .run = run_match},
    {"answer", "the borrower: answer falsely, once she has consented",
     "cheat answer -H alice --how total --amount 1", STAGE, .run = run_answer,
     FLAGS({"how", "WAY", "total, inverted or spoiled", flag_text, &dishonesty.how,
            .fallback = "total"},
           {"amount", "UNITS", "the total that she pretends to", flag_count, &dishonesty.amount},
           {"circuits", "MASK", "those to invert or spoil", flag_count, &dishonesty.circuits})},
    {"pry", "the originator: try for the seed and the key of every circuit", "cheat pry -H bank",
     REPORT, .run = run_pry},
    {"peel", "the originator: print each response's type and value", "cheat peel -H bank", REPORT,
     .run = run_peel},
    {"alter", "anyone: change the first frame of a type, and cover and sign it as its own",
     "cheat alter -H bank --type match --field proof.z --change negated", STAGE, .run = run_alter,
     FLAGS(TYPE_FLAG,
           {"field", "NAME", "the field; or cover, to damage one that does not open", flag_text,
            &field_name},
           {"change", "NAME", "what to do to its first item", flag_text, &change_name},
           {"text", "TEXT", "what to put there", flag_text, &text})},
    {"drop", "anyone: leave out the frames of a type", "cheat drop --type bundle",
     READS_FRAMES | WRITES_FRAMES, .run = run_drop, FLAGS(TYPE_FLAG)},
    {"keep", "anyone: leave out all others", "cheat keep --type bundle",
     READS_FRAMES | WRITES_FRAMES, .run = run_keep, FLAGS(TYPE_FLAG)},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"cheat", "play a dishonest party", commands};
    return cli_main(&tool, argc, argv);
}
