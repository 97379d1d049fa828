/* Putting a call together, running it, and handing out its reply. */
#include "bus/jobs.h"

#include <inttypes.h>
#include <string.h>

#include "base/random.h"
#include "carry/remote.h"
#include "cli/stderr.h"

/* How long a call waits for a caller that says nothing, and how long octo-shell may overstay. */
#define IDLE_TIME MINUTE
#define GRACE (5 * SECOND)

struct job {
    struct job *next;
    struct bus_keys keys;
    struct call_id id;
    char request[MAX_REQUEST_SIZE + 1];
    struct cargo input;
    uint64_t total; /* of the input */
    struct child shell;
    struct reply reply;
    uint64_t run;     /* random, so that the pieces of two runs are never joined */
    uint64_t sent;    /* of the reply */
    uint64_t expires; /* 0 once it may be forgotten */
    uint64_t latest;  /* however the caller dawdles over the reply */
};

static bool is_of(const struct job *job, const struct bus_keys *keys)
{
    return strcmp(job->keys.member, keys->member) == 0 && job->expires;
}

static struct job *find(const struct jobs *jobs, const struct bus_keys *keys,
                        const struct call_id *id)
{
    struct job *job = jobs->first;
    while (job && !(is_of(job, keys) && memcmp(&job->id, id, sizeof *id) == 0))
        job = job->next;
    return job && sodium_memcmp(&job->keys.parcels, &keys->parcels, KEY_SIZE) == 0 ? job : NULL;
}

static void answer(const struct jobs *jobs, const struct bus_keys *keys, struct parcel parcel)
{
    char box[2 * sizeof parcel.call.box + 1];
    sodium_bin2hex(box, sizeof box, parcel.call.box, sizeof parcel.call.box);
    connection_send(
        subject_of(jobs->at_exchanger ? TO_MEMBER : FROM_MEMBER, keys->member, box).text, NULL,
        &parcel, &keys->parcels);
}

/* A short reply is not kept. If it is lost, the call is made again. */
static void send_reply(const struct jobs *jobs, struct job *job, uint64_t offset)
{
    WRITER(piece);
    struct reply *reply = &job->reply;
    struct error err;
    if (!cargo_copy(&reply->bytes, offset, PIECE_SIZE, &piece, &err)) {
        stderr_say("%s", err.message);
        job->expires = 0;
        return;
    }
    answer(jobs, &job->keys,
           (struct parcel){PARCEL_REPLY, job->id, job->run, reply->status, reply->bytes.size,
                           offset, writer_span(&reply->trouble), writer_span(&piece)});
    job->sent = offset + piece.size;
    uint64_t idle = events_now() + IDLE_TIME;
    job->expires = reply->bytes.size <= PIECE_SIZE ? 0 : idle < job->latest ? idle : job->latest;
}

static void fail_here(const struct jobs *jobs, struct job *job, const char *cause)
{
    stderr_say("a call failed: %s", cause);
    reply_fail(&job->reply, STATUS_SYSTEM,
               "the call failed on the server; its operator will find why in octo-bus's log");
    send_reply(jobs, job, 0);
}

/* Running it. */

static uint64_t time_limit(const struct jobs *jobs, const struct job *job)
{
    return jobs->options->time_limit                                  ? jobs->options->time_limit
           : jobs->at_exchanger && request_is_a_lenders(job->request) ? DIRECTORY_SECONDS
                                                                      : CALL_SECONDS;
}

static void word_shell(const struct jobs *jobs, const struct job *job, struct words *words)
{
    const struct service_options *options = jobs->options;
    words_add_tool(words, "octo-shell");
    WORDS_ADD(words, jobs->at_exchanger ? "member" : "exchanger", "-H", jobs->home);
    words_add_number(words, "--time-limit", time_limit(jobs, job), 0);
    words_add_number(words, "--size-limit", options->size_limit, 0);
    if (options->max_calls > MOST_CALLS)
        words_add_number(words, "--max-calls", options->max_calls, 0);
    if (jobs->at_exchanger) {
        WORDS_ADD(words, "--name", job->keys.member);
        words_add_number(words, "--close-after", options->close_after, 0);
        words_add_number(words, "--deadline", options->deadline, 0);
        words_add_number(words, "--timeout", options->timeout, 0);
        words_add_number(words, "--tries", options->tries, 0);
        return;
    }
    words_add_number(words, "--respond-after", options->respond_after, 3);
    if (options->max_age)
        words_add_number(words, "--max-age", options->max_age, 0);
}

static void run(const struct jobs *jobs, struct job *job)
{
    WORDS(words);
    WRITER(variable);
    word_shell(jobs, job, &words);
    write_format(&variable, "SSH_ORIGINAL_COMMAND=%s", job->request);
    int error =
        child_start(&job->shell, &(struct launch){&words, &job->input, writer_text(&variable)});
    cargo_release(&job->input);
    job->expires = events_now() + time_limit(jobs, job) * SECOND + GRACE;
    job->latest = job->expires + IDLE_TIME;
    if (error)
        fail_here(jobs, job, strerror(error));
}

void jobs_watch(const struct jobs *jobs)
{
    for (const struct job *job = jobs->first; job; job = job->next) {
        if (job->shell.pid)
            child_watch(&job->shell);
        events_until(job->expires);
    }
}

static void advance(const struct jobs *jobs, struct job *job)
{
    child_advance(&job->shell, &job->reply);
    if (job->reply.ended && job->shell.pid) { /* there was no room for its output */
        child_stop(&job->shell);
        fail_here(jobs, job, writer_text(&job->reply.trouble));
        return;
    }
    if (!job->reply.ended && events_now() >= job->expires)
        reply_fail(&job->reply, STATUS_NOT_YET, "the call hung, and was ended; try again");
    if (job->reply.ended) {
        child_stop(&job->shell);
        send_reply(jobs, job, 0);
    }
}

void jobs_advance(struct jobs *jobs)
{
    for (struct job **place = &jobs->first, *job; (job = *place);) {
        if (job->shell.pid)
            advance(jobs, job);
        if (job->shell.pid || events_now() < job->expires) {
            place = &job->next;
            continue;
        }
        *place = job->next;
        cargo_release(&job->input);
        reply_release(&job->reply);
        memory_free(job, sizeof *job);
    }
}

/* Taking it in. */

static bool has_room(const struct jobs *jobs, const struct bus_keys *keys,
                     const struct parcel *parcel)
{
    const struct service_options *options = jobs->options;
    WRITER(why);
    uint64_t count = 0;
    for (const struct job *job = jobs->first; job; job = job->next)
        count += is_of(job, keys);
    bool too_large = parcel->total > options->size_limit * MIB;
    if (too_large)
        write_format(&why, "the call is past the limit of %" PRIu64 " MiB; send less at a time",
                     options->size_limit);
    else if (count >= options->max_calls)
        write_format(&why, "this key is at its limit of %" PRIu64 " calls at a time; try again",
                     options->max_calls);
    else
        return true;
    answer(jobs, keys,
           (struct parcel){PARCEL_REPLY, parcel->call, .text = writer_span(&why),
                           .status = too_large ? STATUS_UNREADABLE : STATUS_NOT_YET});
    return false;
}

static struct job *begin(struct jobs *jobs, const struct bus_keys *keys,
                         const struct parcel *parcel)
{
    struct job *job = memory_new(1, sizeof *job);
    *job = (struct job){jobs->first,          *keys,
                        parcel->call,         .total = parcel->total,
                        .reply = {REPLY_MIB}, .run = random_below(UINT32_MAX)};
    for (size_t i = 0; i < parcel->text.size; i++) /* a NUL must not cut a wrong command short */
        job->request[i] = (char)(parcel->text.data[i] ? parcel->text.data[i] : '?');
    return jobs->first = job;
}

static bool is_next_piece(const struct job *job, const struct parcel *parcel)
{
    return parcel->kind == PARCEL_ASK && !job->shell.pid && !job->reply.ended &&
           parcel->total == job->total && parcel->offset == job->input.size;
}

/* True if there is nothing to say until the reply. */
static bool take_piece(const struct jobs *jobs, struct job *job, const struct parcel *parcel)
{
    struct error err;
    job->expires = events_now() + IDLE_TIME;
    if (!cargo_add(&job->input, parcel->piece, &err))
        fail_here(jobs, job, err.message);
    else if (job->input.size == job->total)
        run(jobs, job);
    return job->shell.pid || job->reply.ended;
}

bool jobs_expect(const struct jobs *jobs, const struct bus_keys *keys, const struct parcel *parcel)
{
    const struct job *job = find(jobs, keys, &parcel->call);
    return job && (is_next_piece(job, parcel) || (parcel->kind == PARCEL_WANT && job->reply.ended &&
                                                  parcel->offset == job->sent));
}

void jobs_hear(struct jobs *jobs, const struct bus_keys *keys, const struct parcel *parcel)
{
    struct job *job = find(jobs, keys, &parcel->call);
    if (!job && parcel->kind == PARCEL_ASK && parcel->offset == 0) {
        if (!has_room(jobs, keys, parcel))
            return;
        job = begin(jobs, keys, parcel);
    }
    if (job && is_next_piece(job, parcel) && take_piece(jobs, job, parcel))
        return;
    if (job && job->reply.ended && parcel->kind == PARCEL_WANT) {
        if (parcel->offset >= job->reply.bytes.size)
            job->expires = 0;
        else if (parcel->offset <= job->sent && parcel->offset + PIECE_SIZE >= job->sent)
            send_reply(jobs, job, parcel->offset);
        return;
    }
    enum parcel_kind state = job && job->reply.ended ? PARCEL_FINISHED
                             : job && job->shell.pid ? PARCEL_WORKING
                                                     : PARCEL_LACKING;
    answer(
        jobs, keys,
        (struct parcel){state, parcel->call, parcel->serial, .offset = job ? job->input.size : 0});
}
