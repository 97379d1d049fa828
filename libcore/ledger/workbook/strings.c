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
    MAX_STRING_SIZE = 1024 * 1024,
    NEAR_SIZE = 8 * 1024 * 1024,
    FLUSH_SIZE = 256 * 1024,
    ESCAPE_SIZE = sizeof "_x000D_" - 1
};

void rich_text_see(struct rich_text *text, const char *name, bool opens)
{
    if (strcmp(name, "rPh") == 0)
        text->in_reading = opens;
    else if ((name[0] == 't' || name[0] == 'v') && !name[1])
        text->in_text = opens && !text->in_reading;
}

bool rich_text_add(struct rich_text *text, struct span piece, struct error *err)
{
    if (text->in_text)
        write_bytes(&text->bytes, piece);
    return text->bytes.size <= MAX_STRING_SIZE ||
           fail_privately(err, FAULT_TOO_LARGE,
                          "a cell is past the limit of 1 MiB; export the sheet without it");
}

struct span rich_text_finish(struct rich_text *text)
{
    char *start = (char *)writer_text(&text->bytes), *out = strstr(start, "_x");
    if (!out)
        return writer_span(&text->bytes);
    for (const char *in = out; *in;) {
        if (in[0] == '_' && in[1] == 'x' && strspn(in + 2, "0123456789ABCDEFabcdef") == 4 &&
            in[ESCAPE_SIZE - 1] == '_') {
            out += utf8proc_encode_char((int32_t)strtol(in + 2, NULL, 16), (uint8_t *)out);
            in += ESCAPE_SIZE;
        } else {
            *out++ = *in++;
        }
    }
    return SPAN(start, (size_t)(out - start));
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
    return rich_text_add(&((struct shared_strings *)context)->text, text, err);
}

static bool on_close(void *context, const char *name, struct error *err)
{
    struct shared_strings *strings = context;
    rich_text_see(&strings->text, name, false);
    if (strcmp(name, "si") != 0)
        return true;
    if (strings->ends.count == MAX_STRINGS)
        return fail_privately(err, FAULT_TOO_LARGE,
                              "the workbook has more than %d different texts; export it as CSV",
                              MAX_STRINGS);
    struct span text = rich_text_finish(&strings->text);
    strings->size += text.size;
    write_bytes(strings->size <= NEAR_SIZE ? &strings->near : &strings->waiting, text);
    *(uint32_t *)pile_add(&strings->ends) = (uint32_t)strings->size;
    strings->text.bytes.size = 0;
    return strings->waiting.size < FLUSH_SIZE || flush(strings, err);
}

bool shared_strings_read(struct shared_strings *strings, zip_t *archive, const char *part,
                         const char *folder, struct error *err)
{
    static const struct part_listener listener = {on_open, on_close, on_text};
    strings->folder = folder;
    strings->ends.item_size = sizeof(uint32_t);
    return part_read(archive, part, MAX_STRINGS_SIZE, &listener, strings, err) &&
           flush(strings, err);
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

bool shared_strings_get(const struct shared_strings *strings, uint64_t index, struct writer *out,
                        struct error *err)
{
    if (index >= strings->ends.count)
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
