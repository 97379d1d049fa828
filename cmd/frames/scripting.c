/* octo-frames id, awaited, expired, reasons and replies. */
#include "frames/scripting.h"

#include "base/clock.h"
#include "base/text.h"
#include "cli/input.h"
#include "inquiry/carrying.h"
#include "inquiry/status.h"

static uint64_t grace;
static const char *lender, *request_path;

static void write_id(struct writer *out, const struct digest *id)
{
    write_hex(out, SPAN_OF(*id));
    write_format(out, "\n");
}

bool run_id(struct call *call, struct error *err)
{
    STREAM(stream);
    WRITER(line);
    struct digest id;
    TRY(input_read(call, &stream, err) && carrying_application(&stream, &id, err));
    write_id(&line, &id);
    return output_drain(&call->output, &line, err);
}

typedef void status_printer(struct writer *out, const struct digest *id,
                            const struct inquiry_status *status);

static bool print_each(struct call *call, status_printer *print, struct error *err)
{
    STREAM(stream);
    WRITER(text);
    TRY(input_read(call, &stream, err));
    struct inquiries all = inquiries_of(&stream.arena, &stream);
    for (size_t i = 0; i < all.count; i++) {
        ARENA(arena);
        struct inquiry_status status = inquiry_status(&arena, &all.list[i], clock_now());
        print(&text, &all.list[i].id, &status);
        TRY(output_drain(&call->output, &text, err));
    }
    return true;
}

static void print_awaited(struct writer *out, const struct digest *id,
                          const struct inquiry_status *status)
{
    for (size_t i = 0; status->awaits_responses && i < status->responded.total; i++)
        if (!status->responded.entries[i].covered) {
            write_format(out, "%s\t", status->responded.entries[i].name);
            write_id(out, id);
        }
}

bool run_awaited(struct call *call, struct error *err)
{
    return print_each(call, print_awaited, err);
}

static void print_expired(struct writer *out, const struct digest *id,
                          const struct inquiry_status *status)
{
    if (status->expires && status->expires < clock_now() &&
        clock_now() - status->expires > grace * SECOND)
        write_id(out, id);
}

bool run_expired(struct call *call, struct error *err)
{
    return print_each(call, print_expired, err);
}

bool run_reasons(struct call *call, struct error *err)
{
    STREAM(stream);
    WRITER(text);
    struct refusal_message refusal;
    TRY(input_read(call, &stream, err));
    for (size_t i = 0; i < stream.count; i++)
        if (frame_type(stream.frames[i]) == FRAME_REFUSAL) {
            TRY(message_read(stream.frames[i], NULL, MESSAGE(refusal, &refusal), err));
            write_escaped(&text, refusal.reason);
            write_format(&text, "\n");
        }
    return output_drain(&call->output, &text, err);
}

bool run_replies(struct call *call, struct error *err)
{
    STREAM(request);
    STREAM(reply);
    TRY(input_read_file(request_path, &request, err) && input_read(call, &reply, err));
    TRY(carrying_check_reply(&request, &reply, lender, err));
    for (size_t i = 0; i < reply.count; i++)
        if (layout_serves_as(frame_type(reply.frames[i]), FRAME_RESPONSE))
            TRY(output_write(&call->output, reply.frames[i]->bytes, err));
    return true;
}

const struct flag expired_flags[] = {
    {"ago", "AGE", "only those that expired at least this long ago, like 30d", flag_duration,
     &grace, .fallback = "0"},
    {0},
};

const struct flag replies_flags[] = {
    {"from", "NAME", "the lender that sent the input", flag_text, &lender, .required = true},
    {"to", "FILE", "the frames that it was sent", flag_text, &request_path, .required = true},
    {0},
};
