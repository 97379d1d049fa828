/* Answers inquiries about someone who owes nothing, for many lenders at little cost.
 *
 * usage: empty_responses STREAM HOME...
 *
 * Each response is sealed and signed with its lender's keys, so the exchanger does all of its work.
 * Only the retrieval is skipped: one encryption of an empty slot serves all of them. So the
 * inquiries must have one originator. */
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "cli/input.h"
#include "crypto/noise.h"
#include "inquiry/filter.h"
#include "inquiry/item.h"
#include "inquiry/record.h"
#include "store/file.h"

static bool respond(struct step *step)
{
    const struct consortium *consortium = step->consortium;
    const struct keys *keys = home_newest_keys(step->home);
    struct writer *empty_slot = step->options;
    size_t size = consortium->measures[MEASURE_RESPONSE];
    struct opened opened;
    TRY(record_challenge(step, &opened));
    if (!empty_slot->size) {
        uint8_t *ciphertexts = arena_new(step->arena, size, 1);
        TRY(record_opened(step, &opened));
        noise_make(ciphertexts, &opened.originator.key, &consortium->retrieval.shape, 1, NULL, 1);
        write_bytes(empty_slot, SPAN(ciphertexts, size));
    }
    struct response_message response = {opened.ctx, .ciphertexts = writer_span(empty_slot)};
    memcpy(response.lender, keys->name, sizeof response.lender);
    struct envelope envelope = {.signer = keys->identity,
                                .recipient = &consortium->charter.sealing_key};
    step_write(step, envelope, MESSAGE(response, &response));
    return true;
}

/* Its one blank is no lender's, so a wallet would not take the items. */
static bool respond_live(struct step *step)
{
    const struct keys *keys = home_newest_keys(step->home);
    struct writer *empty_slot = step->options;
    struct opened opened;
    struct key sigma;
    const struct frame *authorization;
    struct item_origin origin = {&opened.ctx, keys->name, &sigma};
    TRY(record_challenge(step, &opened) &&
        inquiry_only(&step->inquiry, FRAME_AUTHORIZATION, &authorization, step->err));
    random_bytes(&sigma, sizeof sigma);
    if (!empty_slot->size) {
        struct query_message query;
        struct nums ciphertexts;
        struct item blank;
        TRY(record_opened(step, &opened) && record_query(step, &opened, &query));
        TRY(paillier_parse_ciphertexts(step->arena, &opened.originator.key, query.ciphertexts,
                                       step->consortium->measures[MEASURE_QUERY], &ciphertexts));
        items_blank(&blank, &(struct scalar){0}, &origin, 1);
        write_bytes(empty_slot,
                    retrieval_respond_var(step->arena, &opened.originator.key, step_retrieval(step),
                                          ciphertexts, NULL, 0, (const uint8_t *)&blank));
    }
    struct response_message response = {
        opened.ctx,
        .ciphertexts = writer_span(empty_slot),
        .authorization = *frame_hash(authorization),
        .as_of = step->now,
        .figures = ALL_FIGURES,
        .sealed_seed = item_seal_seed(step->arena, origin, &step->consortium->charter.sealing_key)};
    memcpy(response.lender, keys->name, sizeof response.lender);
    step_write(step, (struct envelope){.signer = keys->identity}, MESSAGE(response, &response));
    return true;
}

static bool print(void *listener, const struct step *step, enum outcome outcome, struct error *err)
{
    *err = *step->err;
    return outcome == OUTCOME_DONE && descriptor_write(1, writer_span(step->out));
}

static bool run(const char *path, char **homes, struct error *err)
{
    static const struct step_kind kind = {ROLE_LENDER, FRAME_RESPONSE, respond, respond_live};
    STREAM(stream);
    WRITER(empty_slot);
    TRY(input_read_file(path, &stream, err));
    for (; *homes; homes++) {
        HOME(home);
        TRY(home_open(&home, *homes, ROLE_LENDER, err) && home_connect(&home, err));
        TRY(filter_run(&(struct filter){&kind, &empty_slot, "bench", print}, &home, &stream, err));
    }
    return true;
}

int main(int argc, char **argv)
{
    struct error err = {.message = "usage: empty_responses STREAM HOME..."};
    if (argc > 2 && sodium_init() >= 0 && run(argv[1], argv + 2, &err))
        return 0;
    fprintf(stderr, "%s\n", err.message);
    return 1;
}
