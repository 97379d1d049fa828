/* octo-verify audit: going through a stream's inquiries and their proofs. */
#include "role/auditor/audit.h"

#include <string.h>

#include "inquiry/derive.h"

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

struct evidence_check {
    struct evidence_message evidence;
    struct result_check checked;
    struct retrieved *contents;
};

/* The inquiry's id commits to tau_o, so the evidence cannot open the frames in another way. */
static bool read_evidence(struct step *step, struct evidence_check *recheck)
{
    struct evidence_message *evidence = &recheck->evidence;
    struct result_check *checked = &recheck->checked;
    const struct frame *frame;
    TRY(inquiry_only(&step->inquiry, FRAME_EVIDENCE, &frame, step->err));
    TRY(message_read(frame, step->consortium, MESSAGE(evidence, evidence), step->err));
    TRY(record_opened(step, &checked->opened) && result_read_bundle(step, checked));
    struct digest id =
        derive_inquiry(checked->opened.originator.certificate.name, &evidence->tau_o);
    if (!digest_equal(&id, &step->inquiry.id))
        return fail_privately(step->err, FAULT_FOREIGN_INQUIRY,
                              "its tau_o does not give this inquiry's id");
    checked->tau_o = &evidence->tau_o;
    checked->ask_seed = &evidence->ask_seed;
    checked->private_limit = evidence->limit;
    TRY(record_question(step, &checked->opened, checked->tau_o, &checked->question));
    return checked->question.asks == ASK_PRIVATE_LIMIT ||
           (!evidence->limit && sodium_is_zero(evidence->ask_seed.bytes, KEY_SIZE)) ||
           fail_privately(step->err, FAULT_BAD_VALUE,
                          "it holds a private limit, and the question has none");
}

static bool check_claim(struct step *step, void *recheck)
{
    return result_check_claim(step, &((struct evidence_check *)recheck)->checked);
}

static bool check_decryption(struct step *step, void *argument)
{
    struct evidence_check *recheck = argument;
    const struct result_check *checked = &recheck->checked;
    recheck->contents = arena_new(step->arena, checked->responses, sizeof *recheck->contents);
    return openings_verify(step->trace, &checked->opened.originator.key,
                           &step->consortium->retrieval, checked->bundle.responses,
                           &recheck->evidence.openings, recheck->contents) ||
           fail_privately(step->err, FAULT_BAD_VALUE,
                          "the evidence's decryptions do not give the bundle");
}

static bool check_total(struct step *step, void *argument)
{
    const struct evidence_check *recheck = argument;
    return result_check_total(step, &recheck->checked, recheck->contents);
}

static bool check_answer(struct step *step, void *argument)
{
    struct result_check *checked = &((struct evidence_check *)argument)->checked;
    return result_open_answer(step, checked) && result_check_answer(step, checked);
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
    struct evidence_check *recheck = arena_new(audit->step.arena, 1, sizeof *recheck);
    bool offered = inquiry_has(&audit->step.inquiry, FRAME_EVIDENCE);
    if (!offered && audit->auditor->wants_results)
        audit_note(audit, AUDIT_LACKING, "record", "evidence",
                   "the evidence is not for this inquiry; get this inquiry's evidence, or audit it "
                   "without --evidence");
    bool ok =
        offered && audit_outcome(audit, read_evidence(&audit->step, recheck), "record", "evidence");
    for (size_t i = 0; i < COUNT_OF(proofs); i++)
        if (ok)
            ok = audit_proof(audit, proofs[i].name, proofs[i].check, recheck);
        else
            audit_note(audit, AUDIT_HIDDEN, "proof", proofs[i].name,
                       offered ? "it depends on an earlier check that did not pass"
                               : "it needs the originator's evidence; give --evidence");
    if (ok && recheck->checked.question.asks == ASK_PRIVATE_LIMIT)
        audit_note(
            audit, AUDIT_HIDDEN, "record", "the answer is as the borrower made it",
            "the originator could rewrite her answer if she cheated or shared a secret with it");
    if (ok && audit->part.verdict <= AUDIT_HIDDEN)
        audit->part.checked = &recheck->checked;
}

static void audit_inquiry(struct audit *audit)
{
    struct published published;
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
    if (inquiry_has(&all.outside, FRAME_EVIDENCE)) {
        audit_part(auditor, &all.outside, NULL, citations);
        parts++;
    }
    return parts;
}
