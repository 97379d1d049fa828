/* Taking an inquiry through the exchanger's steps, and keeping what each has accepted. */
#include "shell/record.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "cli/input.h"
#include "inquiry/carrying.h"
#include "role/exchanger/enroll_standing.h"

#define TYPES(type) carrying_types(FRAME_##type)
#define ALL_TYPES UINT64_MAX

struct record {
    struct session *session;
    const struct operands *operands;
    char folder[PATH_MAX];
    int lock;
    struct arena arena;
};

static void record_release(struct record *record)
{
    descriptor_close(&record->lock);
    arena_release(&record->arena);
}

#define RECORD(name) SCOPED(record_release) struct record name = {session, operands, .lock = -1}

/* Its files. */

static const char *part_path(struct record *record, const char *part)
{
    WRITER(path);
    write_format(&path, "%s/%s.octo", record->folder, part);
    return arena_copy(&record->arena, SPAN(writer_text(&path), path.size + 1));
}

static bool has_part(struct record *record, const char *part)
{
    return access(part_path(record, part), F_OK) == 0;
}

/* One that is not there is empty. */
static bool read_part(struct record *record, const char *part, struct stream *frames)
{
    struct error *err = record->session->err;
    if (!has_part(record, part) || input_read_file(part_path(record, part), frames, err))
        return true;
    err->fault = FAULT_SYSTEM; /* and not the caller's */
    return false;
}

static bool send_part(struct record *record, const char *part, uint64_t types)
{
    STREAM(frames);
    return read_part(record, part, &frames) && session_send(record->session, &frames, types);
}

/* The inquiry's frames of these types become that part, if there are any. */
static bool keep(struct record *record, const char *part, const struct stream *frames,
                 uint64_t types)
{
    struct error *err = record->session->err;
    SCOPED(output_release) struct output file = {part_path(record, part)};
    bool any = false;
    for (size_t i = 0; i < frames->count; i++)
        if (carrying_takes(frames->frames[i], &record->operands->inquiry,
                           types & ~TYPE_BIT(FRAME_REFUSAL))) {
            TRY(output_write(&file, frames->frames[i]->bytes, err));
            any = true;
        }
    return !any || output_finish(&file, err);
}

static bool locate(struct record *record, const char *originator)
{
    char name[NAME_MAX + sizeof record->operands->id + 16];
    snprintf(name, sizeof name, "records/%s/%s", originator, record->operands->id);
    return path_join(record->folder, record->session->path, name, record->session->err);
}

/* Another originator's inquiry looks like one that was never opened. */
static bool lock(struct record *record)
{
    struct error *err = record->session->err;
    if (!*record->folder || !has_part(record, "opening"))
        return fail_publicly(err, FAULT_UNKNOWN_INQUIRY,
                             "no such inquiry is on record here; if it has expired, begin with a "
                             "new application");
    record->lock = open(record->folder, O_RDONLY | O_CLOEXEC);
    return (record->lock >= 0 && flock(record->lock, LOCK_EX) == 0) ||
           fail_privately(err, FAULT_SYSTEM, "cannot lock %s", record->folder);
}

static bool receive_and_lock(struct record *record)
{
    return session_receive(record->session) && locate(record, record->session->options->name) &&
           lock(record);
}

/* Its steps. */

/* Adds the caller's frames of these types, for this inquiry alone. */
static bool take_offer(struct record *record, uint64_t types, struct cargo *offer)
{
    struct session *session = record->session;
    STREAM(sent);
    if (!cargo_read_frames(&session->input, &sent, session->err))
        return session_refuse(session);
    if (!input_check_upstream(&sent, session->err))
        return session->err->shareable = false;
    for (size_t i = 0; i < sent.count; i++)
        if (carrying_takes(sent.frames[i], &record->operands->inquiry, types))
            TRY(cargo_add(offer, sent.frames[i]->bytes, session->err));
    return true;
}

/* Has octo-verify check the offer, which then becomes a part, with what the check has made. */
static bool verify(struct record *record, const struct words *words, const struct cargo *offer,
                   const char *part)
{
    struct session *session = record->session;
    STREAM(frames);
    return cargo_read_frames(offer, &frames, session->err) &&
           session_step(session, words, offer, &frames) &&
           directory_create(record->folder, session->err) && keep(record, part, &frames, ALL_TYPES);
}

/* With the caller's own certificate and --from, it can open nothing in another's name. */
static bool accept_query(struct record *record)
{
    struct session *session = record->session;
    struct home *home = &session->home;
    struct member member;
    struct frame certificate;
    WORDS(words);
    CARGO(offer);
    TRY(enrol_find_member(home, session->options->name, &member, session->err));
    struct span reply = members_reply(&home->db, &record->arena, &member.certificate);
    TRY(db_take_frame(&home->db, &reply, &certificate, session->err) &&
        cargo_add(&offer, certificate.bytes, session->err) &&
        take_offer(record,
                   TYPES(QUERY) | TYPES(VALIDITY) | TYPES(QUESTION) | TYPE_BIT(FRAME_LIVE_CONSENT),
                   &offer));
    if (offer.size == certificate.bytes.size)
        return fail_publicly(session->err, FAULT_MISSING,
                             "the call holds no query for that inquiry; send it again");
    session_tool(session, &words, "octo-verify", "query");
    WORDS_ADD(&words, "--new", "--from", session->options->name);
    return verify(record, &words, &offer, "opening");
}

static bool verify_after_opening(struct record *record, const char *step, const struct cargo *offer)
{
    WORDS(words);
    session_tool(record->session, &words, "octo-verify", step);
    WORDS_ADD(&words, "--new", "--", part_path(record, "opening"), "-");
    return verify(record, &words, offer, step);
}

static bool accept_consent(struct record *record)
{
    CARGO(offer);
    TRY(take_offer(record, TYPES(CONSENT), &offer));
    TRY(!offer.size || verify_after_opening(record, "consent", &offer));
    return has_part(record, "consent") ||
           fail_publicly(record->session->err, FAULT_NO_ANSWER,
                         "the borrower's consent has not arrived; try again when she has sent it");
}

static bool accept_match(struct record *record)
{
    CARGO(offer);
    return take_offer(record, TYPES(MATCH), &offer) &&
           verify_after_opening(record, "match", &offer);
}

static const char *const parts[] = {"bundle", "closure", "consent",
                                    "match",  "opening", "responses"};

static bool ask_lenders(struct record *record, bool *all_answered)
{
    struct session *session = record->session;
    const struct shell_options *options = session->options;
    enum status status;
    WORDS(words);
    STREAM(frames);
    session_tool(session, &words, "octo-fanout", NULL);
    words_add_number(&words, "--deadline", options->deadline, 0);
    words_add_number(&words, "--timeout", options->timeout, 0);
    words_add_number(&words, "--tries", options->tries, 0);
    words_add_number(&words, "--close-after", options->close_after, 0);
    WORDS_ADD(&words, "--min-coverage", record->operands->share, "--new", "--");
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (has_part(record, parts[i]))
            WORDS_ADD(&words, part_path(record, parts[i]));
    TRY(read_part(record, "responses", &frames) &&
        session_try(session, &words, NULL, &frames, &status) &&
        keep(record, "responses", &frames, TYPES(RESPONSE)));
    *all_answered = status == STATUS_OK;
    if (status == STATUS_USAGE)
        return fail_publicly(session->err, FAULT_SYSTEM,
                             "the exchanger cannot call its lenders; tell its operator");
    return status == STATUS_OK || status == STATUS_NOT_YET ||
           session_relay(session, &frames, status);
}

static void word_closing(struct record *record, struct words *words)
{
    WORDS_ADD(words, "--min-coverage", record->operands->share);
    words_add_number(words, "--after", record->session->options->close_after, 0);
}

/* With "not yet" the caller still gets the challenge, and so knows that its query has arrived. */
static bool close_or_wait(struct record *record)
{
    struct session *session = record->session;
    enum status status;
    WORDS(words);
    STREAM(frames);
    session_tool(session, &words, "octo-noise", "close");
    word_closing(record, &words);
    WORDS_ADD(&words, "--new", "--", part_path(record, "opening"));
    TRY(session_try(session, &words, NULL, &frames, &status));
    if (status == STATUS_NOT_YET)
        return send_part(record, "opening", TYPES(ROSTER) | TYPES(CHALLENGE)) &&
               session_explain(session, &frames, status);
    return status == STATUS_OK ? keep(record, "closure", &frames, ALL_TYPES)
                               : session_relay(session, &frames, status);
}

static bool release_bundle(struct record *record, bool may_close)
{
    struct session *session = record->session;
    WORDS(words);
    STREAM(frames);
    session_tool(session, &words, "octo-noise", "mix");
    if (may_close)
        word_closing(record, &words);
    WORDS_ADD(&words, "--new", "--", part_path(record, "opening"), part_path(record, "match"));
    return session_step(session, &words, NULL, &frames) &&
           keep(record, "bundle", &frames, ALL_TYPES) &&
           send_part(record, "match", TYPES(AUTHORIZATION)) &&
           session_send(session, &frames, TYPE_BIT(FRAME_LIVE_RESPONSE) | TYPES(BUNDLE));
}

/* The remote commands. */

/* In a live inquiry, the lenders are asked only after the match. */
bool record_open(struct session *session, const struct operands *operands)
{
    RECORD(record);
    STREAM(opening);
    bool all_answered;
    TRY(session_receive(session) && locate(&record, session->options->name));
    TRY(has_part(&record, "opening") || accept_query(&record));
    TRY(lock(&record) && read_part(&record, "opening", &opening));
    if (!stream_first(&opening, FRAME_LIVE_TABLE))
        TRY(ask_lenders(&record, &all_answered) && (all_answered || close_or_wait(&record)));
    return session_send(session, &opening,
                        TYPES(ROSTER) | TYPES(CHALLENGE) | TYPE_BIT(FRAME_LIVE_TABLE)) &&
           send_part(&record, "closure", TYPES(CLOSURE));
}

bool record_consent(struct session *session, const struct operands *operands)
{
    RECORD(record);
    return receive_and_lock(&record) && accept_consent(&record) &&
           send_part(&record, "consent", TYPES(TABLE));
}

bool record_match(struct session *session, const struct operands *operands)
{
    RECORD(record);
    return receive_and_lock(&record) && accept_match(&record) && release_bundle(&record, false);
}

bool record_bundle(struct session *session, const struct operands *operands)
{
    RECORD(record);
    bool all_answered;
    return receive_and_lock(&record) && accept_match(&record) &&
           ask_lenders(&record, &all_answered) && release_bundle(&record, true);
}

bool record_send(struct session *session, const struct operands *operands)
{
    RECORD(record);
    TRY(locate(&record, session->options->name) && lock(&record));
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        TRY(send_part(&record, parts[i], ALL_TYPES));
    return true;
}

static void find_originator(struct record *record)
{
    char path[PATH_MAX];
    DIR *all = path_join(path, record->session->path, "records", record->session->err)
                   ? opendir(path)
                   : NULL;
    if (!all)
        return;
    for (const struct dirent *entry; (entry = readdir(all));)
        if (entry->d_name[0] != '.' && locate(record, entry->d_name) && has_part(record, "opening"))
            break;
    closedir(all);
}

bool record_consent_of_anyone(struct session *session, const struct operands *operands)
{
    RECORD(record);
    TRY(session_receive(session));
    find_originator(&record);
    return lock(&record) && accept_consent(&record);
}
