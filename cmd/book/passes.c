/* octo-book passes: switching a lender to passes or back, and showing a member's keys. */
#include "role/lender/passes.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "book/verbs.h"
#include "cli/show/json.h"

static void as_json(struct writer *out, const struct members_keys *held)
{
    json_open(out, NULL, '{');
    json_bool(out, "on", held->answering);
    json_open(out, "keys", '[');
    for (size_t i = 0; i < held->count; i++) {
        const struct members_key *key = &held->list[i];
        json_open(out, NULL, '{');
        json_number(out, "number", key->number);
        json_hex(out, "fingerprint", SPAN_OF(key->fingerprint));
        json_bool(out, "answering", key == held->answering);
        json_close(out, '}');
    }
    json_close(out, ']');
    json_end(out);
}

static void as_text(struct writer *out, const struct members_keys *held)
{
    if (held->answering)
        write_format(out, "passes are on, under key %" PRIu64 "\n", held->answering->number);
    else
        write_format(out, "passes are off\n");
    for (size_t i = 0; i < held->count; i++) {
        write_format(out, "key %" PRIu64 "  ", held->list[i].number);
        write_hex(out, SPAN_OF(held->list[i].fingerprint));
        write_format(out, "\n");
    }
}

bool run_passes(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(text);
    const char *word = call->operand_count ? call->operands[0] : NULL;
    bool on = word && strcmp(word, "on") == 0;
    if (word && !on && strcmp(word, "off") != 0)
        return fail_privately(err, FAULT_USAGE, "give on, off or nothing; not '%s'", word);
    TRY(cli_open_home(call, word ? ROLE_LENDER : ROLE_MEMBER, &home, err));
    TRY(!word || lender_switch_passes(&home, on, err));
    if (word && !call->json)
        return true;
    struct members_keys held = members_keys_load(&home.db, &home.arena);
    TRY(db_check(&home.db, err));
    (call->json ? as_json : as_text)(&text, &held);
    return output_drain(&call->output, &text, err);
}
