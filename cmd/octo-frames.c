/* octo-frames: looking into streams, and cutting them down. */
#include "base/clock.h"
#include "cli/input.h"
#include "cli/stderr.h"
#include "frames/scripting.h"
#include "frames/select.h"
#include "frames/show.h"

typedef bool frame_printer(struct call *call, struct writer *out, const struct frame *frame,
                           const char *file, struct error *err);

static const char *home_path;
static struct home *revealing;

/* Prints each file's frames, repeats included, as far as the file is sound. */
static bool print_frames(struct call *call, frame_printer *print, struct error *err)
{
    size_t frames = 0;
    for (size_t i = 0; i == 0 || i < call->operand_count; i++) {
        STREAM(stream);
        WRITER(text);
        struct error damage;
        const char *file = call->operand_count > 1 ? call->operands[i] : NULL;
        stream.keep_repeats = true;
        bool whole =
            file ? input_read_file(file, &stream, &damage) : input_read(call, &stream, &damage);
        for (size_t j = 0; j < stream.count; j++, frames++)
            TRY(print(call, &text, stream.frames[j], file, err) &&
                output_drain(&call->output, &text, err));
        TRY(!frames || output_flush(&call->output, err));
        if (!whole) {
            *err = damage;
            return false;
        }
    }
    return frames || fail_publicly_for(err, FAULT_EMPTY);
}

static bool print_line(struct call *call, struct writer *out, const struct frame *frame,
                       const char *file, struct error *err)
{
    (void)err;
    show_frame_briefly(out, frame, file, call->json);
    return true;
}

static bool print_fields(struct call *call, struct writer *out, const struct frame *frame,
                         const char *file, struct error *err)
{
    if (!show_frame(out, frame, file, revealing, call->json, err)) {
        stderr_say("%s", err->message);
        cli_raise_status(call, fault_status(err->fault));
    }
    return !revealing || db_check(&revealing->db, err);
}

static bool run_list(struct call *call, struct error *err)
{
    return print_frames(call, print_line, err);
}

static bool run_show(struct call *call, struct error *err)
{
    HOME(home);
    if (home_path) {
        call->home_path = home_path;
        TRY(cli_open_home(call, ROLE_ANY, &home, err));
        call->output.secret = true;
        revealing = &home;
    }
    bool ok = print_frames(call, print_fields, err);
    revealing = NULL;
    return ok;
}

static bool run_status(struct call *call, struct error *err)
{
    STREAM(stream);
    WRITER(text);
    TRY(input_read(call, &stream, err));
    struct inquiries all = inquiries_of(&stream.arena, &stream);
    for (size_t i = 0; i < all.count; i++) {
        ARENA(arena);
        struct inquiry_status status = inquiry_status(&arena, &all.list[i], clock_now());
        show_inquiry_status(&text, &all.list[i].id, &status, call->json);
        TRY(output_drain(&call->output, &text, err));
    }
    return all.count ||
           (input_check_upstream(&stream, err) &&
            fail_privately(err, FAULT_MISSING,
                           "the input holds no inquiry; octo-frames list shows what it holds"));
}

static bool run_select(struct call *call, struct error *err)
{
    STREAM(stream);
    TRY(input_read(call, &stream, err));
    for (size_t i = 0; i < stream.count; i++)
        if (selection_takes(stream.frames[i]))
            TRY(output_write(&call->output, stream.frames[i]->bytes, err));
    input_relay_upstream(call, &stream);
    return true;
}

static const struct flag show_flags[] = {
    {"home", "DIR", "decrypt the frames that this home has the keys for", flag_text, &home_path,
     'H'},
    {0},
};

static const struct command commands[] = {
    {"list", "print one line for each frame", "octo-frames list bundle.octo",
     READS_FRAMES | WRITES_TEXT | PRINTS_JSON, .run = run_list},
    {"show", "print every field of every frame", "octo-frames show -H bank application.octo",
     READS_FRAMES | WRITES_TEXT | PRINTS_JSON, .flags = show_flags, .run = run_show},
    {"status", "say how far each inquiry has come, and whose turn it is",
     "octo-frames status opened.octo", READS_FRAMES | WRITES_TEXT | PRINTS_JSON, .run = run_status},
    {"select", "pass on only some frames, merge streams, or add or remove armour",
     "octo-frames select --for lender < opened.octo > for-lenders.octo",
     READS_FRAMES | WRITES_FRAMES, .flags = selection_flags, .run = run_select},
    {"id", "print the id of the inquiry that an application begins",
     "octo-frames id application.octo", READS_FRAMES | WRITES_TEXT, .run = run_id},
    {"awaited", "print each lender and inquiry for which a response is still needed",
     "octo-frames awaited opened.octo", READS_FRAMES | WRITES_TEXT, .run = run_awaited},
    {"expired", "print the id of each inquiry that has expired",
     "octo-frames expired --ago 30d opened.octo", READS_FRAMES | WRITES_TEXT,
     .flags = expired_flags, .run = run_expired},
    {"reasons", "print the reason of each refusal", "octo-frames reasons refused.octo",
     READS_FRAMES | WRITES_TEXT, .run = run_reasons},
    {"replies", "pass on a lender's responses, if they are all its own and were asked for",
     "octo-frames replies --from acme --to request.octo reply.octo > responses.octo",
     READS_FRAMES | WRITES_FRAMES, .flags = replies_flags, .run = run_replies},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-frames",
                                     "list, inspect and select the frames in a stream", commands};
    return cli_main(&tool, argc, argv);
}
