/* Reading a remote command, and the commands that concern no inquiry's record. */
#include "shell/requests.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "inquiry/carrying.h"
#include "role/exchanger/enroll_list.h"
#include "role/exchanger/enroll_standing.h"
#include "role/exchanger/health.h"
#include "shell/record.h"
#include "store/directory.h"

#define DIGITS "0123456789"

/* The three kinds of operand, which are all that is ever taken from a caller's command line. Each
 * is preceded by one space. */

static bool take_id(const char **text, struct operands *operands)
{
    size_t size = sizeof operands->id - 1;
    TRY(**text == ' ' && strspn(*text + 1, DIGITS "abcdef") == size);
    memcpy(operands->id, *text + 1, size);
    *text += 1 + size;
    return sodium_hex2bin(operands->inquiry.bytes, DIGEST_SIZE, operands->id, size, NULL, NULL,
                          NULL) == 0;
}

static bool take_share(const char **text, struct operands *operands)
{
    const char *share = *text + 1;
    TRY(**text == ' ' && (*share == '0' || *share == '1'));
    size_t decimals = share[1] == '.' ? strspn(share + 2, *share == '1' ? "0" : DIGITS) : 0;
    size_t size = decimals ? 2 + decimals : 1;
    TRY(decimals <= COVERAGE_DECIMALS);
    memcpy(operands->share, share, size);
    *text = share + size;
    return true;
}

static bool take_serial(const char **text, struct operands *operands)
{
    const char *serial = *text + 1;
    TRY(**text == ' ');
    size_t size = *serial == '0' ? 1 : strspn(serial, DIGITS);
    operands->serial = strtoull(serial, NULL, 10);
    *text = serial + size;
    return size >= 1 && size <= 18;
}

/* Whether the caller asked for exactly this. `form` has a letter for each operand: i, s or n. */
static bool requested(const struct session *session, const char *verb, const char *form,
                      struct operands *operands)
{
    const char *text = session->request;
    TRY(strncmp(text, verb, strlen(verb)) == 0);
    *operands = (struct operands){0};
    for (text += strlen(verb); *form; form++)
        TRY((*form == 'i' ? take_id : *form == 's' ? take_share : take_serial)(&text, operands));
    TRY(!*text);
    session_log(session);
    return true;
}

static bool unknown_request(struct session *session, const char *known)
{
    bool of_member = strcmp(session->call->command->name, "member") == 0;
    return fail_publicly(session->err, FAULT_USAGE,
                         "this key may ask only for %s; see octo-shell(1)",
                         of_member ? "what its member's roles allow" : known);
}

static bool send_vitals(struct session *session, const struct vitals *vitals)
{
    WRITER(line);
    vitals_write(&line, vitals);
    return output_drain(&session->call->output, &line, session->err);
}

/* At a lender. */

static bool send_serial(struct session *session)
{
    WRITER(line);
    TRY(session_open_home(session, ROLE_LENDER));
    write_format(&line, "%" PRIu64 "\n", directory_size(&session->home.db));
    return db_check(&session->home.db, session->err) &&
           output_drain(&session->call->output, &line, session->err);
}

static bool has(const struct stream *stream, enum frame_type type)
{
    return stream_first(stream, type) || stream_first(stream, layout_live_type(type));
}

static bool store_entries(struct session *session, const struct stream *input, enum status *status)
{
    WORDS(words);
    CARGO(entries);
    STREAM(nothing);
    for (size_t i = 0; i < input->count; i++)
        if (frame_type(input->frames[i]) == FRAME_DIRECTORY)
            TRY(cargo_add(&entries, input->frames[i]->bytes, session->err));
    session_tool(session, &words, "octo-book", "sync");
    return session_try(session, &words, &entries, &nothing, status);
}

/* Entries that are refused stop no inquiry that can do without them. */
static bool respond(struct session *session)
{
    const struct shell_options *options = session->options;
    enum status status = STATUS_OK;
    WORDS(words);
    STREAM(input);
    STREAM(output);
    TRY(session_receive(session) && cargo_read_frames(&session->input, &input, session->err));
    TRY(input.count || fail_privately(session->err, FAULT_EMPTY, "the call is empty"));
    if (has(&input, FRAME_DIRECTORY)) {
        TRY(store_entries(session, &input, &status));
        if (!has(&input, FRAME_QUERY) && !has(&input, FRAME_CHALLENGE))
            return status == STATUS_OK || session_explain(session, &output, status);
    }
    stream_release(&input);

    session_tool(session, &words, "octo-pir", NULL);
    WORDS_ADD(&words, "--new");
    if (options->respond_after)
        words_add_number(&words, "--respond-after", options->respond_after, 3);
    if (options->max_age)
        words_add_number(&words, "--max-age", options->max_age, 0);
    return session_try(session, &words, &session->input, &output, &status) &&
           session_send(session, &output, carrying_types(FRAME_RESPONSE)) &&
           (status == STATUS_OK || session_relay(session, &output, status));
}

bool serve_exchanger(struct session *session)
{
    struct operands none;
    struct vitals vitals;
    if (requested(session, "serial", "", &none))
        return send_serial(session);
    if (requested(session, "vitals", "", &none))
        return session_open_home(session, ROLE_LENDER) &&
               vitals_of_member(&session->home, session->options->max_age, &vitals, session->err) &&
               send_vitals(session, &vitals);
    if (requested(session, "respond", "", &none))
        return respond(session);
    return unknown_request(session, "'serial', 'vitals' or 'respond'");
}

/* At the exchanger. */

static bool granted(struct session *session, unsigned role)
{
    return session_open_home(session, ROLE_EXCHANGER) &&
           enrol_check_member(&session->home, session->options->name, role, session->err);
}

/* A member that is pending or retired may ask how it stands, and one that is revoked is told so. */
static bool send_standing(struct session *session)
{
    struct vitals vitals;
    TRY(session_open_home(session, ROLE_EXCHANGER));
    if (vitals_of_exchanger(&session->home, session->options->name, &vitals, session->err))
        return send_vitals(session, &vitals);
    session->err->shareable = session->err->fault == FAULT_NOT_MEMBER;
    return false;
}

static bool send_directory(struct session *session, uint64_t since)
{
    WRITER(frame);
    struct listing listing;
    if (!enrol_begin_listing(&session->home, since, UINT64_MAX, &listing, session->err))
        return session_refuse(session);
    do
        TRY(enrol_directory(&session->home, &listing, &frame, session->err) &&
            output_drain(&session->call->output, &frame, session->err));
    while (listing.next < listing.end);
    return true;
}

bool serve_lender(struct session *session)
{
    struct operands operands;
    if (requested(session, "vitals", "", &operands))
        return send_standing(session);
    if (requested(session, "directory", "n", &operands))
        return granted(session, ROLE_LENDER) && send_directory(session, operands.serial);
    return unknown_request(session, "'directory SERIAL'");
}

bool serve_originator(struct session *session)
{
    static const struct {
        const char *verb, *form;
        record_command *run;
    } commands[] = {{"open", "is", record_open},
                    {"consent", "i", record_consent},
                    {"match", "i", record_match},
                    {"bundle", "is", record_bundle},
                    {"record", "i", record_send}};
    struct operands operands;
    if (requested(session, "vitals", "", &operands))
        return send_standing(session);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (requested(session, commands[i].verb, commands[i].form, &operands))
            return granted(session, ROLE_ORIGINATOR) && commands[i].run(session, &operands);
    return unknown_request(
        session, "'open ID SHARE', 'consent ID', 'match ID', 'bundle ID SHARE' or 'record ID'");
}

bool serve_member(struct session *session)
{
    return request_is_a_lenders(session->request) ? serve_lender(session)
                                                  : serve_originator(session);
}

bool serve_borrower(struct session *session)
{
    struct operands operands;
    return requested(session, "consent", "i", &operands)
               ? record_consent_of_anyone(session, &operands)
               : unknown_request(session, "'consent ID'");
}
