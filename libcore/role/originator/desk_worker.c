/* octo-desk work: takes a case through the originator's steps, and calls the exchanger between
 * them.
 *
 * A step and its change to the case share one transaction, and steps and the exchanger repeat what
 * they have sent. So a worker may die anywhere, and the next goes on from what is stored. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "base/warning.h"
#include "inquiry/filter.h"
#include "inquiry/refusal.h"
#include "ledger/amount.h"
#include "ledger/id.h"
#include "role/originator/desk.h"
#include "role/originator/result.h"
#include "role/originator/steps.h"

#define BIT(type) TYPE_BIT(FRAME_##type)

/* Frames by where they go. Nothing else that the exchanger sends is read. */
#define TO_OPEN (BIT(QUERY) | BIT(VALIDITY) | BIT(LIVE_QUESTION) | BIT(LIVE_CONSENT))
#define OPENING (BIT(ROSTER) | BIT(LIVE_CHALLENGE) | BIT(LIVE_TABLE))
#define RESPONSES (BIT(LIVE_AUTHORIZATION) | BIT(LIVE_RESPONSE) | BIT(LIVE_BUNDLE))
#define FOR_HER \
    (BIT(CERTIFICATE) | BIT(LIVE_QUESTION) | BIT(ROSTER) | BIT(LIVE_CHALLENGE) | BIT(LIVE_BUNDLE))

#define FIRST_PAUSE (SECOND / 4)
#define LONGEST_PAUSE (4 * SECOND)

/* One try at one application's next stage. */
struct job {
    struct desk *desk;
    const struct desk_worker *worker;
    struct case_id id;
    size_t seat;
    struct desk_application application;
    struct stream stream; /* the inquiry so far */

    const struct step_kind *kind;
    void *options;
    void (*then)(struct job *job, struct step *step); /* in the step's transaction, or NULL */

    struct error failure;
    bool passing; /* the failure may mend, whatever its fault */
};

static void job_release(struct job *job)
{
    stream_release(&job->stream);
    sodium_memzero(&job->application, sizeof job->application);
}

static void pick(struct writer *out, const struct job *job, const struct stream *stream,
                 uint64_t types)
{
    for (size_t i = 0; i < stream->count; i++) {
        const struct frame *frame = stream->frames[i];
        if (layout_of(frame_type(frame)) && (types & TYPE_BIT(frame_type(frame))) &&
            (digest_is_zero(frame_inquiry(frame)) ||
             digest_equal(frame_inquiry(frame), &job->application.inquiry)))
            write_bytes(out, frame->bytes);
    }
}

static bool add_frames(struct job *job, struct span frames)
{
    return stream_read_bytes(&job->stream, frames, &job->failure);
}

/* Running a step. */

/* Either side may have ended the case since the worker last looked. */
static bool reload(struct job *job, struct step *step)
{
    struct desk *desk = job->desk;
    desk->now = step->now;
    desk_load(desk, (struct case_key){&job->id});
    return (desk->found && case_is_open(&desk->current) && step->now <= desk->current.expires &&
            desk_applications_find(step->db, &desk->arena, &step->inquiry.id, &job->application)) ||
           fail_publicly_for(step->err, FAULT_EXPIRED);
}

/* A step may commit on its way, so the case is read again after it. */
static bool run_for_case(struct step *step)
{
    struct job *job = step->options;
    step->options = job->options;
    TRY(reload(job, step) && step_run(job->kind, step) && reload(job, step));
    if (job->then) {
        job->desk->current.trouble.fault = FAULT_NONE;
        job->then(job, step);
    }
    return true;
}

static bool hear(void *listener, const struct step *step, enum outcome outcome, struct error *err)
{
    if (outcome != OUTCOME_DONE) {
        *err = *step->err;
        return false;
    }
    write_bytes(listener, writer_span(step->out));
    return true;
}

static bool run_step(struct job *job, const struct step_kind *kind, void *options,
                     void (*then)(struct job *, struct step *))
{
    WRITER(made);
    struct step_kind for_case = {kind->role, kind->product, NULL, run_for_case};
    job->kind = kind;
    job->options = options;
    job->then = then;
    desk_turn_for_step(job->desk->locks);
    bool ok = filter_run(&(struct filter){&for_case, job, "octo-desk", hear, &made},
                         &job->desk->home, &job->stream, &job->failure);
    desk_turn_end(job->desk->locks);
    return ok && (!made.size || add_frames(job, writer_span(&made)));
}

/* Calling the exchanger. */

static bool read_refusal(const struct stream *reply, struct error *failure)
{
    ARENA(arena);
    struct inquiries all = inquiries_of(&arena, reply);
    const struct inquiry *refused = all.count ? all.list : &all.outside;
    return refusal_is_final(refused, failure) || refusal_is_unresolved(refused, failure);
}

/* A rejection that comes with no refusal is of the caller, and not of its frames. */
static bool call_failed(struct job *job, enum status status, const struct stream *reply,
                        const char *trouble)
{
    bool refused = read_refusal(reply, &job->failure);
    job->passing = status != STATUS_REJECTED && !(refused && status == STATUS_UNREADABLE);
    if (refused)
        return false;
    return fail_publicly(&job->failure,
                         status == STATUS_REJECTED  ? FAULT_NOT_MEMBER
                         : status == STATUS_NOT_YET ? FAULT_BUSY
                                                    : FAULT_SYSTEM,
                         "the exchanger: %s", trouble);
}

static bool call_exchanger(struct job *job, const char *verb, struct span frames, uint64_t wanted)
{
    struct desk *desk = job->desk;
    WRITER(request);
    WRITER(bytes);
    WRITER(trouble);
    WRITER(picked);
    STREAM(reply);
    struct error ignored;
    write_format(&request, "%s ", verb);
    write_hex(&request, SPAN_OF(job->application.inquiry));
    write_format(&request, " %s",
                 amount_format(desk->current.terms.min_coverage, COVERAGE_DECIMALS).text);

    desk_line_take(desk->locks, job->seat);
    enum status status = job->worker->call(desk, writer_text(&request), frames, &bytes, &trouble);
    desk_line_leave(desk->locks);

    reply.consortium = &desk->home.consortium;
    bool readable = stream_read_bytes(&reply, writer_span(&bytes), &ignored);
    if (status != STATUS_OK)
        return call_failed(job, status, &reply, writer_text(&trouble));
    pick(&picked, job, &reply, wanted);
    if (!readable || !picked.size)
        return fail_publicly(
            &job->failure, FAULT_SYSTEM,
            "the exchanger: its reply is not frames; a start-up file there, such "
            "as .bashrc, may be printing, or its forced command is not octo-shell");
    return add_frames(job, writer_span(&picked));
}

/* The three stages. */

static struct span record_for_her(struct job *job, struct span more)
{
    WRITER(record);
    pick(&record, job, &job->stream, FOR_HER);
    write_bytes(&record, more);
    return span_copy(&job->desk->arena, writer_span(&record));
}

/* The hold, if there is one, lapses with the case. */
static void advance(struct job *job, enum case_state state, uint64_t expires)
{
    struct desk *desk = job->desk;
    desk->current.state = state;
    desk->current.expires = expires;
    desk_cases_update(&desk->home.db, &desk->current);
    desk_applications_keep(&desk->home.db, &job->application);
    holds_shorten(&desk->home.db, &desk->current.inquiry, expires);
}

static void take_case(struct job *job, struct step *step)
{
    struct desk *desk = job->desk;
    job->application.state = APPLICATION_MATCHED;
    job->application.frames.size = 0;
    job->application.match = span_copy(&desk->arena, writer_span(step->out));
    job->application.record = record_for_her(job, SPAN("", 0));
    desk->current.inquiry = step->inquiry.id;
    advance(job, CASE_ASKING, step->now + DESK_HOLD_LIFE);
    if (job->application.withdrawn)
        desk_end(desk, &desk->current, CASE_DECLINED);
}

static bool put_question(struct job *job)
{
    const struct case_terms *terms = &job->desk->current.terms;
    char name[sizeof "desk " + sizeof(struct case_text)];
    WIPED(struct id, expected);
    WIPED(struct ask_options, ask);
    snprintf(name, sizeof name, "desk %s", case_id_format(&job->id).text);
    ask.figures = terms->question;
    memcpy(ask.limits, terms->limits, sizeof ask.limits);
    struct query_options query = {.expected = &expected,
                                  .case_name = name,
                                  .live = true,
                                  .opened = terms->question.opened,
                                  .hold = terms->hold,
                                  .hold_instalment = terms->hold_instalment,
                                  .instalment_given = terms->hold > 0};
    return id_parse_registered(&expected, span_of_text(terms->borrower),
                               job->desk->home.consortium.ids, &job->failure) &&
           run_step(job, &step_query, &query, NULL) &&
           (query.opened || run_step(job, &step_ask, &ask, NULL));
}

static bool try_application(struct job *job)
{
    WRITER(offer);
    TRY(add_frames(job, job->application.frames) && put_question(job));
    pick(&offer, job, &job->stream, TO_OPEN);
    return call_exchanger(job, "open", writer_span(&offer), OPENING) &&
           run_step(job, &step_match, NULL, take_case);
}

static void offer_items(struct job *job, struct step *step)
{
    uint64_t expires = step->now + DESK_PATIENCE, latest = job->desk->current.expires;
    job->application.match.size = 0;
    job->application.record = record_for_her(job, writer_span(step->out));
    advance(job, CASE_REVIEWING, expires < latest ? expires : latest);
}

/* She is not asked for an answer that the result would then refuse for its coverage. */
static bool make_items(struct step *step)
{
    const struct desk *desk = step->options;
    const struct case_terms *terms = &desk->current.terms;
    uint64_t figures = question_figures(terms->question), age = desk->settings.max_age * SECOND;
    struct opened opened;
    struct live_bundle bundle;
    TRY(step_run(&step_items, step) && record_opened(step, &opened) &&
        live_bundle_read(step, &opened, &bundle));
    uint64_t since = age && age < opened.challenge.opened ? opened.challenge.opened - age : 0;
    struct roster reporting = live_bundle_reporting(step->arena, &bundle.roster, figures, since);
    return !figures || live_bundle_check_coverage(&reporting, &bundle.roster, figures,
                                                  terms->min_coverage, step->err);
}

static bool gather_items(struct job *job)
{
    static const struct step_kind kind = {ROLE_ORIGINATOR, FRAME_ITEMS, NULL, make_items};
    return add_frames(job, job->application.record) &&
           call_exchanger(job, "bundle", job->application.match, RESPONSES) &&
           run_step(job, &kind, job->desk, offer_items);
}

static void keep_result(struct job *job, struct step *step)
{
    struct desk *desk = job->desk;
    WRITER(shown);
    job->worker->show(&shown, step, ((const struct result_options *)job->options)->checked);
    desk->current.result = span_copy(&desk->arena, writer_span(&shown));
    desk_end(desk, &desk->current, CASE_ANSWERED);
}

static bool conclude(struct job *job)
{
    struct result_options options = {.min_coverage = job->desk->current.terms.min_coverage,
                                     .max_age = job->desk->settings.max_age};
    return add_frames(job, job->application.record) && add_frames(job, job->application.answer) &&
           run_step(job, &step_result, &options, keep_result);
}

/* After a failure. */

static bool may_mend(const struct job *job)
{
    enum status status = fault_status(job->failure.fault);
    return job->passing || status == STATUS_NOT_YET || status == STATUS_SYSTEM;
}

/* Until the case is taken, what fails is an application, which may be a stranger's. But no other
 * could succeed if the fault is the bank's own. */
static bool note_failure(struct desk *desk, void *context)
{
    struct job *job = context;
    struct desk_case *current = &desk->current;
    enum fault fault = job->failure.fault;
    if (!desk->found || !case_is_open(current) ||
        (may_mend(job) && current->trouble.fault == fault))
        return true;
    TRY(desk_may_write(desk));
    /* A rejection's own words may name her. */
    warn_user("%s case %s: %s: %s", clock_format(desk->now).text, case_id_format(&job->id).text,
              fault_code(fault),
              fault == FAULT_SYSTEM ? job->failure.message : error_public_reason(&job->failure));
    current->trouble = job->failure;
    desk_cases_update(&desk->home.db, current);
    if (may_mend(job))
        return true;
    if (case_is_taken(current) || fault == FAULT_NOT_MEMBER || fault == FAULT_HOME) {
        desk_end(desk, current, CASE_FAILED);
        return true;
    }
    job->application.state = APPLICATION_FAILED;
    job->application.frames.size = 0;
    desk_applications_keep(&desk->home.db, &job->application);
    return true;
}

/* The worker's loop. */

struct shift {
    struct desk *desk;
    const struct desk_worker *worker;
    struct case_id id;
    bool seated, stuck; /* the latter: some failure of this round may mend */
    size_t seat;
};

static bool try_once(struct shift *shift, const struct digest *inquiry, bool (*stage)(struct job *))
{
    struct desk *desk = shift->desk;
    SCOPED(job_release) struct job job = {desk, shift->worker, shift->id, shift->seat};
    job.stream.consortium = &desk->home.consortium;
    desk_applications_find(&desk->home.db, &desk->arena, inquiry, &job.application);
    TRY(db_check(&desk->home.db, &desk->err));
    if (stage(&job))
        return true;
    shift->stuck |= may_mend(&job);
    return desk_transact(desk, (struct case_key){&shift->id}, note_failure, &job);
}

/* Every waiting application gets its try, so one that is made to stall cannot keep hers out. */
static bool try_all(struct shift *shift)
{
    struct desk *desk = shift->desk;
    struct digest taken = desk->current.inquiry, *waiting;
    if (case_is_taken(&desk->current))
        return try_once(shift, &taken, desk->current.has_answer ? conclude : gather_items);
    size_t count = desk_applications_waiting(&desk->home.db, &desk->arena, &shift->id, &waiting);
    for (size_t i = 0; i < count && desk->current.state == CASE_INVITED; i++)
        TRY(try_once(shift, &waiting[i], try_application));
    return db_check(&desk->home.db, &desk->err);
}

/* Sets `*work` to whether the case has any, and this worker may do it. */
static bool look_for_work(struct shift *shift, bool *work)
{
    struct desk *desk = shift->desk;
    arena_release(&desk->arena);
    TRY(desk_transact(desk, (struct case_key){&shift->id}, NULL, NULL));
    if (!desk->found)
        return desk_refuse(desk, PROBLEM_NO_CASE);
    *work = case_has_work(&desk->current);
    if (*work && !desk->current.has_answer && !shift->seated)
        *work = shift->seated = desk_seat_take(desk->locks, desk->settings.workers, &shift->seat);
    return true;
}

static bool work_under_lock(struct shift *shift)
{
    for (uint64_t pause = FIRST_PAUSE;;) {
        bool work = false;
        TRY(look_for_work(shift, &work));
        if (!work)
            return true;
        enum case_state before = shift->desk->current.state;
        shift->stuck = false;
        TRY(try_all(shift));
        if (shift->stuck && shift->desk->current.state == before) {
            usleep((useconds_t)pause);
            pause = pause < LONGEST_PAUSE ? 2 * pause : pause;
        }
    }
}

/* A request that brought work just before the lock was given up has started no other worker. */
bool desk_work(struct desk *desk, const struct case_id *id, const struct desk_worker *worker)
{
    struct shift shift = {desk, worker, *id};
    for (bool work = true; work && desk_case_lock(desk->locks, id);) {
        bool ok = work_under_lock(&shift);
        desk_case_unlock(desk->locks, id);
        TRY(ok && look_for_work(&shift, &work));
    }
    return true;
}
