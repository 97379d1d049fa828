#include "role/audit.h"

#include <stdlib.h>
#include <string.h>

#include "role/derive.h"
#include "role/request.h"

const char audit_proof_names[] =
    "validity, consent, match, claim, decryption, total, answer, modulus, factors";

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

/* Runs one proof's check, under the trace if it is wanted. */
static bool prove(struct audit *audit, const char *name, bool (*check)(struct step *, void *),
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

struct retrial {
    struct evidence_message evidence;
    struct trial trial;
    struct retrieved *contents;
};

/* The inquiry's id commits to tau_o, so the evidence cannot open the frames in another way. */
static bool read_evidence(struct step *step, struct retrial *retrial)
{
    struct evidence_message *evidence = &retrial->evidence;
    struct trial *trial = &retrial->trial;
    const struct frame *frame;
    TRY(inquiry_only(&step->inquiry, FRAME_EVIDENCE, &frame, step->err));
    TRY(message_read(frame, step->consortium, MESSAGE(evidence, evidence), step->err));
    TRY(record_opened(step, &trial->opened) && judge_bundle(step, trial));
    struct digest id = derive_inquiry(trial->opened.originator.certificate.name, &evidence->tau_o);
    if (!digest_equal(&id, &step->inquiry.id))
        return fail(step->err, FAULT_FOREIGN_INQUIRY, "its tau_o does not give this inquiry's id");
    trial->tau_o = &evidence->tau_o;
    trial->ask_seed = &evidence->ask_seed;
    trial->private_limit = evidence->limit;
    TRY(record_question(step, &trial->opened, trial->tau_o, &trial->question));
    return trial->question.asks == ASK_PRIVATE_LIMIT ||
           (!evidence->limit && sodium_is_zero(evidence->ask_seed.bytes, KEY_SIZE)) ||
           fail(step->err, FAULT_BAD_VALUE, "it holds a private limit, and the question has none");
}

static bool check_claim(struct step *step, void *retrial)
{
    return judge_claim(step, &((struct retrial *)retrial)->trial);
}

static bool check_decryption(struct step *step, void *argument)
{
    struct retrial *retrial = argument;
    const struct trial *trial = &retrial->trial;
    retrial->contents = arena_new(step->arena, trial->responses, sizeof *retrial->contents);
    return openings_verify(step->trace, &trial->opened.originator.key, &step->consortium->retrieval,
                           trial->bundle.responses, &retrial->evidence.openings,
                           retrial->contents) ||
           fail(step->err, FAULT_BAD_VALUE, "the evidence's decryptions do not give the bundle");
}

static bool check_total(struct step *step, void *argument)
{
    const struct retrial *retrial = argument;
    return judge_consistency(step, &retrial->trial, retrial->contents);
}

static bool check_answer(struct step *step, void *argument)
{
    struct trial *trial = &((struct retrial *)argument)->trial;
    return judge_open_answer(step, trial) && judge_answer(step, trial);
}

/* Each of the result's proofs rests on those before it. */
static void audit_result(struct audit *audit)
{
    static const struct {
        const char *name;
        bool (*check)(struct step *, void *);
    } proofs[] = {{"claim", check_claim},
                  {"decryption", check_decryption},
                  {"total", check_total},
                  {"answer", check_answer}};
    struct retrial *retrial = arena_new(audit->step.arena, 1, sizeof *retrial);
    bool offered = inquiry_has(&audit->step.inquiry, FRAME_EVIDENCE);
    if (!offered && audit->auditor->wants_results)
        audit_note(audit, AUDIT_LACKING, "record", "evidence",
                   "the evidence does not cover this inquiry; get evidence that does, or audit it "
                   "without --evidence");
    bool ok =
        offered && audit_outcome(audit, read_evidence(&audit->step, retrial), "record", "evidence");
    for (size_t i = 0; i < COUNT_OF(proofs); i++)
        if (ok)
            ok = prove(audit, proofs[i].name, proofs[i].check, retrial);
        else
            audit_note(audit, AUDIT_HIDDEN, "proof", proofs[i].name,
                       offered ? "it rests on a check above"
                               : "it takes the originator's evidence");
    if (ok && retrial->trial.question.asks == ASK_PRIVATE_LIMIT)
        audit_note(audit, AUDIT_HIDDEN, "record", "the answer is as the borrower made it",
                   "if she cheated, or shared a secret with the originator, it could rewrite it");
    if (ok && audit->part.verdict <= AUDIT_HIDDEN)
        audit->part.trial = &retrial->trial;
}

static void audit_inquiry(struct audit *audit)
{
    struct published published;
    audit_record(audit);
    prove(audit, "validity", check_validity, NULL);
    prove(audit, "consent", check_consent, &published);
    prove(audit, "match", check_match, &published);
    audit_result(audit);
}

static bool check_modulus(struct step *step, void *request)
{
    return request_check_key(step->consortium, request, KEY_PROOF_MODULUS, step->trace, step->err);
}

static bool check_factors(struct step *step, void *request)
{
    return request_check_key(step->consortium, request, KEY_PROOF_FACTORS, step->trace, step->err);
}

static bool certifies(struct step *step, const struct frame *frame,
                      const struct request_message *request)
{
    struct certificate_message certificate;
    TRY(certificate_read(step->consortium, frame, ROLE_MEMBER, &certificate, step->err));
    return (strcmp(certificate.name, request->name) == 0 && certificate.roles == request->roles &&
            span_equal_var(SPAN_OF(certificate.signing_key), SPAN_OF(request->signing_key)) &&
            span_equal_var(SPAN_OF(certificate.sealing_key), SPAN_OF(request->sealing_key)) &&
            span_equal_var(certificate.n, request->n)) ||
           fail(step->err, FAULT_SWAPPED, "it certifies other keys than the request holds");
}

/* The certificates, in the order of the requests that they cite. */
struct citations {
    struct citation {
        struct digest request;
        const struct frame *certificate;
    } * list;
    size_t count;
};

static int by_request(const void *left, const void *right)
{
    const struct citation *a = left, *b = right;
    int order = memcmp(&a->request, &b->request, DIGEST_SIZE);
    return order ? order
                 : memcmp(frame_hash(a->certificate), frame_hash(b->certificate), DIGEST_SIZE);
}

static struct citations citations_of(struct arena *arena, const struct consortium *consortium,
                                     const struct inquiry *outside)
{
    struct citations all = {arena_new(arena, outside->count, sizeof *all.list)};
    FOR_EACH_FRAME (frame, outside, FRAME_CERTIFICATE) {
        struct certificate_message certificate;
        struct error ignored;
        if (message_read(frame, consortium, MESSAGE(certificate, &certificate), &ignored))
            all.list[all.count++] = (struct citation){certificate.request, frame};
    }
    qsort(all.list, all.count, sizeof *all.list, by_request);
    return all;
}

static struct citations citations_for(struct citations all, const struct digest *request)
{
    size_t first = 0, count = 0;
    for (size_t end = all.count; first < end;) {
        size_t middle = (first + end) / 2;
        if (memcmp(&all.list[middle].request, request, DIGEST_SIZE) < 0)
            first = middle + 1;
        else
            end = middle;
    }
    while (first + count < all.count && digest_equal(&all.list[first + count].request, request))
        count++;
    return (struct citations){all.list + first, count};
}

static void audit_request(struct audit *audit, const struct frame *frame, struct citations citing)
{
    struct step *step = &audit->step;
    struct request_message *request = arena_new(step->arena, 1, sizeof *request);
    bool ok = request_read(step->consortium, frame, request, step->err);
    audit->part.member = request->name;
    audit->auditor->begin(audit->auditor->reader, &audit->part);
    if (!audit_outcome(audit, ok, "signature", "request, by its own key"))
        return;
    if (request->roles & ROLE_ORIGINATOR) {
        prove(audit, "modulus", check_modulus, request);
        prove(audit, "factors", check_factors, request);
    }
    for (size_t i = 0; i < citing.count; i++)
        audit_outcome(audit, certifies(step, citing.list[i].certificate, request), "link",
                      "certificate -> request");
    if (!citing.count)
        audit_note(audit, AUDIT_HIDDEN, "link", "certificate -> request",
                   "no certificate here cites this request");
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
    if (inquiry_has(&all.outside, FRAME_EVIDENCE)) {
        audit_part(auditor, &all.outside, NULL, citations);
        parts++;
    }
    return parts;
}
