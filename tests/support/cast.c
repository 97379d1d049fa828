#include "support/unit.h"

#include "support/cast.h"

#include <ftw.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "role/collect.h"
#include "role/derive.h"
#include "role/enrol.h"
#include "role/exchanger.h"
#include "role/import.h"
#include "role/join.h"
#include "role/keygen.h"
#include "role/lender.h"
#include "role/mix.h"
#include "role/register.h"
#include "role/wallet.h"
#include "support/paillier_keys.h"

struct cast cast;

static struct arena lasting;
static char folder[256];
static struct span loaded[PARTIES]; /* the saved state that each home is in, if it is in one */
static struct error *const err = &cast.failure;

static const char *path_of(const char *name)
{
    WRITER(path);
    write_format(&path, "%s/%s%c", folder, name, 0);
    return arena_copy(&lasting, writer_span(&path));
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    return remove(path);
}

static const char *vacated(const char *path)
{
    nftw(path, remove_one, 8, FTW_DEPTH | FTW_PHYS);
    return path;
}

static struct ledger_options ledger_of(const char *text, const char *amount_column)
{
    const char *path = path_of("ledger.csv");
    FILE *file = fopen(path, "w");
    if (!file || fputs(text, file) < 0 || fclose(file) != 0)
        abort();
    return (struct ledger_options){path, "id", amount_column};
}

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
    return charter ? consortium_load(consortium, charter, err) : refuse(err, FAULT_MISSING);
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
    return keygen_member(vacated(path_of("other")), &consortium, "bank", ROLE_ORIGINATOR, cue.out,
                         err);
}

static bool certify(struct cue cue)
{
    return enrol_member(cue.home, cue.in->frames[0], false, cue.out, err);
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
    struct import_options options = {ledger_of(cue.home == &cast.homes[ACME]
                                                   ? "id,balance\nU1,7.00\nU6,19.99\nU7,1000.00\n"
                                                   : "id,balance\nU7,250.00\n",
                                               "balance")};
    return lender_sync(cue.home, cue.in, err) &&
           membership_load(cue.home, &cast.scratch, &membership, err) &&
           import_ledger(cue.home, membership.directory_key, &options, &report, err);
}

static bool kit(struct cue cue)
{
    return enrol_kit(cue.home, "U7", false, cue.out, err);
}

/* She takes up the keys that the new home got. */
static bool join(struct cue cue)
{
    struct consortium consortium;
    return load_charter(cue, &consortium) &&
           join_as_borrower(vacated(path_of("other")), &consortium, cue.in, err) &&
           keys_parse(&lasting, span_copy(&lasting, cast.now.stream), &consortium,
                      &cue.home->keys[0], err);
}

static bool state(struct cue cue)
{
    struct membership membership;
    struct book_account account;
    struct id id;
    struct tag tag;
    TRY(membership_load(cue.home, &cast.scratch, &membership, err));
    TRY(id_parse(&id, span_of_text("U7"), err));
    id_tag(&tag, membership.directory_key, &id);
    if (!book_account(&cue.home->db, &cast.scratch, &tag, cue.home->consortium.lifetime, &account))
        abort();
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
    TRY(membership_load(cue.home, &cast.scratch, &membership, err));
    write_bytes(cue.out, membership.certificate.bytes);
    return true;
}

static bool apply(struct cue cue)
{
    return wallet_apply(cue.home, cue.in, cast.now.allowed, cue.out, err);
}

static void audit_begins(void *reader, const struct audit_part *part)
{
}

static void audit_checks(void *reader, const struct audit_part *part,
                         const struct audit_check *check)
{
    static const char *const words[] = {"holds", "hidden", "lacking", "fails"};
    write_format(&cast.verdicts, "%s %s %s: %s\n", words[check->verdict], check->kind,
                 check->subject, check->detail);
}

static void audit_ends(void *reader, const struct audit_part *part)
{
    enum audit_verdict *gravest = reader;
    *gravest = part->verdict > *gravest ? part->verdict : *gravest;
    if (part->trial)
        cast.now.finding = part->trial->finding;
}

/* FAULT_REFUSED stands for "unsound", and FAULT_MISSING for "incomplete". */
static bool audit(struct cue cue)
{
    enum audit_verdict gravest = AUDIT_HOLDS;
    cast.verdicts.size = 0;
    cast.now.finding = (struct finding){0};
    if (!audit_stream(&(struct auditor){&cue.home->consortium, NULL, NULL, &gravest, audit_begins,
                                        audit_checks, audit_ends},
                      cue.in))
        return refuse(err, FAULT_EMPTY);
    write_bytes(cue.out, cast.now.stream);
    return gravest <= AUDIT_HIDDEN ||
           refuse(err, gravest == AUDIT_FAILS ? FAULT_REFUSED : FAULT_MISSING);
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
    {"kit", EX, kit},
    {"join", ALICE, join},
    {"acme-states", ACME, state},
    {"zenith-states", ZENITH, state},
    {"add", ALICE, add},
    {"certificate", BANK, show_certificate},
    {"apply", ALICE, apply},
    {"query", BANK, NULL, &step_query, &cast.now.query},
    {"ask", BANK, NULL, &step_ask, &cast.now.ask},
    {"open", EX, NULL, &step_open},
    {"acme", ACME, NULL, &step_respond},
    {"zenith", ZENITH, NULL, &step_respond},
    {"collect", EX, NULL, &step_collect},
    {"close", EX, NULL, &step_close},
    {"consent", ALICE, NULL, &step_consent, &cast.now.consent},
    {"answer", ALICE, NULL, &step_answer},
    {"lock", EX, NULL, &step_lock_consent},
    {"match", BANK, NULL, &step_match},
    {"authorize", EX, NULL, &step_authorize},
    {"mix", EX, NULL, &step_mix},
    {"result", BANK, NULL, &step_result, &cast.now.result},
    {"audit", EX, audit},
};

static const struct act *current;

static bool run_delayed(struct step *step)
{
    step->now += cast.now.delay;
    return current->kind->run(step);
}

static bool listen(void *out, const struct step *step, enum outcome outcome, struct error *unused)
{
    if (outcome != OUTCOME_DONE && !err->fault) {
        *err = *step->err;
        cast.outcome = outcome;
    }
    if (outcome == OUTCOME_DONE && current->kind == &step_result)
        cast.now.finding = cast.now.result.trial->finding;
    write_bytes(out, writer_span(step->out));
    return true;
}

static bool run_step(struct cue cue)
{
    struct step_kind kind = {current->kind->role, current->kind->product, run_delayed};
    for (size_t i = 0; i < cue.in->count && current->kind != &step_result; i++)
        if (frame_type(cue.in->frames[i]) != FRAME_APPLICATION)
            write_bytes(cue.out, cue.in->frames[i]->bytes);
    return filter_run(&(struct filter){&kind, current->options, current->name, listen, cue.out},
                      cue.home, cue.in, err) &&
           !err->fault;
}

static enum fault run_act(const char *name)
{
    STREAM(in);
    WRITER(out);
    for (current = acts; strcmp(current->name, name) != 0;)
        if (++current == acts + COUNT_OF(acts))
            abort();
    struct cue cue = {&cast.homes[current->party], &in, &out};
    in.consortium = &cue.home->consortium;
    loaded[current->party].data = NULL;
    *err = (struct error){0};
    if (!stream_read_bytes(&in, cast.now.stream, err) ||
        !(current->run ? current->run(cue) : run_step(cue)))
        return err->fault ? err->fault : FAULT_SYSTEM;
    cast.now.stream = span_copy(&cast.scratch, writer_span(&out));
    return FAULT_NONE;
}

static bool next_act(const char **script, char name[24])
{
    int length = 0;
    *name = 0;
    bool found = sscanf(*script, "%23s%n", name, &length) == 1;
    *script += length;
    return found;
}

enum fault cast_run(const char *script)
{
    enum fault fault = FAULT_NONE;
    for (char name[24]; !fault && next_act(&script, name);)
        fault = run_act(name);
    return fault;
}

static struct span save_state(struct home *home)
{
    sqlite3_int64 size;
    uint8_t *bytes = sqlite3_serialize(home->db.handle, "main", &size, 0);
    struct span copy = span_copy(&lasting, SPAN(bytes, (size_t)size));
    sqlite3_free(bytes);
    return copy;
}

static void load_state(struct home *home, struct span state)
{
    sqlite3_int64 size = (sqlite3_int64)state.size;
    uint8_t *copy = memcpy(sqlite3_malloc64(state.size), state.data, state.size);
    db_forget_failure(&home->db);
    if (sqlite3_deserialize(home->db.handle, "main", copy, size, size,
                            SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_RESIZEABLE))
        abort();
}

enum fault cast_record(struct play *play, const char *script)
{
    enum fault fault = FAULT_NONE;
    memset(loaded, 0, sizeof loaded);
    for (play->acts = 0;; play->acts++) {
        struct scene *scene = &play->scenes[play->acts];
        *scene = (struct scene){.situation = cast.now, .alice = cast.homes[ALICE].keys[0]};
        scene->situation.stream = span_copy(&lasting, cast.now.stream);
        for (enum party party = 0; party < PARTIES; party++)
            scene->states[party] = loaded[party] =
                loaded[party].data ? loaded[party] : save_state(&cast.homes[party]);
        if (!next_act(&script, scene->act))
            return fault;
        if (fault || play->acts == MAX_ACTS) {
            fprintf(stderr, "before %s: %s\n", scene->act, err->message);
            abort();
        }
        fault = run_act(scene->act);
    }
}

void cast_rewind(const struct scene *scene)
{
    arena_release(&cast.scratch);
    for (enum party party = 0; party < PARTIES; party++)
        if (loaded[party].data != scene->states[party].data)
            load_state(&cast.homes[party], loaded[party] = scene->states[party]);
    cast.homes[ALICE].keys[0] = scene->alice;
    cast.now = scene->situation;
}

void cast_rewind_to(const struct play *play, const char *act)
{
    size_t i = play->acts;
    while (strcmp(play->scenes[i].act, act) != 0)
        if (i-- == 0)
            abort();
    memset(loaded, 0, sizeof loaded); /* the test may have gone to a home directly */
    cast_rewind(&play->scenes[i]);
}

void cast_ask(uint64_t asks, uint64_t limit)
{
    cast.now.allowed = asks;
    cast.now.query.asks = asks & ASK_FIGURES;
    cast.now.ask = (struct ask_options){asks, limit};
}

struct frame cast_frame(enum frame_type type)
{
    struct frame frame;
    for (struct span rest = cast.now.stream; frame_take(&rest, &frame);)
        if (frame_type(&frame) == type)
            return frame;
    abort();
}

struct forgery cast_forge(struct frame frame)
{
    struct forgery forgery = forgery_open(&cast.scratch, &frame, cast.homes, PARTIES);
    forgery.key = &cast.key;
    return forgery;
}

void cast_replace(struct frame frame, struct span replacement)
{
    cast.now.stream = stream_with(&cast.scratch, cast.now.stream, &frame, replacement);
}

void cast_add(struct span frames)
{
    WRITER(all);
    write_bytes(&all, cast.now.stream);
    write_bytes(&all, frames);
    cast.now.stream = span_copy(&cast.scratch, writer_span(&all));
}

static bool move_in(enum party party, const char *name)
{
    struct home *home = &cast.homes[party];
    TRY(home_open(home, path_of(name), ROLE_ANY, err) && home_connect(home, err));
    load_state(home, save_state(home));
    return true;
}

/* With fixed ring-Pedersen parameters, since safe primes are slow to find. */
static bool found(void)
{
    WRITER(key_file);
    struct consortium consortium;
    struct secrets_message secrets = {ROLE_EXCHANGER, {{1}}, {{2}}};
    const struct identity *identity = identity_derive(&lasting, &secrets.seed);
    struct charter_message charter = {"test",
                                      .signing_key = identity->signing_key,
                                      .sealing_key = identity->sealing_key,
                                      .bits = 1024,
                                      .dimensions = 2,
                                      .sides = {3, 2},
                                      .replace = 1,
                                      .epsilon = 1000 * EPSILON_UNIT,
                                      .delta = DELTA_UNIT / 10,
                                      .repeats = 2,
                                      .currency = "USD",
                                      .decimals = 2,
                                      .lifetime = 3600,
                                      .ring = fixed_ring_pedersen(&lasting, 128)};
    TRY(charter_settle(&charter, err));
    message_write(&key_file, &(struct envelope){.signer = identity}, MESSAGE(charter, &charter));
    TRY(consortium_load(&consortium, &(struct frame){span_copy(&lasting, writer_span(&key_file))},
                        err));
    message_write(&key_file, &(struct envelope){&consortium}, MESSAGE(secrets, &secrets));
    return home_create(path_of("ex"), ROLE_EXCHANGER, writer_span(&key_file), err) &&
           move_in(EX, "ex");
}

static bool make_homes(void)
{
    static const char *const names[] = {[ACME] = "acme", "zenith", "bank"};
    struct home *ex = &cast.homes[EX];
    struct key directory_key;
    struct register_report report;
    struct ledger_options users = ledger_of("id\nU0\nU1\nU2\nU3\nU4\nU5\nU6\nU7\nU8\n", NULL);
    WRITER(out);
    TRY(found());
    for (enum party party = ACME; party <= BANK; party++)
        TRY(keygen_member(path_of(names[party]), &ex->consortium, names[party],
                          party == BANK ? ROLE_ORIGINATOR : ROLE_LENDER, &out, err) &&
            move_in(party, names[party]));
    derive_directory_key(&directory_key, &ex->keys[0]->secrets.lasting);
    TRY(register_users(&(struct registry){&ex->db, ex->path, &directory_key}, &users, &report,
                       err));
    return !cast_run("kit") && home_create(path_of("alice"), ROLE_BORROWER, cast.now.stream, err) &&
           move_in(ALICE, "alice") &&
           paillier_secret_load(&lasting, cast.homes[BANK].keys[0]->secrets.paillier, &cast.key);
}

int cast_setup(void **state)
{
    const char *temporary = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/octo-cast-XXXXXX", temporary ? temporary : "/tmp");
    omp_set_num_threads(1); /* so that a seed gives the same draws each time */
    cast.now.result.evidence = true;
    if (unit_setup(state) == 0 && mkdtemp(folder) && make_homes())
        return 0;
    fprintf(stderr, "no consortium: %s\n", err->message);
    return -1;
}

int cast_teardown(void **state)
{
    for (enum party party = 0; party < PARTIES; party++)
        home_close(&cast.homes[party]);
    vacated(folder);
    writer_release(&cast.verdicts);
    arena_release(&cast.scratch);
    arena_release(&lasting);
    return 0;
}
