/* Turning frames into ASCII armour, and back. */
#include "wire/armour.h"

#include <sodium.h>
#include <string.h>

#include "wire/frame.h"

enum {
    MARKER_ROOM = 128 /* with what mail has put into it */
};

static const char opening[] = "-----BEGIN OCTOPUS FRAMES-----";
static const char closing[] = "-----END OCTOPUS FRAMES-----";

static void write_line(struct armour_writer *armour, struct writer *out)
{
    size_t size = sodium_base64_ENCODED_LEN(armour->held_size, sodium_base64_VARIANT_ORIGINAL);
    char *line = (char *)write_space(out, size);
    sodium_bin2base64(line, size, armour->held, armour->held_size, sodium_base64_VARIANT_ORIGINAL);
    line[size - 1] = '\n';
    armour->held_size = 0;
}

void armour_write(struct armour_writer *armour, struct writer *out, struct span bytes)
{
    if (!armour->begun)
        write_format(out, "%s\n", opening);
    armour->begun = true;
    for (size_t i = 0; i < bytes.size; i++) {
        armour->held[armour->held_size++] = bytes.data[i];
        if (armour->held_size == ARMOUR_LINE_BYTES)
            write_line(armour, out);
    }
}

void armour_finish(struct armour_writer *armour, struct writer *out)
{
    if (armour->held_size)
        write_line(armour, out);
    if (armour->begun)
        write_format(out, "%s\n", closing);
    sodium_memzero(armour, sizeof *armour);
}

static bool ignored(uint8_t c)
{
    return c == ' ' || c == '\n' || c == '\r' || c == '\t' || c == '>';
}

/* Takes `marker` if it comes next. More than its room may be waiting, but what is accepted must not
 * depend on how a pipe cut the text up. */
static bool take_marker(struct source *text, const char *marker, bool *taken, struct error *err)
{
    struct span next;
    size_t at = 0;
    TRY(source_peek(text, MARKER_ROOM, &next, err));
    if (next.size > MARKER_ROOM)
        next.size = MARKER_ROOM;
    for (; *marker; marker++) {
        if (*marker == ' ')
            continue;
        while (at < next.size && ignored(next.data[at]))
            at++;
        if (at == next.size || next.data[at++] != (uint8_t)*marker)
            break;
    }
    *taken = !*marker;
    source_skip(text, *taken ? at : 0);
    return true;
}

bool armour_find(struct source *text, bool *found, struct error *err)
{
    *found = false;
    for (size_t passed = 0;; passed++) {
        struct span next;
        TRY(source_peek(text, FRAME_MAGIC_SIZE, &next, err));
        if (!next.size || !next.data[0] ||
            (next.size >= FRAME_MAGIC_SIZE && !memcmp(next.data, FRAME_MAGIC, FRAME_MAGIC_SIZE)))
            break;
        if (next.data[0] == '-')
            TRY(take_marker(text, opening, found, err));
        if (*found || passed == MAX_ARMOUR_FILLER)
            break;
        source_skip(text, 1);
    }
    return true;
}

struct contents {
    struct source *text;
    bool padded, closed;
    char digits[4096];
};

/* Collects base64 digits until the buffer is full or the closing marker has been taken. */
static bool collect_digits(struct contents *armour, size_t *count, struct error *err)
{
    size_t filler = 0;
    for (*count = 0; *count < sizeof armour->digits && !armour->closed;) {
        struct span next;
        TRY(source_peek(armour->text, 1, &next, err));
        if (!next.size)
            return fail_privately(err, FAULT_DAMAGED,
                                  "the armour is cut short: it lacks the line %s; copy all of it",
                                  closing);
        uint8_t c = next.data[0];
        if (c == '-')
            TRY(take_marker(armour->text, closing, &armour->closed, err));
        if (armour->closed)
            break;
        source_skip(armour->text, 1);
        filler = ignored(c) ? filler + 1 : 0;
        if (filler > MAX_ARMOUR_FILLER)
            return fail_privately(
                err, FAULT_TOO_LARGE,
                "the armour holds over 1 MiB of white space in a row; copy it again");
        if (!filler)
            armour->digits[(*count)++] = (char)c;
    }
    return true;
}

static bool fill_from_armour(void *origin, uint8_t *to, size_t room, size_t *got, struct error *err)
{
    struct contents *armour = origin;
    size_t count;
    TRY(collect_digits(armour, &count, err));
    /* libsodium 1.0.18 reads any byte above 127 as a digit, so those are refused here. */
    unsigned high = 0;
    for (size_t i = 0; i < count; i++)
        high |= (uint8_t)armour->digits[i] & 0x80U;
    if (high || (count && armour->padded) ||
        sodium_base642bin(to, room, armour->digits, count, NULL, got, NULL,
                          sodium_base64_VARIANT_ORIGINAL) != 0)
        return fail_privately(
            err, FAULT_DAMAGED,
            "the armour is damaged: it is not base64; send it again, as an attachment");
    armour->padded = *got % 3 != 0;
    return true;
}

struct source armour_contents(struct arena *arena, struct source *text)
{
    struct contents *armour = arena_new(arena, 1, sizeof *armour);
    armour->text = text;
    return source_new(arena, fill_from_armour, armour);
}

static bool fill_from_utf16(void *origin, uint8_t *to, size_t room, size_t *got, struct error *err)
{
    struct source *wide = origin;
    struct span next;
    TRY(source_peek(wide, 2, &next, err));
    *got = next.size / 2 < room ? next.size / 2 : room;
    for (size_t i = 0; i < *got; i++)
        to[i] = next.data[2 * i + 1] || next.data[2 * i] > 127 ? '?' : next.data[2 * i];
    source_skip(wide, 2 * *got);
    return true;
}

struct source armour_narrow(struct arena *arena, struct source *text)
{
    return source_new(arena, fill_from_utf16, text);
}
