/* The acts that a script can name: what each party can do to the stream. */
#include "support/parties_acts.h"

#include <stdlib.h>
#include <string.h>

#include "inquiry/member_keys.h"
#include "role/borrower/keygen.h"
#include "role/borrower/wallet.h"
#include "role/exchanger/collect.h"
#include "role/exchanger/enroll_kit.h"
#include "role/exchanger/enroll_list.h"
#include "role/exchanger/enroll_member.h"
#include "role/exchanger/keygen.h"
#include "role/exchanger/mix.h"
#include "role/exchanger/steps.h"
#include "role/lender/book.h"
#include "role/lender/holds.h"
#include "role/lender/import.h"
#include "role/lender/statement.h"

static struct error *const err = &parties.failure;

/* The acts that are not steps of an inquiry. Each passes on only what it writes. */

struct cue {
    struct home *home;
    const struct stream *in;
    struct writer *out;
};

static bool write_charter(struct cue cue)
{
    write_bytes(cue.out, cue.home->consortium.frame);
    return true;
}

static bool load_charter(struct cue cue, struct consortium *consortium)
{
    const struct frame *charter = stream_first(cue.in, FRAME_CHARTER);
    return charter ? consortium_load(consortium, charter, err)
                   : fail_publicly_for(err, FAULT_MISSING);
}

static bool request(struct cue cue)
{
    write_bytes(cue.out, cue.home->keys[0]->request.bytes);
    return true;
}

static bool request_under_charter(struct cue cue)
{
    struct consortium consortium;
    TRY(load_charter(cue, &consortium));
    if (digest_equal(&consortium.id, &cue.home->consortium.id))
        return request(cue);
    return keygen_member(parties_vacant_path("other"), &consortium, "bank", ROLE_ORIGINATOR,
                         cue.out, err);
}

static bool certify(struct cue cue)
{
    return enrol_member(cue.home, cue.in->frames[0], (struct admission){0}, cue.out, err);
}

static bool accept_reply(struct cue cue)
{
    WRITER(certificate);
    return join_as_member(cue.home, cue.in, &certificate, err);
}

static bool list(struct cue cue)
{
    struct listing listing;
    return enrol_begin_listing(cue.home, 0, UINT64_MAX, &listing, err) &&
           enrol_directory(cue.home, &listing, cue.out, err);
}

static bool sync_and_import(struct cue cue)
{
    struct membership membership;
    struct import_report report;
    static const char *const ledgers[] = {
        [ACME] = "id,balance,m,a\nU1,7.00,1.00,0\nU6,19.99,0,0\nU7,1000.00,50.00,7.00\n",
        [ZENITH] = "id,balance,m,a\nU7,250.00,25.00,0\n",
        [BANK] = "id,balance,m,a\nU8,1.00,0,0\n"};
    struct import_options options = {parties_ledger(ledgers[cue.home - parties.homes], "balance")};
    options.file.amount_columns[FIGURE_INSTALMENT] = "m";
    options.file.amount_columns[FIGURE_ARREARS] = "a";
    return lender_sync(cue.home, cue.in, err) &&
           membership_load(cue.home, &parties.scratch, &membership, err) &&
           import_ledger(cue.home, membership.directory_key, &options, &report, err);
}

static bool kit(struct cue cue)
{
    return enrol_kit(cue.home, "U7", false, NULL, cue.out, err);
}

/* She takes up the keys that the new home got. */
static bool join(struct cue cue)
{
    struct consortium consortium;
    return load_charter(cue, &consortium) &&
           join_as_borrower(parties_vacant_path("other"), &consortium, cue.in, err) &&
           keys_parse(&parties.lasting, span_copy(&parties.lasting, parties.now.stream),
                      &consortium, &cue.home->keys[0], err);
}

static bool state(struct cue cue)
{
    struct membership membership;
    struct book_account account;
    struct id id;
    struct tag tag;
    TRY(membership_load(cue.home, &parties.scratch, &membership, err));
    TRY(id_parse(&id, span_of_text("U7"), err));
    id_tag(&tag, membership.directory_key, &id);
    if (!book_account(&cue.home->db, &parties.scratch, &tag, cue.home->consortium.lifetime,
                      &account))
        account = book_empty_account(&cue.home->db, &parties.scratch, &tag);
    lender_write_statements(cue.home, &membership, &account, cue.out);
    return true;
}

static bool add(struct cue cue)
{
    return wallet_add(cue.home, cue.in, err);
}

static bool show_certificate(struct cue cue)
{
    struct membership membership;
    TRY(membership_load(cue.home, &parties.scratch, &membership, err));
    write_bytes(cue.out, membership.certificate.bytes);
    return true;
}

static bool apply(struct cue cue)
{
    char originator[MAX_NAME_SIZE + 1];
    return wallet_apply(
        cue.home, cue.in,
        &(struct allowing){parties.now.query.live, parties.now.allowed, parties.now.allowance},
        originator, cue.out, err);
}

/* The bank must have only one hold. */
static bool pay(struct cue cue)
{
    write_bytes(cue.out, parties.now.stream);
    return lender_pay(cue.home, "", err);
}

static bool release(struct cue cue)
{
    write_bytes(cue.out, parties.now.stream);
    return lender_release(cue.home, "", err);
}

static void audit_begins(void *reader, const struct audit_part *part)
{
}

static void audit_checks(void *reader, const struct audit_part *part,
                         const struct audit_check *check)
{
    static const char *const words[] = {"holds", "hidden", "lacking", "fails"};
    write_format(&parties.verdicts, "%s %s %s: %s\n", words[check->verdict], check->kind,
                 check->subject, check->detail);
}

static void audit_ends(void *reader, const struct audit_part *part)
{
    enum audit_verdict *gravest = reader;
    *gravest = part->verdict > *gravest ? part->verdict : *gravest;
    if (part->checked)
        parties.now.finding = part->checked->finding;
}

/* FAULT_REFUSED stands for "unsound", and FAULT_MISSING for "incomplete". */
static bool audit(struct cue cue)
{
    enum audit_verdict gravest = AUDIT_HOLDS;
    parties.verdicts.size = 0;
    parties.now.finding = (struct finding){0};
    if (!audit_stream(&(struct auditor){&cue.home->consortium, NULL, NULL, &gravest, audit_begins,
                                        audit_checks, audit_ends},
                      cue.in))
        return fail_publicly_for(err, FAULT_EMPTY);
    write_bytes(cue.out, parties.now.stream);
    return gravest <= AUDIT_HIDDEN ||
           fail_publicly_for(err, gravest == AUDIT_FAILS ? FAULT_REFUSED : FAULT_MISSING);
}

static const struct act {
    const char *name;
    enum party party;
    bool (*run)(struct cue cue);
    const struct step_kind *kind;
    void *options;
} acts[] = {
    {"charter", EX, write_charter},
    {"bank-requests", BANK, request_under_charter},
    {"acme-requests", ACME, request},
    {"zenith-requests", ZENITH, request},
    {"certify", EX, certify},
    {"bank-accepts", BANK, accept_reply},
    {"acme-accepts", ACME, accept_reply},
    {"zenith-accepts", ZENITH, accept_reply},
    {"list", EX, list},
    {"acme-syncs", ACME, sync_and_import},
    {"zenith-syncs", ZENITH, sync_and_import},
    {"bank-syncs", BANK, sync_and_import},
    {"kit", EX, kit},
    {"join", ALICE, join},
    {"acme-states", ACME, state},
    {"zenith-states", ZENITH, state},
    {"bank-states", BANK, state},
    {"add", ALICE, add},
    {"certificate", BANK, show_certificate},
    {"apply", ALICE, apply},
    {"query", BANK, NULL, &step_query, &parties.now.query},
    {"ask", BANK, NULL, &step_ask, &parties.now.ask},
    {"open", EX, NULL, &step_open, &parties.now.open},
    {"acme", ACME, NULL, &step_respond, &parties.now.respond},
    {"zenith", ZENITH, NULL, &step_respond, &parties.now.respond},
    {"bank", BANK, NULL, &step_respond, &parties.now.respond},
    {"collect", EX, NULL, &step_collect, &parties.now.collect},
    {"close", EX, NULL, &step_close, &parties.now.closing},
    {"consent", ALICE, NULL, &step_consent, &parties.now.consent},
    {"answer", ALICE, NULL, &step_answer},
    {"lock", EX, NULL, &step_lock_consent},
    {"match", BANK, NULL, &step_match},
    {"authorize", EX, NULL, &step_authorize},
    {"mix", EX, NULL, &step_mix, &parties.now.closing},
    {"items", BANK, NULL, &step_items},
    {"claim", ALICE, NULL, &step_claim, &parties.now.claim},
    {"pay", BANK, pay},
    {"release", BANK, release},
    {"result", BANK, NULL, &step_result, &parties.now.result},
    {"audit", EX, audit},
};

static const struct act *current;

static bool run_delayed(struct step *step)
{
    step->now += parties.now.delay;
    return step_run(current->kind, step);
}

static bool listen(void *out, const struct step *step, enum outcome outcome, struct error *unused)
{
    if (outcome != OUTCOME_DONE && !err->fault) {
        *err = *step->err;
        parties.outcome = outcome;
    }
    if (outcome == OUTCOME_DONE && current->kind == &step_result)
        parties.now.finding = parties.now.result.checked->finding;
    write_bytes(out, writer_span(step->out));
    return true;
}

static bool run_step(struct cue cue)
{
    struct step_kind kind = {current->kind->role, current->kind->product, run_delayed, run_delayed,
                             current->kind->after_rejection};
    for (size_t i = 0; i < cue.in->count && current->kind != &step_result; i++)
        if (!layout_serves_as(frame_type(cue.in->frames[i]), FRAME_APPLICATION))
            write_bytes(cue.out, cue.in->frames[i]->bytes);
    struct error whole;
    if (!filter_run(&(struct filter){&kind, current->options, current->name, listen, cue.out},
                    cue.home, cue.in, &whole))
        *err = whole;
    return !err->fault;
}

enum fault act_run(const char *name, enum party *party)
{
    STREAM(in);
    WRITER(out);
    for (current = acts; strcmp(current->name, name) != 0;)
        if (++current == acts + COUNT_OF(acts))
            abort();
    struct cue cue = {&parties.homes[current->party], &in, &out};
    in.consortium = &cue.home->consortium;
    *party = current->party;
    *err = (struct error){0};
    if (!stream_read_bytes(&in, parties.now.stream, err) ||
        !(current->run ? current->run(cue) : run_step(cue)))
        return err->fault ? err->fault : FAULT_SYSTEM;
    parties.now.stream = span_copy(&parties.scratch, writer_span(&out));
    return FAULT_NONE;
}
