/* The set-up and the checks that the libFuzzer targets share. */
#include "support/fuzzing.h"

#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/clock.h"
#include "wire/message.h"

_Noreturn void fuzz_fail(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: ERROR: not true: %s\n", file, line, condition);
    abort();
}

const struct fuzz_world *fuzz_world(void)
{
    static struct fuzz_world world;
    static struct arena arena;
    static struct writer out;
    static const uint8_t ring[1024 / 8];
    if (world.identity)
        return &world;
    REQUIRE(memory_init());
    world.identity = identity_derive(&arena, &(struct key){{1}});

    struct charter_message terms = {.name = "fuzz",
                                    .signing_key = world.identity->signing_key,
                                    .sealing_key = world.identity->sealing_key,
                                    .bits = 8 * sizeof ring,
                                    .dimensions = 2,
                                    .sides = {2, 2},
                                    .replace = 1,
                                    .epsilon = 1000 * EPSILON_UNIT,
                                    .delta = DELTA_UNIT / 10000,
                                    .repeats = 100,
                                    .currency = "USD",
                                    .lifetime = DAY / SECOND,
                                    .ring = {SPAN_OF(ring), SPAN_OF(ring), SPAN_OF(ring)}};
    struct error err;
    REQUIRE(charter_settle(&terms, &err));
    message_write(&out, &(struct envelope){.signer = world.identity}, MESSAGE(charter, &terms));
    REQUIRE(consortium_load(&world.consortium, &(struct frame){writer_span(&out)}, &err));
    return &world;
}

unsigned fuzz_options(struct span *input)
{
    uint64_t options = 0;
    read_uint(input, 1, &options);
    return (unsigned)options;
}

struct span fuzz_repair(struct arena *arena, struct span frames)
{
    WRITER(out);
    struct span piece;
    while (frames.size >= FRAME_OVERHEAD &&
           read_bytes(&frames, FRAME_OVERHEAD + frame_body_size(&(struct frame){frames}), &piece)) {
        size_t start = out.size;
        write_bytes(&out, SPAN(piece.data, piece.size - DIGEST_SIZE));
        frame_write_hash(&out, start);
    }
    write_bytes(&out, frames);
    return span_copy(arena, writer_span(&out));
}

struct frame fuzz_frame(struct writer *out, enum frame_type type, const struct digest *charter,
                        struct span content)
{
    size_t start = out->size, signature = layout_of(type)->has_signature ? SIGNATURE_SIZE : 0;
    frame_write_header(out, type, charter, &(struct digest){{0}}, content.size + signature);
    write_bytes(out, content);
    if (signature) {
        struct digest digest;
        HASH(&digest, "signature", SPAN(out->data + start, out->size - start));
        crypto_sign_detached(write_space(out, signature), NULL, digest.bytes, DIGEST_SIZE,
                             fuzz_world()->identity->signing_secret);
    }
    frame_write_hash(out, start);
    return (struct frame){SPAN(out->data + start, out->size - start)};
}

struct trickle {
    struct span rest;
    size_t step;
};

static bool drip(void *origin, uint8_t *to, size_t room, size_t *got, struct error *err)
{
    struct trickle *trickle = origin;
    struct span piece;
    *got = trickle->step < room ? trickle->step : room;
    *got = trickle->rest.size < *got ? trickle->rest.size : *got;
    if (*got && read_bytes(&trickle->rest, *got, &piece))
        memcpy(to, piece.data, piece.size);
    return true;
}

struct source fuzz_trickle(struct arena *arena, struct span bytes, size_t step)
{
    struct trickle trickle = {bytes, step};
    return source_new(arena, drip, arena_copy(arena, SPAN_OF(trickle)));
}

void fuzz_check_error(const struct error *err)
{
    enum status status = fault_status(err->fault);
    REQUIRE(status == STATUS_USAGE || status == STATUS_REJECTED || status == STATUS_UNREADABLE);
    REQUIRE(err->message[0]);
}

static bool steers(utf8proc_int32_t character)
{
    const utf8proc_property_t *property = utf8proc_get_property(character);
    switch (property->bidi_class) {
    case UTF8PROC_BIDI_CLASS_LRE:
    case UTF8PROC_BIDI_CLASS_LRO:
    case UTF8PROC_BIDI_CLASS_RLE:
    case UTF8PROC_BIDI_CLASS_RLO:
    case UTF8PROC_BIDI_CLASS_PDF:
    case UTF8PROC_BIDI_CLASS_LRI:
    case UTF8PROC_BIDI_CLASS_RLI:
    case UTF8PROC_BIDI_CLASS_FSI:
    case UTF8PROC_BIDI_CLASS_PDI:
        return true;
    default:
        return property->category == UTF8PROC_CATEGORY_CC ||
               property->category == UTF8PROC_CATEGORY_ZL ||
               property->category == UTF8PROC_CATEGORY_ZP;
    }
}

/* Coverage of the judge would only slow the fuzzer, and lead it astray. */
#ifdef __clang__
__attribute__((no_sanitize("coverage")))
#endif
void fuzz_check_text(struct span text, bool line_feeds)
{
    for (size_t at = 0; at < text.size; at++) {
        utf8proc_int32_t character = text.data[at];
        if ((character >= ' ' && character <= '~') || (line_feeds && character == '\n'))
            continue;
        utf8proc_ssize_t length =
            utf8proc_iterate(text.data + at, (utf8proc_ssize_t)(text.size - at), &character);
        REQUIRE(length > 0 && !steers(character));
        at += (size_t)length - 1;
    }
}

/* `*statement` is kept from one call to the next. */
static bool sqlite_says(sqlite3_stmt **statement, const char *sql, struct span a, struct span b)
{
    static sqlite3 *db;
    REQUIRE(db || sqlite3_open(":memory:", &db) == SQLITE_OK);
    REQUIRE(*statement || sqlite3_prepare_v2(db, sql, -1, statement, NULL) == SQLITE_OK);
    sqlite3_bind_text(*statement, 1, (const char *)a.data, (int)a.size, SQLITE_STATIC);
    sqlite3_bind_text(*statement, 2, b.size ? (const char *)b.data : "", (int)b.size,
                      SQLITE_STATIC);
    bool yes = sqlite3_step(*statement) == SQLITE_ROW && sqlite3_column_int(*statement, 0);
    sqlite3_reset(*statement);
    return yes;
}

void fuzz_check_json(struct span lines)
{
    static sqlite3_stmt *statement;
    fuzz_check_text(lines, true);
    for (struct span line; lines.size;) {
        const uint8_t *end = memchr(lines.data, '\n', lines.size);
        REQUIRE(end && read_bytes(&lines, (size_t)(end + 1 - lines.data), &line));
        REQUIRE(sqlite_says(&statement, "SELECT json_valid(?1), ?2", line, SPAN("", 0)));
    }
}

bool fuzz_json_equals(struct span string, struct span bytes)
{
    static sqlite3_stmt *statement;
    return sqlite_says(&statement, "SELECT json_extract(?1, '$') = ?2", string, bytes);
}
