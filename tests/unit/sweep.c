/* Changes each field of each frame as its dishonest sender could, and lets the honest parties go on
 * from there, in their homes as they then stood. No change may crash anyone or bring a wrong answer
 * and, except in the fields listed as free, each must be noticed.
 *
 * Where a case is slow, or repeats another play's, a seeded sample is taken: $OCTO_TEST_SEED picks
 * another, and OCTO_SWEEP=all takes every case. */
#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "support/parties.h"

enum {
    FAULTS = FAULT_REFUSED + 1,
    TOTAL = ACME_LOAN + ZENITH_LOAN
};

/* What a sender may choose, so that a change can pass both the parties and the auditor. */
static const struct {
    enum frame_type type;
    char prefix[24]; /* of the fields' names */
    bool only_negated;
} free_fields[] = {
    /* The exchanger and the lenders are believed, as far as her claim agrees with them. */
    {FRAME_CERTIFICATE, ""},
    {FRAME_CARD, ""},
    {FRAME_DIRECTORY, "tags"},
    {FRAME_DIRECTORY, "end"},
    {FRAME_STATEMENT, "epoch"},
    {FRAME_STATEMENT, "since"},
    {FRAME_RESPONSE, "ciphertexts"},
    {FRAME_BUNDLE, "responses"},
    /* Another question gets its own true answer. */
    {FRAME_QUESTION, "asks"},
    {FRAME_QUESTION, "limit"},
    {FRAME_QUESTION, "figures.opened"},
    /* -1 is an N-th power. */
    {FRAME_VALIDITY, "proof.z", true},
    {FRAME_MATCH, "proof.z", true},
    /* A circuit that is spoiled is dropped; half of each transfer is never read, nor are an
     * opened circuit's input keys. */
    {FRAME_ANSWER, "private.gates"},
    {FRAME_ANSWER, "private.input_"},
    {FRAME_ANSWER, "private.limit_"},
    {FRAME_ANSWER, "private.output_locks"},
    {FRAME_ANSWER, "private.choice_replies"},

    /* What she allows, beyond what is asked, and what a lender says of its own book. */
    {FRAME_LIVE_APPLICATION, "allowed."},
    {FRAME_LIVE_RESPONSE, "as_of"},
    {FRAME_LIVE_RESPONSE, "figures"},
    /* A smaller hold than the one that was placed costs her nothing. */
    {FRAME_ITEMS, "hold"},
};

struct sweep {
    struct recording recording;
    uint64_t closely;           /* the TYPE_BIT of the frames that this play is about */
    uint64_t one_in, others_in; /* how thin the sample is for those, and for the others */
    uint64_t zenith_loan;       /* as far as the roster goes */
    bool afterwards;            /* change the finished record, which only an auditor reads */
    bool lying;                 /* her wallet leaves that loan out */

    size_t offered, cases, outcomes[FAULTS];
};

static struct recording enrolment;
static bool exhaustive;
static struct key sample_key;

static int setup(void **state)
{
    const char *choice = getenv("OCTO_SWEEP"), *seed = getenv("OCTO_TEST_SEED");
    exhaustive = choice && strcmp(choice, "all") == 0;
    if (parties_setup(state) != 0)
        return -1;
    HASH(&sample_key, "test sample", span_of_text(seed ? seed : "1"));
    parties_ask(ASK_SUM, 0);
    return (int)parties_record(&enrolment, ENROLMENT ASKING_FIGURES);
}

static int setup_live(void **state)
{
    return parties_setup_live(state) != 0 ? -1 : (int)parties_record(&enrolment, LIVE_ENROLMENT);
}

static bool is_true_live(struct finding finding)
{
    const uint64_t *totals = parties_totals.of;
    FOR_EACH_FIGURE (figure, finding.figures.opened)
        TRY(finding.values[figure] == totals[figure]);
    FOR_EACH_FIGURE (figure, question_limits(finding.figures))
        TRY(!(finding.over & FIGURE_BIT(figure)) == (totals[figure] <= finding.limits[figure]));
    FOR_EACH_FIGURE (figure, finding.figures.private_limits)
        TRY(finding.limits[figure] == parties.now.ask.limits[figure]);
    return true;
}

static bool is_true(const struct sweep *sweep, struct finding finding)
{
    if (parties.now.query.live)
        return is_true_live(finding);
    uint64_t total = ACME_LOAN + sweep->zenith_loan, count = sweep->zenith_loan ? 2 : 1;
    uint64_t deviation = count == 2 ? (ACME_LOAN - ZENITH_LOAN) / 2 : 0;
    return (!(finding.asks & ASK_SUM) || finding.values[FIGURE_SUM] == total) &&
           (!(finding.asks & ASK_COUNT) || finding.values[FIGURE_COUNT] == count) &&
           (!(finding.asks & ASK_VARIANCE) || finding.variance == deviation * deviation) &&
           (!(finding.asks & ASK_LIMIT) || finding.over == (total > finding.limits[FIGURE_SUM])) &&
           (finding.asks != ASK_PRIVATE_LIMIT ||
            finding.limits[FIGURE_SUM] == parties.now.ask.limits[FIGURE_SUM]);
}

static bool is_free(const struct sweep *sweep, enum frame_type type, const char *field,
                    enum change change)
{
    TRY(!sweep->afterwards || type == FRAME_RESPONSE || type == FRAME_VALIDITY);
    for (size_t i = 0; i < COUNT_OF(free_fields); i++)
        if (layout_serves_as(type, free_fields[i].type) &&
            strncmp(field, free_fields[i].prefix, strlen(free_fields[i].prefix)) == 0 &&
            (!free_fields[i].only_negated || change == NEGATED))
            return true;
    return false;
}

static bool holds(struct span stream, struct frame wanted)
{
    return stream.size && memmem(stream.data, stream.size, wanted.bytes.data, wanted.bytes.size);
}

/* The sender also mends its other new frames that cite the old one, or no proof would be
 * reached. */
static void relink(const struct snapshot *snapshot, struct frame old, struct span forged)
{
    struct frame sibling, new = {forged};
    for (struct span rest = snapshot->situation.stream; frame_take(&rest, &sibling);) {
        if (holds(snapshot[-1].situation.stream, sibling) || !holds(parties.now.stream, sibling))
            continue;
        struct forgery mended = parties_forge(sibling);
        if (!forgery_relink(&mended, frame_hash(&old), frame_hash(&new)))
            continue;
        if (mended.type == FRAME_CONSENT)
            forgery_prove_consent(&mended, parties.homes[ALICE].keys[0], &parties.key.public);
        parties_replace(sibling, forgery_write(&mended));
    }
}

static void try_case(struct sweep *sweep, size_t snapshot, struct frame frame, size_t field,
                     size_t item, enum change change)
{
    const struct recording *recording = &sweep->recording;
    enum frame_type type = frame_type(&frame);
    parties_rewind(&recording->snapshots[snapshot]);
    struct forgery forgery = parties_forge(frame);
    const char *name = forgery.values[field].field->name, *flaw = NULL;
    if (!forgery_change(&forgery, &forgery.values[field], item, change))
        return;
    struct span forged = forgery_write(&forgery);
    parties_replace(frame, forged);
    if (!sweep->afterwards)
        relink(&recording->snapshots[snapshot], frame, forged);

    /* A lender that forgets her loan, or an exchanger that drops its response, is believed. */
    bool believed = sweep->lying && (type == FRAME_RESPONSE || type == FRAME_BUNDLE);
    enum fault fault = FAULT_NONE;
    for (; !fault && snapshot < recording->acts; snapshot++) {
        fault = parties_run(recording->snapshots[snapshot].act);
        if (!believed && !is_true(sweep, parties.now.finding))
            flaw = "a wrong answer";
    }
    if (!fault && !flaw && !is_free(sweep, type, name, change))
        flaw = "nobody noticed";
    if (fault_status(fault) == STATUS_SYSTEM || fault_status(fault) == STATUS_USAGE)
        flaw = parties.failure.message;
    if (flaw)
        print_error("%s %s[%zu] %s: %s\n", message_name(type), name, item, change_names[change],
                    flaw);
    sweep->cases++;
    sweep->outcomes[fault] += !flaw;
}

/* Not from the random stream, so that the sample does not depend on the keys. */
static bool sampled(struct sweep *sweep, uint64_t one_in)
{
    struct tag draw;
    sweep->offered++;
    PRF(&draw, &sample_key, "test sample", UINT_FIELD(sweep->offered));
    return load_uint(draw.bytes, 8) % one_in == 0;
}

static void sweep_frame(struct sweep *sweep, size_t snapshot, struct frame frame)
{
    bool close = sweep->closely & TYPE_BIT(frame_type(&frame));
    uint64_t one_in = exhaustive ? 1 : close ? sweep->one_in : sweep->others_in;
    parties_rewind(&sweep->recording.snapshots[snapshot]);
    struct forgery whole = parties_forge(frame);
    assert_int_equal(whole.cover.size, 0);
    assert_int_equal(whole.signer != NULL, layout_of(whole.type)->has_signature);

    for (size_t field = 0; one_in && field < whole.count; field++) {
        size_t count = whole.values[field].count;
        size_t items[] = {0, count - 1, count > 2 ? 1 + random_below(count - 2) : 0};
        for (enum change change = 0; change < CHANGES; change++)
            for (size_t i = 0; i < (change >= ITEM_CHANGES ? 1 : count < 3 ? count : 3); i++)
                if (sampled(sweep, one_in))
                    try_case(sweep, snapshot, frame, field, items[i], change);
    }
}

/* `reached` ends with FAULT_NONE, and lists faults that some case must have met. */
static void run_sweep(struct sweep *sweep, const enum fault *reached)
{
    const struct snapshot *snapshots = sweep->recording.snapshots;
    for (size_t snapshot = 1; snapshot < sweep->recording.acts; snapshot++) {
        struct frame frame;
        for (struct span rest = snapshots[snapshot].situation.stream; frame_take(&rest, &frame);)
            if (!holds(snapshots[snapshot - 1].situation.stream, frame))
                sweep_frame(sweep, snapshot, frame);
    }
    size_t sound = 0;
    print_message("# %zu cases:", sweep->cases);
    for (enum fault fault = 0; fault < (int)FAULTS; sound += sweep->outcomes[fault++])
        if (sweep->outcomes[fault])
            print_message(" %s %zu", fault ? fault_code(fault) : "passed", sweep->outcomes[fault]);
    print_message("\n");
    assert_int_equal(sound, sweep->cases);
    for (; *reached; reached++)
        assert_int_not_equal(sweep->outcomes[*reached], 0);
}

#define SWEEP(sweep, ...) run_sweep(sweep, (const enum fault[]){__VA_ARGS__, FAULT_NONE})

static void record(struct sweep *sweep, const char *script, uint64_t asks, uint64_t limit)
{
    parties_rewind_to(&enrolment, "certificate");
    parties_ask(asks, limit);
    assert_int_equal(parties_record(&sweep->recording, script), FAULT_NONE);
    assert_int_equal(parties.now.finding.asks, asks);
    assert_true(is_true(sweep, parties.now.finding));
}

/* Else the sweep would test nothing but its own mistakes. */
static void a_frame_that_is_forged_unchanged_passes(void **state)
{
    for (size_t snapshot = 1; snapshot < enrolment.acts; snapshot++) {
        struct frame frame;
        for (struct span rest = enrolment.snapshots[snapshot].situation.stream;
             frame_take(&rest, &frame);)
            if (!holds(enrolment.snapshots[snapshot - 1].situation.stream, frame)) {
                parties_rewind(&enrolment.snapshots[snapshot]);
                struct forgery forgery = parties_forge(frame);
                struct span again = forgery_write(&forgery);
                assert_true(again.size == frame.bytes.size &&
                            (layout_of(forgery.type)->cover || span_equal_var(again, frame.bytes)));
                struct forgery reopened = parties_forge((struct frame){again});
                assert_true(reopened.count == forgery.count && !reopened.cover.size);
            }
    }
}

static void figures(void **state)
{
    static struct sweep sweep = {.closely = UINT64_MAX, .one_in = 1, .zenith_loan = ZENITH_LOAN};
    record(&sweep, ASKING_FIGURES, ASK_FIGURES, 0);
    SWEEP(&sweep, FAULT_MALFORMED, FAULT_TOO_LARGE, FAULT_FOREIGN_CHARTER, FAULT_FOREIGN_INQUIRY,
          FAULT_SWAPPED, FAULT_CONFLICT, FAULT_BAD_VALUE, FAULT_INVALID_QUERY,
          FAULT_INVALID_CONSENT, FAULT_INVALID_MATCH, FAULT_INVALID_CLAIM, FAULT_INCONSISTENT,
          FAULT_INVALID_ANSWER, FAULT_REFUSED);
    assert_int_not_equal(sweep.outcomes[FAULT_NONE], 0);
}

static void a_closure(void **state)
{
    static struct sweep sweep = {.closely = TYPE_BIT(FRAME_CLOSURE), .one_in = 1, .others_in = 30};
    record(&sweep, CLOSED, ASK_FIGURES, 0);
    SWEEP(&sweep, FAULT_BAD_VALUE, FAULT_FOREIGN_INQUIRY);
}

#define QUESTION_AND_ANSWER (TYPE_BIT(FRAME_QUESTION) | TYPE_BIT(FRAME_ANSWER))

static void a_public_limit(void **state)
{
    static struct sweep sweep = {
        .closely = QUESTION_AND_ANSWER, .one_in = 4, .others_in = 100, .zenith_loan = ZENITH_LOAN};
    record(&sweep, COMPARISON, ASK_PUBLIC_LIMIT, TOTAL - 1);
    SWEEP(&sweep, FAULT_INVALID_ANSWER, FAULT_MALFORMED);
}

static void a_private_limit(void **state)
{
    static struct sweep sweep = {
        .closely = QUESTION_AND_ANSWER, .one_in = 60, .zenith_loan = ZENITH_LOAN};
    record(&sweep, COMPARISON, ASK_PRIVATE_LIMIT, TOTAL - 1);
    SWEEP(&sweep, FAULT_INVALID_ANSWER);
}

/* Here any answer at all would be a wrong one. */
static void a_hidden_loan(void **state)
{
    static struct sweep sweep = {.closely = TYPE_BIT(FRAME_CLAIM) | TYPE_BIT(FRAME_CONSENT),
                                 .one_in = 2,
                                 .others_in = 40,
                                 .zenith_loan = ZENITH_LOAN,
                                 .lying = true};
    parties_rewind_to(&enrolment, "zenith-states");
    assert_int_equal(parties_record(&sweep.recording,
                                    "certificate apply query open acme zenith consent "
                                    "lock match authorize mix result"),
                     FAULT_INCONSISTENT);
    SWEEP(&sweep, FAULT_INCONSISTENT, FAULT_INVALID_CLAIM);
}

static void the_finished_record(void **state)
{
    static struct sweep sweep = {
        .closely = UINT64_MAX, .one_in = 10, .zenith_loan = ZENITH_LOAN, .afterwards = true};
    parties_rewind_to(&enrolment, "audit");
    assert_int_equal(parties_record(&sweep.recording, "audit audit"), FAULT_NONE);
    sweep.recording.snapshots[0].situation.stream.size = 0; /* so that every frame counts as new */
    SWEEP(&sweep, FAULT_REFUSED);
}

static void enrolling(void **state)
{
    static struct sweep sweep = {
        .closely = TYPE_BIT(FRAME_APPLICATION) - 1, .one_in = 8, .zenith_loan = ZENITH_LOAN};
    sweep.recording = enrolment;
    SWEEP(&sweep, FAULT_BAD_KEY, FAULT_BAD_VALUE, FAULT_MALFORMED, FAULT_FOREIGN_CHARTER);
}

static void record_live(struct sweep *sweep, const char *script, struct figure_question question)
{
    struct figure_values limits = parties_totals;
    limits.of[FIGURE_SUM]--;
    parties_rewind_to(&enrolment, "");
    parties_ask_live(question, limits);
    parties.now.closing.min_coverage =
        FULL_COVERAGE; /* or a lost response would change the total */
    assert_int_equal(parties_record(&sweep->recording, script), FAULT_NONE);
    assert_true(questions_equal(parties.now.finding.figures, question));
    assert_true(is_true(sweep, parties.now.finding));
}

static void live_figures(void **state)
{
    static struct sweep sweep = {
        .closely = ~(TYPE_BIT(FRAME_LIVE_APPLICATION) - 1), .one_in = 4, .others_in = 30};
    record_live(&sweep, LIVE_FIGURES " audit", (struct figure_question){ALL_FIGURES});
    SWEEP(&sweep, FAULT_MALFORMED, FAULT_SWAPPED, FAULT_BAD_VALUE, FAULT_INVALID_CONSENT,
          FAULT_NO_ANSWER, FAULT_INVALID_CLAIM, FAULT_INVALID_ANSWER, FAULT_REFUSED);
}

static void live_limits(void **state)
{
    static struct sweep sweep = {
        .closely = TYPE_BIT(FRAME_LIVE_QUESTION) | TYPE_BIT(FRAME_LIVE_ANSWER), .one_in = 90};
    record_live(&sweep, LIVE_COMPARISON " audit",
                (struct figure_question){0, FIGURE_BIT(FIGURE_COUNT), FIGURE_BIT(FIGURE_SUM)});
    SWEEP(&sweep, FAULT_INVALID_ANSWER);
}

static void the_finished_live_record(void **state)
{
    static struct sweep sweep = {.closely = UINT64_MAX, .one_in = 20, .afterwards = true};
    record_live(&sweep, LIVE_FIGURES, (struct figure_question){ALL_FIGURES});
    assert_int_equal(parties_record(&sweep.recording, "audit audit"), FAULT_NONE);
    sweep.recording.snapshots[0].situation.stream.size = 0;
    SWEEP(&sweep, FAULT_REFUSED);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frame_that_is_forged_unchanged_passes),
        cmocka_unit_test(figures),
        cmocka_unit_test(a_closure),
        cmocka_unit_test(a_public_limit),
        cmocka_unit_test(a_private_limit),
        cmocka_unit_test(a_hidden_loan),
        cmocka_unit_test(the_finished_record),
        cmocka_unit_test(enrolling),
    };
    const struct CMUnitTest live_tests[] = {
        cmocka_unit_test(live_figures),
        cmocka_unit_test(live_limits),
        cmocka_unit_test(the_finished_live_record),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, setup, parties_teardown) +
           cmocka_run_group_tests(live_tests, setup_live, parties_teardown);
}
