/* Auditing a member's request, and the certificates that cite it. */
#include <stdlib.h>
#include <string.h>

#include "inquiry/charter_proof.h"
#include "inquiry/request.h"
#include "role/auditor/audit.h"

static bool check_modulus(struct step *step, void *request)
{
    return request_check_key(step->consortium, request, KEY_PROOF_MODULUS, step->trace, step->err);
}

static bool check_factors(struct step *step, void *request)
{
    return request_check_key(step->consortium, request, KEY_PROOF_FACTORS, step->trace, step->err);
}

static bool check_parameters(struct step *step, void *unused)
{
    (void)unused;
    return charter_proof_check(step->consortium, step->trace, step->err);
}

static bool certifies(struct step *step, const struct frame *frame,
                      const struct request_message *request)
{
    struct certificate_message certificate;
    TRY(certificate_read(step->consortium, frame, ROLE_MEMBER, &certificate, step->err));
    return !request_differs(request, &certificate) ||
           fail_privately(step->err, FAULT_SWAPPED,
                          "it certifies other keys than the request holds");
}

static int by_request(const void *left, const void *right)
{
    const struct citation *a = left, *b = right;
    int order = memcmp(&a->request, &b->request, DIGEST_SIZE);
    return order ? order
                 : memcmp(frame_hash(a->certificate), frame_hash(b->certificate), DIGEST_SIZE);
}

struct citations citations_of(struct arena *arena, const struct consortium *consortium,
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

struct citations citations_for(struct citations all, const struct digest *request)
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

void audit_request(struct audit *audit, const struct frame *frame, struct citations citing)
{
    struct step *step = &audit->step;
    struct request_message *request = arena_new(step->arena, 1, sizeof *request);
    bool ok = request_read(step->consortium, frame, request, step->err);
    audit->part.member = request->name;
    audit->auditor->begin(audit->auditor->reader, &audit->part);
    if (!audit_outcome(audit, ok, "signature", "request, by its own key"))
        return;
    if (request->roles & ROLE_ORIGINATOR) {
        audit_proof(audit, "modulus", check_modulus, request);
        audit_proof(audit, "factors", check_factors, request);
        if (step->consortium->proof.size)
            audit_proof(audit, "parameters", check_parameters, NULL);
        else
            audit_note(
                audit, AUDIT_HIDDEN, "proof", "parameters",
                "the charter's file has no proof, so this request may show its maker the key");
    }
    for (size_t i = 0; i < citing.count; i++)
        audit_outcome(audit, certifies(step, citing.list[i].certificate, request), "link",
                      "certificate -> request");
    if (!citing.count)
        audit_note(audit, AUDIT_HIDDEN, "link", "certificate -> request",
                   "no certificate here cites this request");
}
