/* Each check on the bytes of a stream, a frame, a message and a charter, met on its own. */
#include "support/tampering.h"

#include "wire/armour.h"

static struct recording charter;
static const struct consortium *const ours = &parties.homes[EX].consortium;
static struct error *const err = &parties.failure;

static int setup(void **state)
{
    return parties_setup(state) || parties_run("charter") || parties_record(&charter, "");
}

#define BYTES(text) SPAN(text, sizeof(text) - 1)

static bool splits(struct field field, const size_t *measures, struct span bytes)
{
    struct field_value values[MAX_FIELDS];
    size_t count;
    return fields_split((struct fields){&field, 1}, measures, &bytes, values, &count);
}

static void fields_must_fit(void **state)
{
    const size_t measures[MEASURES] = {[MEASURE_QUERY] = 2, [MEASURE_RESIDUE] = 1};
    struct field column = {"c", 0, {MEASURE_QUERY}, {MEASURE_RESIDUE}, FIELD_COLUMN};
    assert_true(splits(column, measures, BYTES("\0\0\0\2\0\0\0\1ab")));
    assert_false(splits(column, measures, BYTES("ab")));
    assert_false(splits(column, measures, BYTES("\0\0\0\2ab")));
    assert_false(splits(column, measures, BYTES("\0\0\0\2\0\0\0\1a")));
    assert_false(splits(column, measures, BYTES("\0\0\0\1\0\0\0\1ab")));
    assert_false(splits(column, measures, BYTES("\0\0\0\2\0\0\0\2abcd")));
    assert_true(splits(column, NULL, BYTES("\0\0\0\1\0\0\0\3abc")));
    assert_false(splits(column, NULL, BYTES("\0\0\0\1\0\0\0\0")));
    column.at_most = true;
    assert_true(splits(column, measures, BYTES("\0\0\0\1\0\0\0\1a")));
    assert_false(splits(column, measures, BYTES("\0\0\0\3\0\0\0\1abc")));

    struct field text = {"t", 0, {.fixed = 1}, {.fixed = 3}, FIELD_TEXT};
    assert_true(splits(text, NULL, BYTES("a\0\0")));
    assert_false(splits(text, NULL, BYTES("a\0b")));
}

static struct span frame_of(enum frame_type type, struct span body)
{
    WRITER(out);
    frame_write_header(&out, type, &ours->id, &(struct digest){{0}}, body.size);
    write_bytes(&out, body);
    frame_write_hash(&out, 0);
    return span_copy(&parties.scratch, writer_span(&out));
}

/* A frame with one bit flipped, and perhaps its checksum mended. */
static struct span flipped(struct span frame, size_t at, bool mended)
{
    WRITER(out);
    write_bytes(&out, SPAN(frame.data, frame.size - (mended ? DIGEST_SIZE : 0)));
    out.data[at] ^= 2;
    if (mended)
        frame_write_hash(&out, 0);
    return span_copy(&parties.scratch, writer_span(&out));
}

static bool takes(struct span bytes)
{
    return frame_take(&bytes, &(struct frame){0});
}

static void a_frame_must_be_whole(void **state)
{
    struct span frame = frame_of(99, BYTES("body"));
    assert_true(takes(frame));
    assert_false(takes(SPAN(NULL, 0)));
    assert_false(takes(SPAN(frame.data, frame.size - 1)));
    assert_false(takes(flipped(frame, 1, true)));
    assert_false(takes(flipped(frame, 9, true)));
    assert_false(takes(flipped(frame, 15, true)));
    assert_false(takes(flipped(frame, 80, false)));
}

static bool reads_after(struct span bytes, uint64_t frames_read, uint64_t bytes_read)
{
    STREAM(stream);
    stream.frames_read = frames_read;
    stream.bytes_read = bytes_read;
    return stream_read_bytes(&stream, bytes, err);
}

static bool reads(struct span bytes)
{
    return reads_after(bytes, 0, 0);
}

static struct span armoured(struct span bytes, struct span after)
{
    WRITER(out);
    struct armour_writer armour = {0};
    armour_write(&armour, &out, bytes);
    armour_finish(&armour, &out);
    write_bytes(&out, after);
    return span_copy(&parties.scratch, writer_span(&out));
}

static void a_stream_must_be_frames(void **state)
{
    struct span frame = frame_of(FRAME_KIT, BYTES("body")), nothing = BYTES("");
    assert_true(reads(frame));
    FAILS_WITH(DAMAGED, "not a stream", reads(BYTES("text")));
    FAILS_WITH(DAMAGED, "first bytes", reads(SPAN(frame.data, 7)));
    FAILS_WITH(DAMAGED, "line endings", reads(flipped(frame, 4, true)));
    FAILS_WITH(DAMAGED, "cut short at byte 9", reads(SPAN(frame.data, 9)));
    FAILS_WITH(DAMAGED, "cut short", reads(SPAN(frame.data, frame.size - 1)));
    FAILS_WITH(DAMAGED, "checksum", reads(flipped(frame, 80, false)));
    FAILS_WITH(VERSION, "version 3", reads(flipped(frame, 9, true)));
    FAILS_WITH(TOO_LARGE, "claims", reads(flipped(frame, 14, true)));
    assert_true(reads_after(frame, MAX_STREAM_FRAMES - 1, MAX_STREAM_SIZE - frame.size));
    FAILS_WITH(TOO_LARGE, "in parts", reads_after(frame, MAX_STREAM_FRAMES, 0));
    FAILS_WITH(TOO_LARGE, "in parts", reads_after(frame, 0, MAX_STREAM_SIZE - frame.size + 1));

    assert_true(reads(armoured(frame, BYTES("Regards"))));
    FAILS_WITH(DAMAGED, "no frame begins", reads(armoured(frame, BYTES("Regards\0"))));
    FAILS_WITH(DAMAGED, "checksum", reads(armoured(flipped(frame, 80, false), nothing)));
    FAILS_WITH(EMPTY, "holds nothing", reads(armoured(nothing, nothing)));
}

static void a_message_must_fit_its_type(void **state)
{
    static const uint8_t zeros[200];
    struct kit_message kit;
    struct card_message card;
    struct grant_message grant;
#define READS(name, type, size)                                                                    \
    message_read(&(struct frame){frame_of(type, SPAN(zeros, size))}, ours, MESSAGE(name, &(name)), \
                 err)
    assert_true(READS(kit, FRAME_KIT, 128));
    FAILS_WITH(SWAPPED, "was expected", READS(card, FRAME_KIT, 128));
    FAILS_WITH(MALFORMED, "its signature", READS(kit, FRAME_KIT, 63));
    FAILS_WITH(MALFORMED, "its tau_e", READS(kit, FRAME_KIT, 127));
    FAILS_WITH(MALFORMED, "its end", READS(kit, FRAME_KIT, 129));
    FAILS_WITH(MALFORMED, "its end", READS(grant, FRAME_GRANT, 32 + 47 + 64));
    FAILS_WITH(MALFORMED, "its signature",
               message_verify(&(struct frame){frame_of(FRAME_KIT, SPAN(zeros, 63))},
                              &ours->charter.signing_key, "", err));
}

static bool opens(const struct forgery *forgery, struct opener opener)
{
    struct grant_message grant;
    struct question_message question;
    return message_open(
        &parties.scratch, &(struct frame){forgery_write(forgery)}, ours, opener,
        forgery->type == FRAME_GRANT ? MESSAGE(grant, &grant) : MESSAGE(question, &question), err);
}

static void a_cover_must_open_and_agree(void **state)
{
    const struct identity *ex = parties.homes[EX].keys[0]->identity;
    const struct key tau_o = {{0}}, other = {{1}};
    WRITER(out);
    struct envelope envelope = {ours, {{0}}, ex, &ex->sealing_key, &tau_o};
    message_write(&out, &envelope, MESSAGE(grant, &(struct grant_message){0}));
    message_write(&out, &envelope, MESSAGE(question, &(struct question_message){ASK_SUM}));
    parties.now.stream = writer_span(&out);
    struct forgery grant = taken(FRAME_GRANT), question = taken(FRAME_QUESTION);
    struct opener both = {ex, &tau_o}, neither = {0};
    struct opener wrong = {parties.homes[ACME].keys[0]->identity, &other};

    assert_true(opens(&grant, both) && opens(&question, both));
    FAILS_WITH(SEAL, "cannot be decrypted", opens(&grant, neither));
    FAILS_WITH(SEAL, "cannot be decrypted", opens(&grant, wrong));
    FAILS_WITH(SEAL, "cannot be decrypted", opens(&question, neither));
    FAILS_WITH(SEAL, "cannot be decrypted", opens(&question, wrong));
    FAILS_WITH(FOREIGN_CHARTER, "", opens(changed(FRAME_GRANT, "header.charter", TO_ONE), both));
    FAILS_WITH(MALFORMED, "its end", opens(changed(FRAME_QUESTION, "asks", BYTE_APPENDED), both));
    FAILS_WITH(MALFORMED, "its limit",
               opens(with_number(FRAME_QUESTION, "asks", ASK_PUBLIC_LIMIT), both));

    /* Anyone could make a cover under no key at all. */
    WRITER(keyless);
    struct question_message asks = {ASK_SUM};
    envelope.tau_o = NULL;
    message_write(&keyless, &envelope, MESSAGE(question, &asks));
    FAILS_WITH(SEAL, "cannot be decrypted",
               message_open(&parties.scratch, &(struct frame){writer_span(&keyless)}, ours, neither,
                            MESSAGE(question, &asks), err));

    struct frame frame = parties_frame(FRAME_GRANT);
    grant = forgery_open(&parties.scratch, &frame, NULL, 0);
    forgery_set_text(&grant, "certificate", "other");
    FAILS_WITH(SEAL, "unencrypted fields differ", opens(&grant, both));
}

static bool loads(const struct forgery *forgery)
{
    struct consortium consortium;
    return consortium_load(&consortium, &(struct frame){forgery_write(forgery)}, err);
}

static void a_charter_must_be_possible(void **state)
{
    static const struct {
        const char *field;
        uint64_t value;
        const char *complaint;
    } cases[] = {
        {"dimensions", 5, "--shape takes"},
        {"side_1", 0, "--shape takes"},
        {"side_1", 500001, "--shape takes"},
        {"side_3", 1, "--shape takes"},
        {"replace", 0, "--replace must"},
        {"replace", 3, "--replace must"},
        {"bits", 1032, "--bits"},
        {"decimals", 9, "--decimals"},
        {"lifetime", 0, "--lifetime"},
        {"lifetime", 365 * 86400 + 1, "--lifetime"},
        {"repeats", 0, "--repeats must"},
        {"repeats", 100001, "--repeats must"},
        {"epsilon", 0, "--epsilon must"},
        {"epsilon", 1000000001, "--epsilon must"},
        {"delta", 0, "--delta"},
        {"delta", DELTA_UNIT, "--delta"},
        {"noise_mean", 0, "malformed"},
        {"noise_mean", 1000000, "256 MiB"},
    };
    AT(charter, "");
    assert_true(loads(with_number(FRAME_CHARTER, "lifetime", 365 * 86400)));
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        FAILS_WITH(BAD_VALUE, cases[i].complaint,
                   loads(with_number(FRAME_CHARTER, cases[i].field, cases[i].value)));
    FAILS_WITH(BAD_VALUE, "--name", loads(with_text(FRAME_CHARTER, "name", "")));
    FAILS_WITH(BAD_VALUE, "--currency", loads(with_text(FRAME_CHARTER, "currency", "")));
    FAILS_WITH(BAD_VALUE, "--currency", loads(with_text(FRAME_CHARTER, "currency", "US$")));
    FAILS_WITH(SIGNATURE, "", loads(badly_signed(FRAME_CHARTER)));
    FAILS_WITH(MALFORMED, "", loads(misshapen(FRAME_CHARTER)));
    FAILS_WITH(BAD_VALUE, "", loads(changed(FRAME_CHARTER, "header.charter", TO_ONE)));
    FAILS_WITH(BAD_VALUE, "", loads(changed(FRAME_CHARTER, "header.inquiry", TO_ONE)));
    FAILS_WITH(BAD_VALUE, "", loads(changed(FRAME_CHARTER, "sealing_key", TO_ZERO)));
    FAILS_WITH(BAD_VALUE, "", loads(changed(FRAME_CHARTER, "ring.M", ITEM_DROPPED)));
    FAILS_WITH(BAD_VALUE, "", loads(changed(FRAME_CHARTER, "ring.S", ITEM_DROPPED)));
    FAILS_WITH(BAD_VALUE, "", loads(changed(FRAME_CHARTER, "ring.T", ITEM_DROPPED)));

    put(with_number(FRAME_CHARTER, "repeats", MAX_REPEATS));
    FAILS_WITH(BAD_VALUE, "bundle frame", loads(with_number(FRAME_CHARTER, "epsilon", 1)));
}

static void terms_must_settle(void **state)
{
    struct charter_message terms = ours->charter;
    terms.dimensions = terms.sides[0] = terms.sides[1] = 0;
    FAILS_WITH(USAGE, "--shape takes", charter_settle(&terms, err));
    terms.dimensions = 5;
    terms.sides[0] = terms.sides[1] = terms.sides[2] = terms.sides[3] = 1;
    FAILS_WITH(USAGE, "--shape takes", charter_settle(&terms, err));
    terms = ours->charter;
    terms.sides[0] = 500000;
    FAILS_WITH(USAGE, "256 MiB", charter_settle(&terms, err));

    /* The scale fits, and the mean does not. */
    terms = ours->charter;
    terms.epsilon = 3000;
    terms.repeats = MAX_REPEATS;
    terms.delta = 1;
    FAILS_WITH(USAGE, "bundle frame", charter_settle(&terms, err));
}

static void names_are_safe_as_file_names(void **state)
{
    char longest[MAX_NAME_SIZE + 2] = {0};
    assert_true(name_valid("0a.Z_-") && name_valid(memset(longest, 'a', MAX_NAME_SIZE)));
    assert_false(name_valid(memset(longest, 'a', MAX_NAME_SIZE + 1)));
    assert_false(name_valid(".a") || name_valid("") || name_valid("a/b"));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_must_fit),
        cmocka_unit_test(a_frame_must_be_whole),
        cmocka_unit_test(a_stream_must_be_frames),
        cmocka_unit_test(a_message_must_fit_its_type),
        cmocka_unit_test(a_cover_must_open_and_agree),
        cmocka_unit_test(a_charter_must_be_possible),
        cmocka_unit_test(terms_must_settle),
        cmocka_unit_test(names_are_safe_as_file_names),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, setup, parties_teardown);
}
