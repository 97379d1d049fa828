/* What octo-frames list, show and status print. */
#include "frames/show.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "base/text.h"
#include "cli/show/json.h"
#include "cli/stderr.h"
#include "inquiry/reveal.h"

/* Where fields are written, and how the address of their bytes becomes an offset. */
struct display {
    struct writer *out;
    bool json;
    const uint8_t *base;
    uint64_t base_offset;
    const char *sign; /* "+" inside a plaintext */
};

static void write_item(const struct display *display, enum field_kind kind, struct span item)
{
    struct writer *out = display->out;
    bool number = kind == FIELD_NUMBER || kind == FIELD_FLAGS || kind == FIELD_TIME;
    if (number) {
        write_format(out, "%" PRIu64, load_uint(item.data, item.size));
        if (kind == FIELD_TIME && !display->json)
            write_format(out, " (%s)", clock_format(load_uint(item.data, item.size)).text);
    } else if (kind == FIELD_TEXT || kind == FIELD_WORDS) {
        item.size = strnlen((const char *)item.data, item.size);
        (display->json ? write_json_string : write_escaped)(out, item);
    } else {
        write_format(out, "%s", display->json ? "\"" : "");
        write_hex(out, item);
        write_format(out, "%s", display->json ? "\"" : "");
    }
}

static uint64_t offset_of(const struct display *display, struct span bytes)
{
    return display->base_offset + (uint64_t)(bytes.data - display->base);
}

static void begin_line(const struct display *display, struct span bytes, const char *name)
{
    WRITER(offset);
    write_format(&offset, "%s%" PRIu64, display->sign, offset_of(display, bytes));
    write_format(display->out, "%10s %8zu  %-22s ", writer_text(&offset), bytes.size, name);
}

static void show_value(const struct display *display, const struct field_value *value)
{
    struct writer *out = display->out;
    const struct field *field = value->field;
    bool list = value->width > 1 && (value->count != 1 || field->at_most || field->count.measure);
    if (display->json) {
        json_open(out, NULL, '{');
        json_text(out, "name", field->name);
        json_number(out, "offset", offset_of(display, value->bytes));
        json_number(out, "length", value->bytes.size);
        if (list)
            json_number(out, "width", value->width);
        write_format(out, ",\"value\":%s", list ? "[" : "");
    } else {
        begin_line(display, value->bytes, field->name);
        if (list)
            write_format(out, "%zu of %zu bytes", value->count, value->width);
    }
    if (!list)
        write_item(display, field->kind, value->bytes);
    for (size_t i = 0; list && i < value->count; i++) {
        struct span item = span_item(value->bytes, i, value->width);
        WRITER(name);
        write_format(&name, "  [%zu]", i);
        write_format(out, "%s", !display->json ? "\n" : i ? "," : "");
        if (!display->json)
            begin_line(display, item, writer_text(&name));
        write_item(display, field->kind, item);
    }
    write_format(out, "%s", !display->json ? "\n" : list ? "]}" : "}");
}

static void show_part(const struct display *display, const char *name, enum field_kind kind,
                      struct span bytes)
{
    if (bytes.size)
        show_value(display, &(struct field_value){&(struct field){name, .kind = kind}, bytes, 1,
                                                  bytes.size});
}

static void show_header(const struct display *display, const struct frame *frame)
{
    static const struct {
        const char *name;
        size_t size;
        enum field_kind kind;
    } parts[] = {{"magic", FRAME_MAGIC_SIZE, FIELD_OBJECT},
                 {"version", 2, FIELD_NUMBER},
                 {"type", 2, FIELD_NUMBER},
                 {"length", 4, FIELD_NUMBER},
                 {"charter", DIGEST_SIZE, FIELD_OBJECT},
                 {"inquiry", DIGEST_SIZE, FIELD_OBJECT}};
    struct span rest = frame->bytes, part;
    for (size_t i = 0; i < COUNT_OF(parts) && read_bytes(&rest, parts[i].size, &part); i++)
        show_part(display, parts[i].name, parts[i].kind, part);
}

static void json_summary(struct writer *out, const struct frame *frame, const char *file)
{
    json_open(out, NULL, '{');
    json_text(out, "type", message_name(frame_type(frame)));
    json_number(out, "offset", frame->offset);
    json_number(out, "length", frame->bytes.size);
    json_number(out, "type_number", frame_type(frame));
    if (!digest_is_zero(frame_inquiry(frame)))
        json_hex(out, "inquiry", SPAN_OF(*frame_inquiry(frame)));
    json_hex(out, "hash", SPAN_OF(*frame_hash(frame)));
    if (file)
        json_text(out, "file", file);
}

void show_frame_briefly(struct writer *out, const struct frame *frame, const char *file, bool json)
{
    if (json) {
        json_summary(out, frame, file);
        json_end(out);
        return;
    }
    write_format(out, "%-18s  inquiry %-12s  offset %-9" PRIu64 " length %zu",
                 message_name(frame_type(frame)),
                 digest_is_zero(frame_inquiry(frame)) ? "-" : short_id(frame_inquiry(frame)).text,
                 frame->offset, frame->bytes.size);
    if (file) {
        write_format(out, "  in ");
        write_escaped(out, span_of_text(file));
    }
    write_format(out, "\n");
}

static void show_opened(struct writer *out, const struct frame *frame, struct home *home,
                        struct message_parts *parts, bool json)
{
    ARENA(arena);
    struct span plaintext;
    if (!reveal(&arena, home, frame, parts, &plaintext))
        return;
    struct display display = {out, json, plaintext.data, 0, "+"};
    if (json)
        json_open(out, "opened", '[');
    else
        write_format(out, "  decrypted:\n");
    for (size_t i = 0; i < parts->count; i++)
        show_value(&display, &parts->values[i]);
    if (json)
        json_close(out, ']');
}

bool show_frame(struct writer *out, const struct frame *frame, const char *file, struct home *home,
                bool json, struct error *err)
{
    struct display display = {out, json, frame->bytes.data, frame->offset, ""};
    struct message_parts parts = {0};
    bool known = layout_of(frame_type(frame));
    bool fits = known && message_split(frame, NULL, &parts, err);
    if (json) {
        json_summary(out, frame, file);
        json_open(out, "fields", '[');
    } else {
        show_frame_briefly(out, frame, file, false);
    }
    show_header(&display, frame);
    for (size_t i = 0; i < parts.count; i++)
        show_value(&display, &parts.values[i]);
    if (fits) {
        show_part(&display, "cover", FIELD_OBJECT, parts.cover);
        show_part(&display, "signature", FIELD_OBJECT, parts.signature);
    } else {
        show_part(&display, "body", FIELD_OBJECT, frame_body(frame));
    }
    show_part(&display, "hash", FIELD_OBJECT, SPAN_OF(*frame_hash(frame)));
    if (json)
        json_close(out, ']');
    if (fits && home && parts.cover.size)
        show_opened(out, frame, home, &parts, json);
    write_format(out, "%s", json ? "}\n" : "\n");
    if (known && !fits)
        error_prefix(err, "at byte %" PRIu64, frame->offset);
    return fits || !known;
}

void show_inquiry_status(struct writer *out, const struct digest *inquiry,
                         const struct inquiry_status *status, bool json)
{
    const struct roster *roster = &status->responded;
    if (!json) {
        write_format(out, "%s  %-10s", short_id(inquiry).text, status->stage);
        if (status->command)
            write_format(out, "  next, the %s: %s", status->turn, status->command);
        if (roster->covered < roster->total)
            write_format(out, "\n  no response here from %s", roster_missing(roster).text);
        if (status->reason) {
            write_format(out, "\n  ");
            write_escaped(out, span_of_text(status->reason));
        }
        write_format(out, "\n");
        return;
    }
    json_open(out, NULL, '{');
    json_hex(out, "inquiry", SPAN_OF(*inquiry));
    json_text(out, "stage", status->stage);
    json_text(out, "turn", status->turn);
    json_bool(out, "live", status->live);
    if (status->command)
        json_text(out, "next", status->command);
    if (status->expires)
        json_text(out, "expires", clock_format(status->expires).text);
    json_open(out, "missing", '[');
    for (size_t i = 0; i < roster->total; i++)
        if (!roster->entries[i].covered)
            json_text(out, NULL, roster->entries[i].name);
    json_close(out, ']');
    if (status->reason)
        json_text(out, "reason", status->reason);
    json_end(out);
}
