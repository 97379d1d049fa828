/* Keeps the homes of a consortium in one process, runs scripts on them, and rewinds them. */
#include "support/unit.h"

#include "support/parties_acts.h"

#include <ftw.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "inquiry/derive.h"
#include "inquiry/member_keys.h"
#include "role/exchanger/enroll_users.h"
#include "role/exchanger/keygen.h"
#include "support/paillier_keys.h"

struct parties parties;

static char folder[256];
static struct span loaded[PARTIES]; /* the saved state that each home is in, if it is in one */
static struct error *const err = &parties.failure;

static const char *path_of(const char *name)
{
    WRITER(path);
    write_format(&path, "%s/%s%c", folder, name, 0);
    return arena_copy(&parties.lasting, writer_span(&path));
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    return remove(path);
}

const char *parties_vacant_path(const char *name)
{
    const char *path = path_of(name);
    nftw(path, remove_one, 8, FTW_DEPTH | FTW_PHYS);
    return path;
}

struct ledger_options parties_ledger(const char *text, const char *amount_column)
{
    const char *path = path_of("ledger.csv");
    FILE *file = fopen(path, "w");
    if (!file || fputs(text, file) < 0 || fclose(file) != 0)
        abort();
    return (struct ledger_options){path, "id", {[FIGURE_SUM] = amount_column}};
}

static enum fault run_act(const char *name)
{
    enum party party;
    enum fault fault = act_run(name, &party);
    loaded[party].data = NULL;
    return fault;
}

static bool next_act(const char **script, char name[24])
{
    int length = 0;
    *name = 0;
    bool found = sscanf(*script, "%23s%n", name, &length) == 1;
    *script += length;
    return found;
}

enum fault parties_run(const char *script)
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
    struct span copy = span_copy(&parties.lasting, SPAN(bytes, (size_t)size));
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

enum fault parties_record(struct recording *recording, const char *script)
{
    enum fault fault = FAULT_NONE;
    memset(loaded, 0, sizeof loaded);
    for (recording->acts = 0;; recording->acts++) {
        struct snapshot *snapshot = &recording->snapshots[recording->acts];
        *snapshot =
            (struct snapshot){.situation = parties.now, .alice = parties.homes[ALICE].keys[0]};
        snapshot->situation.stream = span_copy(&parties.lasting, parties.now.stream);
        for (enum party party = 0; party < PARTIES; party++)
            snapshot->states[party] = loaded[party] =
                loaded[party].data ? loaded[party] : save_state(&parties.homes[party]);
        if (!next_act(&script, snapshot->act))
            return fault;
        if (fault || recording->acts == MAX_ACTS) {
            fprintf(stderr, "before %s: %s\n", snapshot->act, err->message);
            abort();
        }
        fault = run_act(snapshot->act);
    }
}

void parties_rewind(const struct snapshot *snapshot)
{
    arena_release(&parties.scratch);
    for (enum party party = 0; party < PARTIES; party++)
        if (loaded[party].data != snapshot->states[party].data)
            load_state(&parties.homes[party], loaded[party] = snapshot->states[party]);
    parties.homes[ALICE].keys[0] = snapshot->alice;
    parties.now = snapshot->situation;
}

void parties_rewind_to(const struct recording *recording, const char *act)
{
    size_t i = recording->acts;
    while (strcmp(recording->snapshots[i].act, act) != 0)
        if (i-- == 0)
            abort();
    memset(loaded, 0, sizeof loaded); /* the test may have gone to a home directly */
    parties_rewind(&recording->snapshots[i]);
}

void parties_ask(uint64_t asks, uint64_t limit)
{
    parties.now.allowed = asks;
    parties.now.query.asks = asks & ASK_FIGURES;
    parties.now.ask =
        (struct ask_options){{0, asks == ASK_PUBLIC_LIMIT, asks == ASK_PRIVATE_LIMIT}, {limit}};
}

void parties_ask_live(struct figure_question question, struct figure_values limits)
{
    parties.now.allowance =
        (struct allowance){question.opened, question_limits(question), HOLD, HOLD_INSTALMENT};
    parties.now.query = (struct query_options){
        .live = true, .opened = question.opened, .hold = HOLD, .hold_instalment = HOLD_INSTALMENT};
    parties.now.ask = (struct ask_options){question};
    FOR_EACH_FIGURE (figure, question_limits(question))
        parties.now.ask.limits[figure] = limits.of[figure];
}

const struct figure_values parties_totals = {{ACME_LOAN + ZENITH_LOAN + HOLD, 3,
                                              ACME_INSTALMENT + ZENITH_INSTALMENT + HOLD_INSTALMENT,
                                              ACME_ARREARS}};

struct span parties_step(enum party party, bool (*run)(struct step *step))
{
    STREAM(in);
    WRITER(out);
    struct home *home = &parties.homes[party];
    in.consortium = &home->consortium;
    assert_true(stream_read_bytes(&in, parties.now.stream, err));
    struct step step = {home,
                        &home->db,
                        &home->consortium,
                        .inquiry = inquiries_of(&parties.scratch, &in).list[0],
                        .now = clock_now(),
                        .arena = &parties.scratch,
                        .out = &out,
                        .err = err};
    TRANSACTION(step.db);
    loaded[party].data = NULL;
    assert_true(run(&step) && db_commit(step.db, err));
    return span_copy(&parties.scratch, writer_span(&out));
}

struct frame parties_frame(enum frame_type type)
{
    struct frame frame;
    for (struct span rest = parties.now.stream; frame_take(&rest, &frame);)
        if (frame_type(&frame) == type)
            return frame;
    abort();
}

struct forgery parties_forge(struct frame frame)
{
    struct forgery forgery = forgery_open(&parties.scratch, &frame, parties.homes, PARTIES);
    forgery.key = &parties.key;
    return forgery;
}

void parties_replace(struct frame frame, struct span replacement)
{
    parties.now.stream = stream_with(&parties.scratch, parties.now.stream, &frame, replacement);
}

void parties_add(struct span frames)
{
    WRITER(all);
    write_bytes(&all, parties.now.stream);
    write_bytes(&all, frames);
    parties.now.stream = span_copy(&parties.scratch, writer_span(&all));
}

static bool move_in(enum party party, const char *name)
{
    struct home *home = &parties.homes[party];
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
    const struct identity *identity = identity_derive(&parties.lasting, &secrets.seed);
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
                                      .ring = fixed_ring_pedersen(&parties.lasting, 128)};
    TRY(charter_settle(&charter, err));
    message_write(&key_file, &(struct envelope){.signer = identity}, MESSAGE(charter, &charter));
    TRY(consortium_load(&consortium,
                        &(struct frame){span_copy(&parties.lasting, writer_span(&key_file))}, err));
    message_write(&key_file, &(struct envelope){&consortium}, MESSAGE(secrets, &secrets));
    return home_create(path_of("ex"), ROLE_EXCHANGER, writer_span(&key_file), err) &&
           move_in(EX, "ex");
}

static bool make_homes(unsigned bank_roles)
{
    static const char *const names[] = {[ACME] = "acme", "zenith", "bank"};
    struct home *ex = &parties.homes[EX];
    struct key directory_key;
    struct register_report report;
    struct ledger_options users = parties_ledger("id\nU0\nU1\nU2\nU3\nU4\nU5\nU6\nU7\nU8\n", NULL);
    WRITER(out);
    TRY(found());
    for (enum party party = ACME; party <= BANK; party++)
        TRY(keygen_member(path_of(names[party]), &ex->consortium, names[party],
                          party == BANK ? bank_roles : ROLE_LENDER, &out, err) &&
            move_in(party, names[party]));
    derive_directory_key(&directory_key, &ex->keys[0]->secrets.lasting);
    TRY(register_users(&(struct registry){&ex->db, ex->path, &directory_key}, &users, &report,
                       err));
    return !parties_run("kit") &&
           home_create(path_of("alice"), ROLE_BORROWER, parties.now.stream, err) &&
           move_in(ALICE, "alice") &&
           paillier_secret_load(&parties.lasting, parties.homes[BANK].keys[0]->secrets.paillier,
                                &parties.key);
}

static int set_up(void **state, unsigned bank_roles)
{
    const char *temporary = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/octo-cast-XXXXXX", temporary ? temporary : "/tmp");
    omp_set_num_threads(1); /* so that a seed gives the same draws each time */
    parties.now.result.evidence = true;
    if (unit_setup(state) == 0 && mkdtemp(folder) && make_homes(bank_roles))
        return 0;
    fprintf(stderr, "no consortium: %s\n", err->message);
    return -1;
}

int parties_setup(void **state)
{
    return set_up(state, ROLE_ORIGINATOR);
}

int parties_setup_live(void **state)
{
    return set_up(state, ROLE_ORIGINATOR | ROLE_LENDER);
}

int parties_teardown(void **state)
{
    for (enum party party = 0; party < PARTIES; party++)
        home_close(&parties.homes[party]);
    parties_vacant_path("");
    writer_release(&parties.verdicts);
    arena_release(&parties.scratch);
    arena_release(&parties.lasting);
    parties = (struct parties){0};
    return 0;
}
