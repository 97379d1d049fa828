/* Reading and keeping shared strings. */
#include "ledger/workbook/strings.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <utf8proc.h>

#include "base/descriptor.h"
#include "base/scratch.h"

enum {
    MAX_STRINGS = 16 * 1024 * 1024,
    MAX_TOTAL_SIZE = 1024 * MIB,
    NEAR_SIZE = 8 * MIB,
    FLUSH_SIZE = 256 * 1024,
    ESCAPE_SIZE = sizeof "_x000D_" - 1
};

/* The UTF-16 unit that the text starts by escaping, or -1. */
static int32_t escaped_unit(const char *text)
{
    char *end;
    if (text[0] != '_' || text[1] != 'x' || strspn(text + 2, "0123456789ABCDEFabcdef") != 4)
        return -1;
    int32_t unit = (int32_t)strtol(text + 2, &end, 16);
    return *end == '_' ? unit : -1;
}

void string_unescape(struct writer *text, size_t start)
{
    char *out = strchr(writer_text(text) + start, '_');
    if (!out)
        return;
    for (const char *in = out; *in;) {
        int32_t c = escaped_unit(in);
        if (c < 0) {
            *out++ = *in++;
            continue;
        }
        int32_t low = escaped_unit(in += ESCAPE_SIZE);
        if (c >= 0xD800 && c < 0xDC00 && low >= 0xDC00 && low < 0xE000) {
            c = 0x10000 + ((c - 0xD800) << 10) + (low - 0xDC00);
            in += ESCAPE_SIZE;
        }
        out += utf8proc_encode_char(utf8proc_codepoint_valid(c) ? c : 0xFFFD, (uint8_t *)out);
    }
    text->size = (size_t)((uint8_t *)out - text->data);
}

bool string_add(struct writer *text, struct span piece, struct error *err)
{
    write_bytes(text, piece);
    return text->size <= MIB || workbook_too_large("1 MiB in a cell", err);
}

void rich_text_see(struct rich_text *text, const char *name, bool opens)
{
    if (is_name(name, "rPh")) {
        text->in_reading = opens;
    } else if (is_name(name, "t")) {
        if (text->in_text && text->run < text->bytes.size)
            string_unescape(&text->bytes, text->run);
        text->run = text->bytes.size;
        text->in_text = opens && !text->in_reading;
    }
}

static bool flush(struct shared_strings *strings, struct error *err)
{
    if (!strings->waiting.size)
        return true;
    if (!strings->spilled)
        strings->spilled = (strings->fd = scratch_open(strings->folder)) >= 0;
    if (!strings->spilled || !descriptor_write(strings->fd, writer_span(&strings->waiting)))
        return scratch_failed(strings->folder, errno, err);
    strings->waiting.size = 0;
    return true;
}

static bool on_open(void *context, const char *name, const char **attributes, struct error *err)
{
    (void)attributes, (void)err;
    rich_text_see(&((struct shared_strings *)context)->text, name, true);
    return true;
}

static bool on_text(void *context, struct span text, struct error *err)
{
    struct rich_text *string = &((struct shared_strings *)context)->text;
    return !string->in_text || string_add(&string->bytes, text, err);
}

static bool on_close(void *context, const char *name, struct error *err)
{
    struct shared_strings *strings = context;
    rich_text_see(&strings->text, name, false);
    if (!is_name(name, "si"))
        return true;
    TRY((strings->ends.count < MAX_STRINGS && strings->size < MAX_TOTAL_SIZE) ||
        workbook_too_large("2^24 different texts, or 1 GiB of them", err));
    struct span text = writer_span(&strings->text.bytes);
    strings->size += text.size;
    write_bytes(strings->size <= NEAR_SIZE ? &strings->near : &strings->waiting, text);
    *(uint32_t *)pile_add(&strings->ends) = (uint32_t)strings->size;
    strings->text.bytes.size = 0;
    return strings->waiting.size < FLUSH_SIZE || flush(strings, err);
}

bool shared_strings_read(struct shared_strings *strings, struct part *part, struct error *err)
{
    static const struct part_listener listener = {on_open, on_close, on_text};
    strings->ends.item_size = sizeof(uint32_t);
    return part_read(part, &listener, strings, err) && flush(strings, err);
}

void shared_strings_release(struct shared_strings *strings)
{
    pile_release(&strings->ends);
    writer_release(&strings->near);
    writer_release(&strings->waiting);
    writer_release(&strings->text.bytes);
    if (strings->spilled)
        close(strings->fd);
}

bool shared_strings_get(const struct shared_strings *strings, const char *number,
                        struct writer *out, struct error *err)
{
    char *end;
    uint64_t index = strtoull(number, &end, 10);
    if (*end || index >= strings->ends.count)
        return workbook_damaged("a cell names a text that it lacks", err);
    size_t start = index ? *(uint32_t *)pile_at(&strings->ends, index - 1) : 0;
    size_t size = *(uint32_t *)pile_at(&strings->ends, index) - start;
    if (!size)
        return true;
    if (start < strings->near.size) {
        write_bytes(out, SPAN(strings->near.data + start, size));
        return true;
    }
    return pread(strings->fd, write_space(out, size), size, (off_t)(start - strings->near.size)) ==
               (ssize_t)size ||
           scratch_failed(strings->folder, errno, err);
}
