/* Finding a file's encoding, and turning its bytes into UTF-8. */
#include "ledger/rows/decoder.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/progress.h"

enum {
    RAW_SIZE = 256 * 1024,
    TEXT_SIZE = 4 * RAW_SIZE,
    SNIFF_SIZE = 4096
};

#define BYTES(literal)                                  \
    {                                                   \
        (const uint8_t *)(literal), sizeof(literal) - 1 \
    }

static const char markup[] = "an XML or HTML workbook, not CSV; open it and save it as .xlsx";

static const struct {
    struct span magic;
    const char *what;
} other_formats[] = {
    {BYTES("\xD0\xCF\x11\xE0"), "an old .xls workbook, or one with a password; open it and save it "
                                "as .xlsx, with no password"},
    {BYTES("<?xml"), markup},
    {BYTES("<html"), markup},
    {BYTES("<HTML"), markup},
    {BYTES("<!DOCTYPE"), markup},
    {BYTES("<table"), markup},
    {BYTES("\x1F\x8B"), "compressed with gzip, not CSV; pipe it through zcat"},
    {BYTES("%PDF-"), "a PDF, not CSV; export the data as CSV"},
};

static const struct encoding {
    struct span mark;
    const char *name;
    size_t unit;
} marked[] = {
    {BYTES("\xFF\xFE\0\0"), "UTF-32LE", 4}, {BYTES("\0\0\xFE\xFF"), "UTF-32BE", 4},
    {BYTES("\xFF\xFE"), "UTF-16LE", 2},     {BYTES("\xFE\xFF"), "UTF-16BE", 2},
    {BYTES("\xEF\xBB\xBF"), "UTF-8", 1},    {BYTES("\x84\x31\x95\x33"), "GB18030", 1},
};

static bool starts_with(struct span bytes, struct span prefix)
{
    struct span front;
    return read_bytes(&bytes, prefix.size, &front) && span_equal_var(front, prefix);
}

/* Keeps what is waiting, and reads until the buffer is full or the file ends. */
static bool refill(struct decoder *decoder, struct error *err)
{
    size_t size = decoder->waiting.size;
    memmove(decoder->raw, decoder->waiting.data, size);
    while (size < RAW_SIZE && !decoder->ended) {
        ssize_t got = descriptor_read(decoder->fd, decoder->raw + size, RAW_SIZE - size);
        if (got < 0)
            return fail_privately(err, errno == EISDIR ? FAULT_INPUT : FAULT_SYSTEM,
                                  "cannot be read: %s", strerror(errno));
        decoder->ended = got == 0;
        decoder->done += (size_t)got;
        size += (size_t)got;
    }
    decoder->waiting = SPAN(decoder->raw, size);
    progress_report(decoder->size ? "reading rows" : "bytes read", decoder->done, decoder->size);
    return true;
}

/* In UTF-16 every digit, delimiter and line end has a zero byte, always on the same side. */
static const char *guess_utf16(struct span bytes)
{
    size_t units = (bytes.size < SNIFF_SIZE ? bytes.size : SNIFF_SIZE) / 2, little = 0, big = 0;
    for (size_t i = 0; i < units; i++) {
        little += bytes.data[2 * i] && !bytes.data[2 * i + 1];
        big += !bytes.data[2 * i] && bytes.data[2 * i + 1];
    }
    if (little + big < 3 || little + big < units / 8)
        return NULL;
    return little > 4 * big ? "UTF-16LE" : big > 4 * little ? "UTF-16BE" : NULL;
}

static struct encoding find_encoding(struct span bytes, const char *given)
{
    for (size_t i = 0; i < COUNT_OF(marked); i++)
        if (starts_with(bytes, marked[i].mark))
            return marked[i];
    const char *utf16 = guess_utf16(bytes);
    if (utf16)
        return (struct encoding){.name = utf16, .unit = 2};
    return (struct encoding){.name = given ? given : "UTF-8", .unit = 1};
}

static bool start_conversion(struct decoder *decoder, const char *name, struct error *err)
{
    if (strcasecmp(name, "UTF-8") == 0)
        return true;
    decoder->text = arena_new(&decoder->arena, TEXT_SIZE, 1);
    /* To iconv, no name means the locale's, and a slash can ask it to drop characters. */
    if (*name && !strchr(name, '/')) {
        decoder->conversion = iconv_open("UTF-8", name);
        decoder->converts = (intptr_t)decoder->conversion != -1;
    }
    return decoder->converts ||
           fail_privately(err, FAULT_USAGE, "--encoding %s is unknown; `iconv -l` lists the names",
                          name);
}

bool decoder_open(struct decoder *decoder, int fd, const char *encoding, struct error *err)
{
    struct stat status;
    decoder->fd = fd;
    decoder->size = fstat(fd, &status) == 0 && S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
    decoder->raw = arena_new(&decoder->arena, RAW_SIZE, 1);

    decoder->waiting = SPAN(decoder->raw, 0);
    TRY(refill(decoder, err));

    decoder->is_archive = starts_with(decoder->waiting, (struct span)BYTES("PK\x03\x04"));
    if (decoder->is_archive)
        return true;

    struct span mark;
    struct encoding found = find_encoding(decoder->waiting, encoding);
    read_bytes(&decoder->waiting, found.mark.size, &mark);
    for (size_t i = 0; i < COUNT_OF(other_formats); i++)
        if (starts_with(decoder->waiting, other_formats[i].magic))
            return fail_privately(err, FAULT_INPUT, "this is %s", other_formats[i].what);
    decoder->unit = found.unit;
    return start_conversion(decoder, found.name, err);
}

void decoder_close(struct decoder *decoder)
{
    if (decoder->converts)
        iconv_close(decoder->conversion);
    arena_release(&decoder->arena);
}

static struct span convert(struct decoder *decoder)
{
    static const char replacement[] = "\uFFFD";
    char *in = (char *)decoder->waiting.data, *out = (char *)decoder->text;
    size_t left = decoder->waiting.size, room = TEXT_SIZE;
    while (iconv(decoder->conversion, &in, &left, &out, &room) == (size_t)-1) {
        bool continues_in_next_piece = errno == EINVAL && !decoder->ended;
        if (errno == E2BIG || continues_in_next_piece || room < strlen(replacement))
            break;
        size_t skipped = left < decoder->unit ? left : decoder->unit;
        in += skipped;
        left -= skipped;
        out = mempcpy(out, replacement, strlen(replacement));
        room -= strlen(replacement);
    }
    /* Some code pages hold a letter back, in case an accent follows. */
    if (decoder->ended && left == 0)
        iconv(decoder->conversion, NULL, NULL, &out, &room);
    decoder->waiting = SPAN(in, left);
    return SPAN(decoder->text, TEXT_SIZE - room);
}

bool decoder_next(struct decoder *decoder, struct span *piece, struct error *err)
{
    do {
        TRY(refill(decoder, err));
        if (decoder->converts)
            *piece = convert(decoder);
        else
            read_bytes(&decoder->waiting, decoder->waiting.size, piece);
    } while (piece->size == 0 && !decoder->ended);
    return true;
}
