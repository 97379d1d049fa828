/* Each call: what it needs opened, one step of libcore's borrower, and what it shows. */
#include "wasm/calls.h"

#include <string.h>

#include "cli/show/json.h"
#include "inquiry/charter.h"
#include "inquiry/kit_link.h"
#include "inquiry/prune.h"
#include "inquiry/roster.h"
#include "ledger/amount.h"
#include "link/screens.h"
#include "role/borrower/keygen.h"
#include "wallet/show.h"
#include "wasm/system/saved.h"

#define HOME_NAME "this wallet"

enum need {
    CHARTER = 1,
    WALLET = 2,
    LINK = 4,
    FRAMES = 8,
    KIT = 16, /* as a link, or else as frames; it goes with CHARTER */
};

/* Nothing here is released: the host drops the module's whole memory after the call. */
struct visit {
    const struct call_inputs *in;
    struct writer *json, *out;
    struct error *err;
    struct consortium given;             /* from the charter */
    const struct consortium *consortium; /* that, or else the wallet's */
    struct home home;
    struct link link;
    struct stream charter, frames, stored;
};

/* A NUL inside it would hide the rest, so such a text counts as none. */
static const char *text_of(struct span input)
{
    const char *text = (const char *)input.data;
    return strlen(text) == input.size ? text : "";
}

static bool read_number(struct span input, unsigned decimals, uint64_t most, uint64_t *number,
                        struct error *err)
{
    return !input.size ||
           (amount_parse(number, text_of(input), decimals, err) && *number <= most) ||
           fail_privately(err, FAULT_USAGE, "the wallet's site has a setting out of range, '%s'",
                          text_of(input));
}

static bool read_floor(struct visit *visit, struct link_floor *floor)
{
    *floor = (struct link_floor){.group = DEFAULT_MIN_GROUP};
    return read_number(visit->in->min_coverage, COVERAGE_DECIMALS, FULL_COVERAGE, &floor->coverage,
                       visit->err) &&
           read_number(visit->in->min_group, 0, UINT32_MAX, &floor->group, visit->err);
}

static bool read_frames(struct visit *visit, struct stream *stream, struct span bytes)
{
    stream->consortium = visit->consortium;
    return stream_read_bytes(stream, bytes, visit->err) &&
           (stream->count || fail_publicly_for(visit->err, FAULT_EMPTY));
}

static bool read_kit(struct visit *visit)
{
    WRITER(frames);
    if (visit->in->frames.size)
        return read_frames(visit, &visit->frames, visit->in->frames);
    return kit_link_parse(&frames, visit->consortium, text_of(visit->in->kit), visit->err) &&
           read_frames(visit, &visit->frames, writer_span(&frames));
}

static bool open_visit(struct visit *visit, unsigned needs)
{
    const struct call_inputs *in = visit->in;
    struct error *err = visit->err;
    if (needs & CHARTER) {
        TRY(read_frames(visit, &visit->charter, in->charter) &&
            charter_find(&visit->charter, &visit->given, err));
        visit->consortium = &visit->given;
    }
    if (needs & WALLET) {
        TRY(saved_load(in->saved, err) && home_open(&visit->home, HOME_NAME, ROLE_BORROWER, err) &&
            home_connect(&visit->home, err));
        visit->consortium = &visit->home.consortium;
    }
    return (!(needs & LINK) || link_parse(&visit->link, text_of(in->link), err)) &&
           (!(needs & FRAMES) || read_frames(visit, &visit->frames, in->frames)) &&
           (!(needs & KIT) || read_kit(visit));
}

static bool run_charter(struct visit *visit)
{
    const struct charter_message *charter = &visit->consortium->charter;
    json_open(visit->json, NULL, '{');
    json_text(visit->json, "consortium", charter->name);
    json_hex(visit->json, "fingerprint", SPAN_OF(visit->consortium->id));
    json_text(visit->json, "currency", charter->currency);
    json_number(visit->json, "decimals", charter->decimals);
    json_end(visit->json);
    return true;
}

static bool run_parse_link(struct visit *visit)
{
    json_open(visit->json, NULL, '{');
    json_text(visit->json, "desk", visit->link.desk);
    json_hex(visit->json, "token", SPAN_OF(visit->link.token));
    json_end(visit->json);
    return true;
}

static bool run_show(struct visit *visit)
{
    struct link_floor floor;
    struct invitation invitation;
    TRY(read_floor(visit, &floor) && link_offer(visit->consortium, &visit->frames, &visit->link,
                                                floor, &invitation, visit->err));
    show_invitation(visit->json, &visit->consortium->charter, &invitation, true);
    return true;
}

static bool judge_kit(struct visit *visit, struct card_message *card, enum kit_relation *relation)
{
    return saved_load(visit->in->saved, visit->err) &&
           kit_judge(HOME_NAME, visit->consortium, &visit->frames, card, relation, visit->err);
}

static bool run_whose_kit(struct visit *visit)
{
    static const char *const relations[] = {[KIT_FIRST] = "first",
                                            [KIT_SAME] = "same",
                                            [KIT_NEWER] = "newer",
                                            [KIT_OLDER] = "older",
                                            [KIT_OTHER] = "other"};
    struct card_message card;
    enum kit_relation relation;
    TRY(judge_kit(visit, &card, &relation));
    json_open(visit->json, NULL, '{');
    json_text(visit->json, "borrower", card.id);
    json_number(visit->json, "generation", card.generation);
    json_text(visit->json, "relation", relations[relation]);
    json_end(visit->json);
    return true;
}

/* Her own wallet is never replaced: it remembers what she has answered. */
static bool run_take_kit(struct visit *visit)
{
    struct card_message card;
    enum kit_relation relation;
    TRY(judge_kit(visit, &card, &relation));
    if (relation == KIT_OTHER && strcmp(text_of(visit->in->replace), "true") == 0)
        saved_forget();
    return join_as_borrower(HOME_NAME, visit->consortium, &visit->frames, visit->err);
}

static bool run_status(struct visit *visit)
{
    struct link_status status;
    TRY(link_status(&visit->home, &visit->link, &status, visit->err));
    show_status(visit->json, &visit->link, &status, true);
    return true;
}

static bool run_invitation(struct visit *visit)
{
    struct invitation invitation;
    TRY(link_allowed(&visit->home, &visit->link, &visit->stored, &invitation, visit->err));
    show_invitation(visit->json, &visit->consortium->charter, &invitation, true);
    return true;
}

static bool run_allow(struct visit *visit)
{
    struct link_floor floor;
    return read_floor(visit, &floor) &&
           link_allow(&visit->home, &visit->link, &visit->frames, floor, visit->out, visit->err);
}

static bool run_application(struct visit *visit)
{
    struct allowed_invitation allowed;
    TRY(link_require(&visit->home, &visit->link, &allowed, visit->err));
    write_bytes(visit->out, allowed.application);
    return true;
}

static bool run_review(struct visit *visit)
{
    struct invitation invitation;
    struct review review;
    TRY(link_allowed(&visit->home, &visit->link, &visit->stored, &invitation, visit->err));
    bool ok = link_review(&visit->home, &visit->link, &visit->frames, &review, visit->err);
    TRY(ok || visit->err->fault == FAULT_NO_ANSWER);
    show_review(visit->json, &visit->consortium->charter, &invitation, &review, true);
    return ok;
}

static bool run_prepare(struct visit *visit)
{
    return link_prepare(&visit->home, &visit->link, &visit->frames, visit->err);
}

static bool run_send(struct visit *visit)
{
    return link_choose(&visit->home, &visit->link, CHOICE_SEND, visit->err);
}

static bool run_decline(struct visit *visit)
{
    return link_choose(&visit->home, &visit->link, CHOICE_DECLINE, visit->err);
}

static bool run_reply(struct visit *visit)
{
    return link_reply(&visit->home, &visit->link, visit->out, visit->err);
}

static bool run_finish(struct visit *visit)
{
    return link_finish(&visit->home, &visit->link, visit->err);
}

static bool run_retry(struct visit *visit)
{
    return link_retry(&visit->home, &visit->link, visit->err);
}

static bool run_add_statements(struct visit *visit)
{
    return wallet_add(&visit->home, &visit->frames, visit->err);
}

static bool run_history(struct visit *visit)
{
    struct wallet_contents contents;
    TRY(wallet_read(&visit->home, &contents, visit->err));
    show_wallet(visit->json, &visit->consortium->charter, &contents, true);
    return true;
}

static bool run_prune(struct visit *visit)
{
    uint64_t keep = UINT64_C(90) * 24 * 60 * 60;
    return read_number(visit->in->keep, 0, UINT32_MAX, &keep, visit->err) &&
           prune_wallet(&visit->home, keep, visit->err);
}

static const struct {
    const char *name;
    unsigned needs;
    bool (*run)(struct visit *visit);
} calls[] = {
    {"charter", CHARTER, run_charter},
    {"parseLink", LINK, run_parse_link},
    {"show", CHARTER | LINK | FRAMES, run_show},
    {"whoseKit", CHARTER | KIT, run_whose_kit},
    {"takeKit", CHARTER | KIT, run_take_kit},
    {"status", WALLET | LINK, run_status},
    {"invitation", WALLET | LINK, run_invitation},
    {"allow", WALLET | LINK | FRAMES, run_allow},
    {"application", WALLET | LINK, run_application},
    {"review", WALLET | LINK | FRAMES, run_review},
    {"prepare", WALLET | LINK | FRAMES, run_prepare},
    {"send", WALLET | LINK, run_send},
    {"decline", WALLET | LINK, run_decline},
    {"reply", WALLET | LINK, run_reply},
    {"finish", WALLET | LINK, run_finish},
    {"retry", WALLET | LINK, run_retry},
    {"addStatements", WALLET | FRAMES, run_add_statements},
    {"history", WALLET, run_history},
    {"prune", WALLET, run_prune},
};

bool call_run(const char *name, const struct call_inputs *in, struct call_outputs *out,
              struct error *err)
{
    struct visit visit = {in, &out->json, &out->frames, err};
    for (size_t i = 0; i < COUNT_OF(calls); i++)
        if (strcmp(calls[i].name, name) == 0)
            return open_visit(&visit, calls[i].needs) && calls[i].run(&visit);
    return fail_privately(err, FAULT_USAGE, "the wallet has no call '%s'", name);
}
