/* Stands in for many lenders who have no loans, without a home or a process for each.
 *
 * usage: crowd COUNT < FRAMES
 *
 * FRAMES holds the charter. If it also holds an opened inquiry, this writes each lender's response;
 * otherwise, each one's request to join. A lender's keys follow from its name. Ciphertexts repeat
 * from one lender to another, which saves the exchanger and the originator no work. */
#include <stdio.h>
#include <stdlib.h>

#include "cli/input.h"
#include "inquiry/charter.h"
#include "inquiry/record.h"

enum {
    DISTINCT_RESPONSES = 8
};

static const struct identity *lender(struct arena *arena, size_t index,
                                     char name[MAX_NAME_SIZE + 1])
{
    struct key seed;
    snprintf(name, MAX_NAME_SIZE + 1, "crowd%zu", index);
    HASH(&seed, "bench/crowd", span_of_text(name));
    return identity_derive(arena, &seed);
}

static void write_requests(struct step *step, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        ARENA(arena);
        struct request_message request = {.roles = ROLE_LENDER};
        const struct identity *identity = lender(&arena, i, request.name);
        request.signing_key = identity->signing_key;
        request.sealing_key = identity->sealing_key;
        step_write(step, (struct envelope){.signer = identity}, MESSAGE(request, &request));
    }
}

static bool write_responses(struct step *step, size_t count)
{
    const struct consortium *consortium = step->consortium;
    size_t size = consortium->measures[MEASURE_RESPONSE];
    uint8_t *empty = arena_new(step->arena, DISTINCT_RESPONSES, size);
    struct opened opened;
    TRY(record_opened(step, &opened));
    noise_make(empty, &opened.originator.key, &consortium->retrieval.shape, 1, NULL,
               DISTINCT_RESPONSES);
    for (size_t i = 0; i < count; i++) {
        ARENA(arena);
        struct response_message response = {
            opened.ctx, .ciphertexts = SPAN(empty + i % DISTINCT_RESPONSES * size, size)};
        struct envelope envelope = {.signer = lender(&arena, i, response.lender),
                                    .recipient = &consortium->charter.sealing_key};
        step_write(step, envelope, MESSAGE(response, &response));
    }
    return true;
}

static bool run(size_t count, struct writer *out, struct error *err)
{
    ARENA(arena);
    STREAM(stream);
    struct consortium consortium;
    TRY(input_read_file("-", &stream, err) && charter_find(&stream, &consortium, err));
    struct inquiries inquiries = inquiries_of(&arena, &stream);
    struct step step = {.consortium = &consortium, .arena = &arena, .out = out, .err = err};
    if (!inquiries.count)
        write_requests(&step, count);
    for (size_t i = 0; i < inquiries.count; i++) {
        step.inquiry = inquiries.list[i];
        TRY(write_responses(&step, count));
    }
    return true;
}

int main(int argc, char **argv)
{
    WRITER(out);
    struct error err = {.message = "usage: crowd COUNT < FRAMES"};
    if (argc != 2 || !memory_init() || !run(strtoul(argv[1], NULL, 10), &out, &err)) {
        fprintf(stderr, "%s\n", err.message);
        return 2;
    }
    return fwrite(out.data, 1, out.size, stdout) != out.size || fflush(stdout) != 0;
}
