/* octo-verify audit: going through a stream's inquiries and their proofs. */
#include "role/auditor/audit.h"

#include <string.h>

const char audit_proof_names[] =
    "validity, consent, match, claim, decryption, total, answer, modulus, factors, parameters";

bool audit_proof_exists(const char *name)
{
    size_t length = strlen(name);
    for (const char *known = audit_proof_names; *known; known += strspn(known, ", ")) {
        size_t known_length = strcspn(known, ",");
        if (known_length == length && strncmp(known, name, length) == 0)
            return true;
        known += known_length;
    }
    return false;
}

void audit_note(struct audit *audit, enum audit_verdict verdict, const char *kind,
                const char *subject, const char *detail)
{
    if (verdict > audit->part.verdict)
        audit->part.verdict = verdict;
    audit->auditor->check(audit->auditor->reader, &audit->part,
                          &(struct audit_check){verdict, kind, subject, detail});
}

bool audit_outcome(struct audit *audit, bool ok, const char *kind, const char *subject)
{
    const struct error *err = audit->step.err;
    if (ok)
        audit_note(audit, AUDIT_HOLDS, kind, subject, "");
    else
        audit_note(audit, err->fault == FAULT_MISSING ? AUDIT_LACKING : AUDIT_FAILS, kind, subject,
                   err->message);
    return ok;
}

bool audit_proof(struct audit *audit, const char *name, bool (*check)(struct step *, void *),
                 void *argument)
{
    const char *traced = audit->auditor->traced_proof;
    audit->step.trace = !traced || strcmp(traced, name) == 0 ? audit->auditor->trace : NULL;
    bool ok = check(&audit->step, argument);
    audit->step.trace = NULL;
    return audit_outcome(audit, ok, "proof", name);
}

static bool check_validity(struct step *step, void *unused)
{
    const struct frame *query_frame, *validity;
    struct query_message query;
    struct originator originator;
    (void)unused;
    return inquiry_only(&step->inquiry, FRAME_QUERY, &query_frame, step->err) &&
           inquiry_only(&step->inquiry, FRAME_VALIDITY, &validity, step->err) &&
           message_read(query_frame, step->consortium, MESSAGE(query, &query), step->err) &&
           record_originator(step, &query.certificate, &originator) &&
           record_check_validity(step, &originator, query_frame, validity);
}

/* Both kinds share the query and its proof, and before the question only the proof tells which it
 * is. */
static void settle_kind(struct step *step)
{
    if (step->inquiry.live || inquiry_has(&step->inquiry, FRAME_QUESTION))
        return;
    step->inquiry.live = true;
    step->inquiry.live = check_validity(step, NULL);
}

struct published {
    struct opened opened;
    struct table_message table;
    struct digest table_hash;
};

static bool read_table(struct step *step, struct published *published)
{
    return record_opened(step, &published->opened) &&
           record_from_exchanger(step, &published->opened, MESSAGE(table, &published->table),
                                 &published->table_hash);
}

static bool check_consent(struct step *step, void *argument)
{
    struct published *published = argument;
    return read_table(step, published) &&
           record_check_consent(step, &published->opened, &published->table);
}

static bool check_match(struct step *step, void *argument)
{
    struct published *published = argument;
    const struct frame *match;
    return read_table(step, published) &&
           inquiry_only(&step->inquiry, FRAME_MATCH, &match, step->err) &&
           record_check_match(step, &published->opened, &published->table, &published->table_hash,
                              match);
}

static void audit_inquiry(struct audit *audit)
{
    struct published published;
    settle_kind(&audit->step);
    audit_record(audit);
    audit_proof(audit, "validity", check_validity, NULL);
    audit_proof(audit, "consent", check_consent, &published);
    audit_proof(audit, "match", check_match, &published);
    audit_result(audit);
}

/* `request` is NULL for an inquiry. */
static void audit_part(const struct auditor *auditor, const struct inquiry *frames,
                       const struct frame *request, struct citations citations)
{
    ARENA(arena);
    struct error err = {0};
    struct audit audit = {auditor, .step = {.consortium = auditor->consortium,
                                            .inquiry = *frames,
                                            .arena = &arena,
                                            .err = &err}};
    /* To an auditor, a frame that is lacking is simply lacking. */
    audit.step.inquiry.stray = false;
    audit.step.inquiry.stray_types = 0;
    if (request) {
        audit_request(&audit, request, citations_for(citations, frame_hash(request)));
    } else {
        audit.part.inquiry = &frames->id;
        auditor->begin(auditor->reader, &audit.part);
        audit_inquiry(&audit);
    }
    auditor->end(auditor->reader, &audit.part);
}

size_t audit_stream(const struct auditor *auditor, const struct stream *stream)
{
    ARENA(arena);
    struct inquiries all = inquiries_of(&arena, stream);
    struct citations citations = citations_of(&arena, auditor->consortium, &all.outside);
    size_t parts = all.count;
    FOR_EACH_FRAME (request, &all.outside, FRAME_REQUEST) {
        audit_part(auditor, &all.outside, request, citations);
        parts++;
    }
    for (size_t i = 0; i < all.count; i++)
        audit_part(auditor, &all.list[i], NULL, citations);
    /* Evidence that names no inquiry must not pass for having been checked. */
    if (inquiry_has(&all.outside, FRAME_EVIDENCE) ||
        inquiry_has(&all.outside, FRAME_LIVE_EVIDENCE)) {
        audit_part(auditor, &all.outside, NULL, citations);
        parts++;
    }
    return parts;
}
