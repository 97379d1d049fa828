/* Whatever parties who hold every key do to a finished record, an audit that finds it sound gives
 * the true result, and all that is printed of it is safe. Where tests/unit/sweep.c makes one
 * change, this makes several. The input is a byte for the record, a byte of options, and then
 * edits. */
#include "support/tampering.h"

#include <stdlib.h>
#include <string.h>

#include "frames/show.h"
#include "support/fuzzing.h"
#include "verify/explain.h"
#include "verify/show_result.h"

/* Here the bank lends too, so that one consortium serves both kinds of inquiry. */
#define RESPONDING " open acme zenith bank consent"
#define COMPARING "certificate apply query ask" RESPONDING " answer" ENDING

enum {
    AS_JSON = 1,
    EXPLAINED = 2,
    MAX_EDITS = 6
};

enum action {
    CHANGE,
    SET_BYTE,
    CITE,
    DROP,
    ACTIONS,
    RELINKED = 0x40, /* the frames that cite the old one are mended */
    BESIDE = 0x80    /* the old one stays */
};

struct edit {
    uint8_t action, frame, field, value, place[2];
};

static struct recording records[7];

static void record(struct recording *recording, const struct recording *from, const char *script,
                   uint64_t asks)
{
    parties_rewind_to(from, "");
    parties_ask(asks, ACME_LOAN);
    REQUIRE(parties_record(recording, script) == FAULT_NONE);
}

static void record_live(struct recording *recording, const struct recording *from,
                        const char *script, struct figure_question question)
{
    parties_rewind_to(from, "");
    parties_ask_live(question, (struct figure_values){{ACME_LOAN, 3}});
    REQUIRE(parties_record(recording, script) == FAULT_NONE);
}

static void remove_homes(void)
{
    parties_teardown(NULL);
}

static void make_records(void)
{
    static struct recording enrolment;
    REQUIRE(parties_setup_live(NULL) == 0 && atexit(remove_homes) == 0);
    REQUIRE(parties_record(&enrolment, LIVE_ENROLMENT) == FAULT_NONE);
    record(&records[0], &enrolment, "certificate apply query" RESPONDING ENDING, ASK_FIGURES);
    record(&records[1], &enrolment, CLOSED, ASK_FIGURES);
    record(&records[2], &enrolment, COMPARING, ASK_PUBLIC_LIMIT);
    record(&records[3], &enrolment, COMPARING, ASK_PRIVATE_LIMIT);
    record_live(&records[5], &enrolment, LIVE_FIGURES " audit",
                (struct figure_question){.opened = ALL_FIGURES});
    record_live(&records[6], &enrolment, LIVE_COMPARISON " audit",
                (struct figure_question){.public_limits = FIGURE_BIT(FIGURE_SUM),
                                         .private_limits = FIGURE_BIT(FIGURE_COUNT)});

    parties_rewind_to(&enrolment, "");
    EXPECT("charter bank-requests", NONE);
    struct span request = parties.now.stream;
    EXPECT("certify", NONE);
    parties_add(request);
    REQUIRE(parties_record(&records[4], "audit") == FAULT_NONE);
}

static struct frame frame_at(size_t index)
{
    struct frame frames[MAX_ACTS];
    size_t count = 0;
    for (struct span rest = parties.now.stream; frame_take(&rest, &frames[count]);)
        count++;
    return count ? frames[index % count] : (struct frame){0};
}

static void alter(struct forgery *forgery, struct edit edit)
{
    struct field_value *value = &forgery->values[edit.field % forgery->count];
    size_t place = load_uint(edit.place, sizeof edit.place);
    enum action action = edit.action % ACTIONS;
    if (action == CHANGE && value->count) {
        forgery_change(forgery, value, place % value->count, edit.value % CHANGES);
    } else if (action == SET_BYTE && value->bytes.size) {
        uint8_t *copy = arena_copy(forgery->arena, value->bytes);
        copy[place % value->bytes.size] = edit.value;
        value->bytes.data = copy;
    } else if (action == CITE && value->bytes.size == DIGEST_SIZE) {
        struct frame cited = frame_at(edit.value);
        value->bytes = SPAN_OF(*frame_hash(&cited));
    }
}

/* False once a frame is too misshapen to take apart again. */
static bool apply(struct edit edit)
{
    struct frame frame = frame_at(edit.frame);
    struct message_parts parts;
    struct error ignored;
    TRY(frame.bytes.size);
    if (edit.action % ACTIONS == DROP) {
        parties_replace(frame, SPAN("", 0));
        return true;
    }
    struct forgery forgery = parties_forge(frame);
    alter(&forgery, edit);
    struct frame forged = {forgery_write(&forgery)};
    if (edit.action & BESIDE)
        parties_add(forged.bytes);
    else if (edit.action & RELINKED)
        put_and_relink(&forgery);
    else
        parties_replace(frame, forged.bytes);
    return message_split(&forged, NULL, &parts, &ignored);
}

struct hearing {
    bool json;
    struct finding truth;
    struct writer verdicts, shown, explained;
};

static void begin(void *hearing, const struct audit_part *part)
{
}

static void check(void *reader, const struct audit_part *part, const struct audit_check *check)
{
    struct hearing *hearing = reader;
    REQUIRE((check->verdict == AUDIT_HOLDS) == !*check->detail);
    write_uint(&hearing->verdicts, 1, check->verdict);
}

static void end(void *reader, const struct audit_part *part)
{
    struct hearing *hearing = reader;
    if (!part->checked)
        return;
    const struct finding *found = &part->checked->finding, *truth = &hearing->truth;
    REQUIRE(part->verdict <= AUDIT_HIDDEN && found->asks == truth->asks);
    REQUIRE(questions_equal(found->figures, truth->figures));
    REQUIRE(memcmp(found->values, truth->values, sizeof found->values) == 0);
    REQUIRE(memcmp(found->limits, truth->limits, sizeof found->limits) == 0);
    REQUIRE(found->variance == truth->variance && found->over == truth->over);
    show_result(&hearing->shown,
                &(struct result){&parties.homes[EX].consortium.charter, part->inquiry,
                                 .checked = part->checked},
                hearing->json);
}

static void explain(void *hearing, const struct trace_item *item)
{
    explain_in_words(&((struct hearing *)hearing)->explained, item);
    explain_in_gp(&((struct hearing *)hearing)->explained, item);
}

/* The edited frames, as each home would see them with octo-frames show -H. */
static void show_to_homes(struct hearing *hearing, const struct stream *stream, struct span before)
{
    struct error ignored;
    for (size_t i = 0; i < stream->count; i++) {
        const struct frame *frame = stream->frames[i];
        bool edited = !memmem(before.data, before.size, frame->bytes.data, frame->bytes.size);
        for (enum party party = 0; party < PARTIES && edited; party++)
            if (party == EX || (layout_of(frame_type(frame))->cover && party >= BANK))
                show_frame(&hearing->shown, frame, NULL, &parties.homes[party], hearing->json,
                           &ignored);
    }
}

/* Explaining takes another path through the verifiers, to the same verdicts. */
static void hear(struct hearing *hearing, const struct stream *stream, bool explained)
{
    struct auditor auditor = {stream->consortium, NULL, NULL, hearing, begin, check, end};
    audit_stream(&auditor, stream);
    if (!explained)
        return;
    struct span plain = span_copy(&parties.scratch, writer_span(&hearing->verdicts));
    struct trace trace = {explain, hearing};
    hearing->verdicts.size = 0;
    auditor.trace = &trace;
    audit_stream(&auditor, stream);
    REQUIRE(span_equal_var(plain, writer_span(&hearing->verdicts)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    STREAM(stream);
    struct span input = SPAN(data, size), bytes;
    struct error err = {0};
    if (!records[0].acts)
        make_records();
    const struct recording *recording = &records[fuzz_options(&input) % COUNT_OF(records)];
    unsigned options = fuzz_options(&input);
    struct hearing hearing = {options & AS_JSON,
                              recording->snapshots[recording->acts].situation.finding};

    unit_reseed(1);
    parties_rewind(&recording->snapshots[recording->acts]);
    struct span before = parties.now.stream;
    for (size_t i = 0; i < MAX_EDITS && read_bytes(&input, sizeof(struct edit), &bytes); i++)
        if (!apply(*(const struct edit *)bytes.data))
            break;

    stream.consortium = &parties.homes[EX].consortium;
    if (stream_read_bytes(&stream, parties.now.stream, &err))
        hear(&hearing, &stream, options & EXPLAINED);
    else
        fuzz_check_error(&err);
    show_to_homes(&hearing, &stream, before);
    if (hearing.json)
        fuzz_check_json(writer_span(&hearing.shown));
    fuzz_check_text(writer_span(&hearing.shown), true);
    fuzz_check_text(writer_span(&hearing.explained), true);
    writer_release(&hearing.verdicts);
    writer_release(&hearing.shown);
    writer_release(&hearing.explained);
    return 0;
}
