/* Any text is refused or holds the one encoding of its contents; and any contents come back after
 * what mail and PowerShell do. The first byte picks the options. */
#include <string.h>

#include "support/fuzzing.h"
#include "wire/armour.h"

/* False if there is no sound armour. */
static bool take_off(struct span text, bool wide, size_t step, struct writer *out)
{
    ARENA(arena);
    struct error err = {0};
    struct source raw = fuzz_trickle(&arena, text, step), narrow = armour_narrow(&arena, &raw);
    struct source *source = wide ? &narrow : &raw, contents = armour_contents(&arena, source);
    bool found;
    REQUIRE(armour_find(source, &found, &err));
    for (struct span next; found && source_peek(&contents, 1, &next, &err);) {
        if (!next.size)
            return true;
        write_bytes(out, next);
        source_skip(&contents, next.size);
    }
    if (found)
        fuzz_check_error(&err);
    return false;
}

static void put_on(struct writer *out, struct span bytes, size_t first_piece)
{
    struct armour_writer armour = {0};
    struct span piece = {0};
    read_bytes(&bytes, first_piece, &piece);
    armour_write(&armour, out, piece);
    armour_write(&armour, out, bytes);
    armour_finish(&armour, out);
}

/* The text without what the reader ignores. */
static struct span squeeze(struct arena *arena, struct span text)
{
    uint8_t *kept = arena_new(arena, text.size, 1);
    size_t size = 0;
    for (size_t i = 0; i < text.size; i++)
        if (!text.data[i] || !strchr(" \t\r\n>", text.data[i]))
            kept[size++] = text.data[i];
    return SPAN(kept, size);
}

static void check_one_encoding(struct span text, struct span contents)
{
    ARENA(arena);
    WRITER(again);
    put_on(&again, contents, 0);
    struct span given = squeeze(&arena, text), proper = squeeze(&arena, writer_span(&again));
    REQUIRE(memmem(given.data, given.size, proper.data, proper.size));
}

/* Quotes the text, wraps it at `width` with CRLF, and if `wide` saves it as UTF-16. */
static struct span mail(struct arena *arena, struct span text, size_t width, bool wide)
{
    uint8_t *mailed = arena_new(arena, text.size, 10);
    size_t size = 0, unit = wide ? 2 : 1;
    for (size_t i = 0; i < text.size; i++) {
        for (const char *added = i % width ? "" : "\r\n> "; *added; added++, size += unit)
            mailed[size] = (uint8_t)*added;
        mailed[size] = text.data[i];
        size += unit;
    }
    return SPAN(mailed, size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ARENA(arena);
    WRITER(contents);
    WRITER(text);
    struct span input = SPAN(data, size);
    unsigned options = fuzz_options(&input);
    bool wide = options & 1;
    size_t step = 1 + 3 * (options >> 2);
    fuzz_world();
    if (options & 2) {
        put_on(&text, input, step);
        REQUIRE(take_off(mail(&arena, writer_span(&text), step + 1, wide), wide, step, &contents));
        REQUIRE(span_equal_var(writer_span(&contents), input));
    } else if (take_off(input, wide, step, &contents) && !wide) {
        check_one_encoding(input, writer_span(&contents));
    }
    return 0;
}
