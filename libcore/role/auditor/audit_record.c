/* Auditing an inquiry's signatures, and the hashes that link its frames. */
#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "inquiry/refusal.h"
#include "role/auditor/audit.h"

enum signer {
    NOBODY,
    EXCHANGER,
    ORIGINATOR
};

/* The frames of which an inquiry has one, in the order in which they are made. */
static const struct single {
    enum frame_type type;
    enum signer signer;
    bool optional;
} statement_singles[] =
    {
        {FRAME_QUERY, ORIGINATOR}, {FRAME_VALIDITY, ORIGINATOR},   {FRAME_QUESTION, ORIGINATOR},
        {FRAME_ROSTER, EXCHANGER}, {FRAME_CHALLENGE, EXCHANGER},   {FRAME_CLOSURE, EXCHANGER, true},
        {FRAME_CLAIM, NOBODY},     {FRAME_CONSENT, NOBODY},        {FRAME_ANSWER, NOBODY},
        {FRAME_TABLE, EXCHANGER},  {FRAME_MATCH, ORIGINATOR},      {FRAME_AUTHORIZATION, EXCHANGER},
        {FRAME_BUNDLE, EXCHANGER}, {FRAME_EVIDENCE, NOBODY, true}, {0},
},
  live_singles[] = {
      {FRAME_LIVE_CONSENT, NOBODY},
      {FRAME_QUERY, ORIGINATOR},
      {FRAME_VALIDITY, ORIGINATOR},
      {FRAME_LIVE_QUESTION, ORIGINATOR},
      {FRAME_ROSTER, EXCHANGER},
      {FRAME_LIVE_CHALLENGE, EXCHANGER},
      {FRAME_LIVE_TABLE, EXCHANGER},
      {FRAME_MATCH, ORIGINATOR},
      {FRAME_LIVE_AUTHORIZATION, EXCHANGER},
      {FRAME_LIVE_BUNDLE, EXCHANGER},
      {FRAME_SEALED_STATEMENT, NOBODY, true},
      {FRAME_PASS, NOBODY, true},
      {FRAME_ITEMS, ORIGINATOR},
      {FRAME_LIVE_CLAIM, NOBODY},
      {FRAME_LIVE_ANSWER, NOBODY},
      {FRAME_LIVE_EVIDENCE, NOBODY, true},
      {0},
};

struct subject {
    char text[2 * MAX_NAME_SIZE];
};

static struct subject subject_of(const char *left, const char *joint, const char *right)
{
    struct subject subject;
    snprintf(subject.text, sizeof subject.text, "%s%s%s", left, joint, right);
    return subject;
}

/* The originator whom the challenge names or, before there is one, the query. */
static bool find_originator(struct step *step, struct originator *originator)
{
    struct opened opened;
    struct query_message query;
    const struct frame *frame;
    if (record_challenge(step, &opened))
        return record_originator(step, &opened.challenge.certificate, originator);
    return inquiry_only(&step->inquiry, FRAME_QUERY, &frame, step->err) &&
           message_read(frame, step->consortium, MESSAGE(query, &query), step->err) &&
           record_originator(step, &query.certificate, originator);
}

/* A field cites a frame when it has the name of that frame's type. The challenge is cited as ctx,
 * and after the challenge a closure may stand for the roster, even one that the stream lacks. */
static enum frame_type type_cited_by(const struct inquiry *inquiry, const struct frame *frame,
                                     const struct field_value *value)
{
    const struct frame *cited = stream_find(inquiry->stream, (const void *)value->bytes.data);
    const char *name = value->field->name;
    if (strcmp(name, "ctx") == 0)
        return inquiry_type(inquiry, FRAME_CHALLENGE);
    if (strcmp(name, "sealed_statement") == 0 && digest_is_zero((const void *)value->bytes.data))
        return 0;
    if (!inquiry->live && strcmp(name, "roster") == 0 && frame_type(frame) != FRAME_CHALLENGE &&
        !(cited && frame_type(cited) == FRAME_ROSTER))
        return FRAME_CLOSURE;
    for (enum frame_type type = FRAME_CHARTER; type < FRAME_TYPE_LIMIT; type++)
        if (strcmp(name, message_name(type)) == 0)
            return inquiry_type(inquiry, type);
    return 0;
}

static void audit_links(struct audit *audit, const struct frame *frame,
                        const struct message_parts *parts)
{
    struct step *step = &audit->step;
    for (const struct field_value *value = parts->values; value < parts->values + parts->count;
         value++) {
        if (value->field->kind != FIELD_OBJECT || value->bytes.size != DIGEST_SIZE)
            continue;
        enum frame_type type = type_cited_by(&step->inquiry, frame, value);
        const struct frame *cited;
        if (type)
            audit_outcome(
                audit,
                inquiry_cited(&step->inquiry, type, (const void *)value->bytes.data, &cited,
                              step->err),
                "link",
                subject_of(message_name(frame_type(frame)), " -> ", message_name(type)).text);
    }
}

/* `originator` is NULL if it is not known. */
static void audit_single(struct audit *audit, enum frame_type type, enum signer signer,
                         const struct originator *originator)
{
    struct step *step = &audit->step;
    const char *name = message_name(type);
    const struct frame *only;
    struct message_parts parts;
    if (!inquiry_only(&step->inquiry, type, &only, step->err) ||
        !message_split(only, step->consortium, &parts, step->err)) {
        audit_outcome(audit, false, "record", name);
        return;
    }
    if (signer == ORIGINATOR && !originator) {
        audit_note(audit, AUDIT_LACKING, "signature", name, "the originator's key is not known");
    } else if (signer != NOBODY) {
        const char *who = signer == EXCHANGER ? "the exchanger" : originator->certificate.name;
        const struct public_key *key = signer == EXCHANGER ? &step->consortium->charter.signing_key
                                                           : &originator->certificate.signing_key;
        audit_outcome(audit, message_verify(only, key, who, step->err), "signature",
                      subject_of(name, ", by ", who).text);
    }
    audit_links(audit, only, &parts);
}

/* What frames say twice must agree. */
static bool check_agreement(struct step *step)
{
    struct result_check checked;
    struct query_message query;
    struct table_message table;
    struct digest hash;
    TRY(record_challenge(step, &checked.opened) && record_query(step, &checked.opened, &query));
    TRY(record_link(step, FRAME_QUERY, &query.certificate, FRAME_CERTIFICATE,
                    &checked.opened.challenge.certificate));
    if (query.group != checked.opened.challenge.group)
        return fail_privately(step->err, FAULT_SWAPPED,
                              "the challenge is for another group than the query");
    TRY(record_from_exchanger(step, &checked.opened, MESSAGE(table, &table), &hash));
    TRY(result_read_bundle(step, &checked));
    if (step->inquiry.live) {
        uint64_t opened = checked.opened.challenge.opened;
        if (!digest_equal(&table.kappa_hash, &checked.bundle.kappa_hash))
            return fail_privately(step->err, FAULT_SWAPPED,
                                  "the bundle is for another consent than the table");
        return (table.date % MINUTE == 0 && table.date <= opened + CLOCK_SLACK &&
                table.date + step->consortium->lifetime >= opened) ||
               fail_privately(step->err, FAULT_BAD_VALUE,
                              "the consent's date does not fit the inquiry's opening");
    }
    return record_link(step, FRAME_BUNDLE, &checked.bundle.roster, FRAME_ROSTER, &table.roster);
}

static void audit_response(struct audit *audit, const struct opened *opened,
                           const struct roster *roster, const struct frame *frame, bool *answered)
{
    struct step *step = &audit->step;
    struct response_message response;
    if (!message_read(frame, step->consortium, MESSAGE(response, &response), step->err)) {
        audit_outcome(audit, false, "record", "response");
        return;
    }
    const struct roster_entry *lender = roster_find(roster, response.lender);
    struct subject subject = subject_of("response", ", by ", response.lender);
    if (!lender) {
        audit_note(audit, AUDIT_HIDDEN, "signature", subject.text,
                   "that lender is not on the roster, so its response is ignored");
        return;
    }
    if (!lender->covered) /* it may have been revoked, and its name given to another key */
        return;
    answered[lender - roster->entries] = true;
    audit_outcome(audit, message_verify(frame, &lender->key, lender->name, step->err), "signature",
                  subject.text);
    audit_outcome(audit, record_names_ctx(step, opened, frame, &response.ctx), "link",
                  subject_of("response of ", lender->name, " -> challenge").text);
}

static void audit_responses(struct audit *audit)
{
    struct step *step = &audit->step;
    struct opened opened;
    struct roster roster;
    struct table_message table;
    struct digest hash;
    if (!record_challenge(step, &opened) ||
        !(record_from_exchanger(step, &opened, MESSAGE(table, &table), &hash)
              ? roster_cited(step, &opened, &table.roster, &roster)
              : roster_latest(step, &opened, &roster))) {
        audit_outcome(audit, false, "record", "responses");
        return;
    }
    bool *answered = arena_new(step->arena, roster.total, sizeof *answered);
    FOR_EACH_FRAME (frame, &step->inquiry, FRAME_RESPONSE)
        audit_response(audit, &opened, &roster, frame, answered);
    for (size_t i = 0; i < roster.total; i++) {
        const struct roster_entry *lender = &roster.entries[i];
        if (!answered[i])
            audit_note(audit, lender->covered ? AUDIT_LACKING : AUDIT_HIDDEN, "signature",
                       subject_of("response", ", by ", lender->name).text,
                       lender->covered
                           ? subject_of("the stream lacks the response", " of ", lender->name).text
                           : "the inquiry was closed without that lender");
    }
}

static void audit_live_responses(struct audit *audit)
{
    struct step *step = &audit->step;
    struct opened opened;
    struct live_bundle bundle;
    if (!record_challenge(step, &opened) || !live_bundle_read(step, &opened, &bundle)) {
        audit_outcome(audit, false, "record", "responses");
        return;
    }
    for (size_t i = 0, next = 0; i < bundle.roster.total; i++) {
        const struct roster_entry *lender = &bundle.roster.entries[i];
        struct subject subject = subject_of("live_response", ", by ", lender->name);
        if (lender->covered)
            audit_outcome(audit, live_bundle_check_response(step, &opened, &bundle, lender, next++),
                          "signature", subject.text);
        else
            audit_note(audit, AUDIT_HIDDEN, "signature", subject.text,
                       "the bundle was made without that lender");
    }
}

void audit_record(struct audit *audit)
{
    struct step *step = &audit->step;
    struct originator originator;
    audit_outcome(audit,
                  !inquiry_foreign(&step->inquiry, step->consortium) ||
                      fail_publicly_for(step->err, FAULT_FOREIGN_CHARTER),
                  "link", "every frame -> charter");
    if (refusal_is_final(&step->inquiry, step->err))
        audit_outcome(audit, false, "record", "refusal");
    bool known = audit_outcome(audit, find_originator(step, &originator), "signature",
                               "certificate, by the exchanger");
    for (const struct single *single = step->inquiry.live ? live_singles : statement_singles;
         single->type; single++)
        if (!single->optional || inquiry_has(&step->inquiry, single->type))
            audit_single(audit, single->type, single->signer, known ? &originator : NULL);
    (step->inquiry.live ? audit_live_responses : audit_responses)(audit);
    audit_outcome(audit, check_agreement(step), "record", "one certificate, group and roster");
    if (step->inquiry.live)
        audit_note(audit, AUDIT_HIDDEN, "record", "the bundle holds those responses' seeds",
                   "only the exchanger and the borrower can decrypt a seed");
    else
        audit_note(audit, AUDIT_HIDDEN, "record", "the bundle holds those responses, and noise",
                   "only the exchanger can decrypt a response");
    if (inquiry_has(&step->inquiry, FRAME_PASS))
        audit_note(audit, AUDIT_HIDDEN, "record", "the pass is hers, and its proof holds",
                   "a pass would let an auditor read her items, so evidence does not open it");
}

static void keep_first_flaw(void *flaw, const struct audit_part *part,
                            const struct audit_check *check)
{
    (void)part;
    if (check->verdict > AUDIT_HIDDEN && !((struct error *)flaw)->fault)
        error_set(flaw, false, FAULT_MISSING, "%s", check->detail);
}

struct error audit_record_flaw(const struct step *step)
{
    struct error flaw = {0}, err = {0};
    struct audit audit = {&(struct auditor){.reader = &flaw, .check = keep_first_flaw},
                          .step = *step};
    audit.step.err = &err;
    audit_record(&audit);
    return flaw;
}
