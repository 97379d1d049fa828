/* flood COUNT HOW [TYPE] < FRAMES: writes the frames COUNT times, with sound checksums.
 *
 *     copies      unchanged
 *     variants    each time with another end to the body
 *     inquiries   each time in another inquiry
 *     requests    in place of each, a new lender's request with a sound signature
 *
 * With TYPE, a number, each becomes a frame of that type with a body of eight bytes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "wire/message.h"
#include "wire/stream.h"

enum {
    TINY_BODY_SIZE = 8
};

static void write_request(struct writer *out, const struct frame *model, uint64_t round)
{
    static struct arena arena;
    static const struct identity *identity;
    identity = identity ? identity : identity_derive(&arena, &(struct key){{0}});
    struct request_message request = {.roles = ROLE_LENDER,
                                      .signing_key = identity->signing_key,
                                      .sealing_key = identity->sealing_key};
    snprintf(request.name, sizeof request.name, "lender%llu", (unsigned long long)round);
    message_write(
        out,
        &(struct envelope){&(struct consortium){.id = *frame_charter(model)}, .signer = identity},
        MESSAGE(request, &request));
}

static void write_frame(struct writer *out, const struct frame *model, const char *how,
                        const char *type, uint64_t round)
{
    struct digest inquiry = *frame_inquiry(model);
    struct span body = frame_body(model);
    if (type)
        body.size = TINY_BODY_SIZE;
    if (strcmp(how, "inquiries") == 0)
        store_uint(inquiry.bytes, 4, round);
    frame_write_header(out, type ? (enum frame_type)strtoul(type, NULL, 10) : frame_type(model),
                       frame_charter(model), &inquiry, body.size);
    write_bytes(out, body);
    if (strcmp(how, "variants") == 0)
        store_uint(out->data + out->size - 4, 4, round);
    frame_write_hash(out, 0);
}

int main(int argc, char **argv)
{
    STREAM(models);
    WRITER(out);
    struct error err = {.message = "usage: flood COUNT HOW [TYPE] < FRAMES"};
    struct source source = source_of_file(&models.arena, &(int){STDIN_FILENO});
    if (argc < 3 || !memory_init() || !stream_read(&models, &source, &err)) {
        fprintf(stderr, "flood: %s\n", err.message);
        return 1;
    }
    for (uint64_t round = strtoull(argv[1], NULL, 10); round > 0; round--)
        for (size_t i = 0; i < models.count; i++) {
            out.size = 0;
            if (strcmp(argv[2], "requests") == 0)
                write_request(&out, models.frames[i], round);
            else
                write_frame(&out, models.frames[i], argv[2], argv[3], round);
            if (fwrite(out.data, 1, out.size, stdout) != out.size)
                return 1;
        }
    return fflush(stdout) != 0;
}
