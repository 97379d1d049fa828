/* Checking a stream again, with no home and no secret, at any time.
 *
 * Unlike a party, an auditor does not stop at the first fault: every signature, link and proof gets
 * a verdict of its own. */
#ifndef OCTO_ROLE_AUDITOR_AUDIT_H
#define OCTO_ROLE_AUDITOR_AUDIT_H

#include "inquiry/result_check.h"

/* In rising order of gravity. */
enum audit_verdict {
    AUDIT_HOLDS,
    AUDIT_HIDDEN,  /* it cannot be checked, and a complete stream would be no different */
    AUDIT_LACKING, /* it cannot be checked, because the stream is incomplete */
    AUDIT_FAILS,
};

struct audit_check {
    enum audit_verdict verdict;
    const char *kind;    /* "record", "signature", "link" or "proof" */
    const char *subject; /* like "challenge -> query" */
    const char *detail;  /* why, unless it holds */
};

/* An audit has a part for each inquiry, and for each request for a certificate. */
struct audit_part {
    const struct digest *inquiry;       /* NULL for a request */
    const char *member;                 /* NULL for an inquiry */
    enum audit_verdict verdict;         /* the gravest so far */
    const struct result_check *checked; /* at its end, if evidence has proved the result */
};

struct auditor {
    const struct consortium *consortium;
    const struct trace *trace; /* may be NULL */
    const char *traced_proof;  /* NULL for all of them */

    void *reader;
    void (*begin)(void *reader, const struct audit_part *part);
    void (*check)(void *reader, const struct audit_part *part, const struct audit_check *check);
    void (*end)(void *reader, const struct audit_part *part);

    bool wants_results; /* an inquiry is then incomplete without its evidence */
};

/* The names of the proofs, with ", " between them. */
extern const char audit_proof_names[];
bool audit_proof_exists(const char *name);

/* Returns the number of parts. */
size_t audit_stream(const struct auditor *auditor, const struct stream *stream);

/* The first thing that an audit would find lacking or wrong in the frames of a party's step, proofs
 * apart. Its fault is FAULT_NONE if there is nothing. */
struct error audit_record_flaw(const struct step *step);

/* The rest is for the files that make up the audit. */

struct audit {
    const struct auditor *auditor;
    struct audit_part part;
    struct step step;
};

/* Reports a verdict. */
void audit_note(struct audit *audit, enum audit_verdict verdict, const char *kind,
                const char *subject, const char *detail);

/* The same for a check that passed, or else left its reason in the step's error. Returns `ok`. */
bool audit_outcome(struct audit *audit, bool ok, const char *kind, const char *subject);

/* Runs one proof's check, under the trace if it is wanted, and reports the verdict. */
bool audit_proof(struct audit *audit, const char *name, bool (*check)(struct step *, void *),
                 void *argument);

/* The certificates, in the order of the requests that they cite. */
struct citations {
    struct citation {
        struct digest request;
        const struct frame *certificate;
    } * list;
    size_t count;
};

struct citations citations_of(struct arena *arena, const struct consortium *consortium,
                              const struct inquiry *outside);
struct citations citations_for(struct citations all, const struct digest *request);

void audit_request(struct audit *audit, const struct frame *frame, struct citations citing);

/* The claim, the decryption, the total and the answer, if there is evidence. */
void audit_result(struct audit *audit);

/* Which frames there are, who signed them, and whether they cite each other. */
void audit_record(struct audit *audit);

#endif
