/* All that a desk reads: paths and tokens, the bank's JSON, her frames, and the exchanger's
 * replies. Each input meets a real case, at the stage where such input is read, in a copy that is
 * in memory. tests/fuzz/desk-seeds makes the home and its stages. */
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "desk/qr.h"
#include "desk/route.h"
#include "desk/show.h"
#include "support/fuzzing.h"

enum reading {
    PATH,
    CASE_JSON,
    PAYOUT_JSON,
    APPLICATION,
    OPENING,
    BUNDLE,
    ANSWER,
    READINGS
};

static const char *const stages[READINGS] = {"invited", "invited", "answered", "invited",
                                             "open",    "bundle",  "reviewing"};
static char home[PATH_MAX];
static struct desk desk = {.locks = -1};
static struct span exchanger_reply;
static enum status exchanger_status;

static void open_home(void)
{
    char program[PATH_MAX] = "";
    REQUIRE(fuzz_world() && readlink("/proc/self/exe", program, sizeof program - 1) > 0);
    snprintf(home, sizeof home, "%s/../../seeds/world/east", dirname(program));
    REQUIRE(desk_open(&desk, home));
}

static void load_stage(const char *stage)
{
    struct db *db = &desk.home.db;
    SCOPED(db_close) struct db stored;
    WRITER(path);
    sqlite3_int64 size;
    write_format(&path, "%s/../%s.db", home, stage);
    REQUIRE(db_open(&stored, writer_text(&path), &desk.err));
    uint8_t *bytes = sqlite3_serialize(stored.handle, "main", &size, 0);
    REQUIRE(sqlite3_deserialize(db->handle, "main", bytes, size, size,
                                SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_RESIZEABLE) ==
            SQLITE_OK);
    db_forget_failure(db);
    db_run(db, "UPDATE desk_cases SET expires = ?", VALUES(INT_VALUE(clock_now() + DAY)));
    db_run(db, "UPDATE holds SET lapses = ?", VALUES(INT_VALUE(clock_now() + DAY)));
    arena_release(&desk.arena);
    REQUIRE(desk_transact(&desk, (struct case_key){.reference = "seed"}, NULL, NULL) && desk.found);
}

/* A worker that would try again finds that the bank has given up. */
int usleep(useconds_t useconds)
{
    struct case_id id = desk.current.id;
    REQUIRE(desk_release(&desk, &id));
    return 0;
}

static enum status call(const struct desk *caller, const char *request, struct span frames,
                        struct writer *reply, struct writer *trouble)
{
    write_bytes(reply, exchanger_reply);
    write_format(trouble, "trouble");
    return exchanger_status;
}

static void work(void)
{
    struct case_id id = desk.current.id;
    WRITER(shown);
    REQUIRE(desk_work(&desk, &id, &(struct desk_worker){call, show_case_result}));
    REQUIRE(!case_has_work(&desk.current));
    REQUIRE(!desk.has_hold || desk.hold.state != HOLD_OPEN ||
            desk.current.state == CASE_REVIEWING || desk.current.state == CASE_ANSWERED);
    show_case(&shown, &desk);
    fuzz_check_json(writer_span(&shown));
}

static void read_path(const struct route *routes, const char *text)
{
    const char *operand;
    struct token token;
    WRITER(reply);
    WRITER(again);
    (void)token_parse(&token, span_of_text(route_token(text)));
    const struct route *route = route_find(&desk.arena, routes, text, &operand);
    if (!route)
        return;
    for (const char *at = route->path; *at; at++)
        write_bytes(&again, *at == '*' ? span_of_text(operand) : SPAN(at, 1));
    REQUIRE(strcmp(writer_text(&again), text) == 0 && !strchr(operand, '/'));
    REQUIRE(route->handle(&desk, operand, SPAN("", 0), &reply) ||
            desk_problem(&desk) != PROBLEM_SYSTEM);
}

static bool read_json(route_handler *handle, struct span body)
{
    WRITER(reply);
    bool ok = handle(&desk, case_id_format(&desk.current.id).text, body, &reply);
    REQUIRE(ok || desk_problem(&desk) != PROBLEM_SYSTEM);
    if (!ok)
        show_problem(&reply, desk_problem(&desk), desk.err.message);
    fuzz_check_json(writer_span(&reply));
    return ok;
}

/* Whatever the desk takes from the bank, her wallet will take from the desk. */
static void check_invitation(void)
{
    STREAM(stream);
    WRITER(text);
    struct link link;
    struct invitation invitation;
    write_bytes(&text, desk.current.link);
    REQUIRE(link_parse(&link, writer_text(&text), &desk.err) &&
            stream_read_bytes(&stream, desk.current.invitation, &desk.err) &&
            invitation_read(&desk.home.consortium, &stream, &link, &invitation, &desk.err));
    REQUIRE(qr_write_svg(&text, &desk) && desk_tokens_renew(home, &desk.home.db, &desk.err));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const enum status statuses[] = {STATUS_OK, STATUS_REJECTED, STATUS_UNREADABLE,
                                           STATUS_NOT_YET};
    ARENA(arena);
    WRITER(text);
    struct span input = SPAN(data, size);
    unsigned options = fuzz_options(&input), variant = options >> 4;
    enum reading reading = (options & 15) % READINGS;
    if (!*home)
        open_home();
    load_stage(stages[reading]);
    write_bytes(&text, input);
    exchanger_reply = fuzz_repair(&arena, input);
    exchanger_status = statuses[variant % COUNT_OF(statuses)];

    if (reading == PATH)
        read_path(variant & 1 ? bank_routes : borrower_routes, writer_text(&text));
    else if (reading == CASE_JSON && read_json(serve_invite, input))
        check_invitation();
    else if (reading == PAYOUT_JSON)
        REQUIRE(read_json(serve_pay, input) == (desk.hold.state == HOLD_PAID));
    else if (reading == APPLICATION)
        REQUIRE(desk_apply(&desk, exchanger_reply) || desk_problem(&desk) == PROBLEM_BAD_REQUEST ||
                desk_problem(&desk) == PROBLEM_APPLICATION_FAILED);
    else if (reading == ANSWER)
        REQUIRE(desk_answer(&desk, exchanger_reply));
    if (reading >= APPLICATION)
        work();
    return 0;
}
