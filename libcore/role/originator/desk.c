/* What all of a desk's requests share: tokens, transactions, deadlines, and ending a case. */
#include "role/originator/desk.h"

#include <string.h>

#include "base/descriptor.h"

const struct problem_kind *problem_kind(enum problem problem)
{
    static const struct problem_kind kinds[] = {
#define PROBLEM(name, http, status, code, words) \
    [PROBLEM_##name] = {http, STATUS_##status, code, words},
#include "role/originator/desk_problems.def"
#undef PROBLEM
    };
    return &kinds[problem];
}

enum problem desk_problem(const struct desk *desk)
{
    if (desk->err.fault == FAULT_REFUSED && desk->problem)
        return desk->problem;
    return desk->err.fault == FAULT_BUSY ? PROBLEM_BUSY : PROBLEM_SYSTEM;
}

bool desk_refuse(struct desk *desk, enum problem problem)
{
    return desk_refuse_with(desk, problem, "%s", problem_kind(problem)->words);
}

bool desk_open(struct desk *desk, const char *home)
{
    TRY(home_open(&desk->home, home, ROLE_ORIGINATOR, &desk->err) &&
        home_connect(&desk->home, &desk->err));
    bool set_up = desk_settings_find(&desk->home.db, &desk->settings);
    TRY(db_check(&desk->home.db, &desk->err));
    if (!set_up)
        return fail_privately(&desk->err, FAULT_HOME, "%s has no desk; run octo-desk setup first",
                              home);
    return desk_locks_open(home, &desk->locks, &desk->err);
}

void desk_close(struct desk *desk)
{
    descriptor_close(&desk->locks);
    home_close(&desk->home);
    arena_release(&desk->arena);
    sodium_memzero(desk, sizeof *desk);
    desk->locks = -1;
}

/* Only hashes are compared, so the time that this takes tells nothing of a token. */
static bool open_with_token(struct desk *desk, const char *home, const char *text,
                            struct digest *hash)
{
    WIPED(struct token, token);
    if (!token_parse(&token, span_of_text(text)))
        return desk_refuse(desk, PROBLEM_BAD_TOKEN);
    *hash = token_hash(&token);
    return desk_token_listed(home, hash) ? desk_open(desk, home)
                                         : desk_refuse(desk, PROBLEM_BAD_TOKEN);
}

bool desk_open_for_bank(struct desk *desk, const char *home, const char *token)
{
    struct digest hash;
    TRY(open_with_token(desk, home, token, &hash));
    return digest_equal(&hash, &desk->settings.token_hash) || desk_refuse(desk, PROBLEM_BAD_TOKEN);
}

bool desk_open_for_borrower(struct desk *desk, const char *home, const char *token)
{
    struct digest hash;
    TRY(open_with_token(desk, home, token, &hash));
    TRY(desk_transact(desk, (struct case_key){.token_hash = &hash}, NULL, NULL));
    return desk->found || desk_refuse(desk, PROBLEM_BAD_TOKEN);
}

bool case_id_parse(struct case_id *id, const char *text)
{
    return strlen(text) == 2 * CASE_ID_SIZE && !text[strspn(text, "0123456789abcdef")] &&
           sodium_hex2bin(id->bytes, CASE_ID_SIZE, text, 2 * CASE_ID_SIZE, NULL, NULL, NULL) == 0;
}

struct case_text case_id_format(const struct case_id *id)
{
    struct case_text digits;
    sodium_bin2hex(digits.text, sizeof digits.text, id->bytes, CASE_ID_SIZE);
    return digits;
}

const char *case_state_name(const struct desk_case *shown)
{
    static const char *const names[] = {"invited",  "asking",    "reviewing", "answered",
                                        "declined", "cancelled", "expired",   "failed"};
    enum case_state state =
        shown->state == CASE_INVITED && shown->waiting ? CASE_ASKING : shown->state;
    return state < COUNT_OF(names) ? names[state] : "unknown";
}

bool case_is_open(const struct desk_case *tested)
{
    return tested->state < CASE_ANSWERED;
}

bool case_is_taken(const struct desk_case *tested)
{
    return !digest_is_zero(&tested->inquiry);
}

bool case_is_look(const struct desk_case *tested)
{
    return !question_figures(tested->terms.question);
}

bool case_has_work(const struct desk_case *tested)
{
    return (tested->state == CASE_INVITED && tested->waiting) || tested->state == CASE_ASKING ||
           (tested->state == CASE_REVIEWING && tested->has_answer);
}

/* A result takes no seat: it calls nobody, and she does not stay to ask again. */
bool desk_needs_worker(const struct desk *desk)
{
    const struct desk_case *current = &desk->current;
    return desk->found && case_has_work(current) &&
           !desk_case_is_locked(desk->locks, &current->id) &&
           (current->has_answer || desk_seat_is_free(desk->locks, desk->settings.workers));
}

void desk_end(struct desk *desk, struct desk_case *ended, enum case_state state)
{
    struct db *db = &desk->home.db;
    ended->state = state;
    desk_cases_update(db, ended);
    if (state != CASE_ANSWERED && case_is_taken(ended)) {
        holds_lapse(db, desk->now);
        holds_release(db, &ended->inquiry, desk->now);
    }
    if (state != CASE_ANSWERED || !case_is_look(ended)) /* she may fetch her report again */
        desk_applications_drop_frames(db, &ended->id);
}

void desk_load(struct desk *desk, struct case_key key)
{
    struct db *db = &desk->home.db;
    desk->found = desk_cases_find(db, &desk->arena, key, &desk->current);
    desk->has_hold = desk->found && case_is_taken(&desk->current) &&
                     holds_find(db, &desk->current.inquiry, &desk->hold);
    if (desk->found)
        desk->recent = desk_cases_count_since(db, &desk->current.terms.person, desk->now - DAY);
}

bool desk_may_write(struct desk *desk)
{
    desk->must_write = true;
    return desk->writing;
}

static bool settle(struct desk *desk, struct case_key key)
{
    bool expired = desk->found && case_is_open(&desk->current) && desk->current.expires < desk->now;
    if (!expired && !(desk->has_hold && hold_state_at(&desk->hold, desk->now) != desk->hold.state))
        return true;
    TRY(desk_may_write(desk));
    holds_lapse(&desk->home.db, desk->now);
    if (expired)
        desk_end(desk, &desk->current, CASE_EXPIRED);
    desk_load(desk, key);
    return true;
}

static bool attempt(struct desk *desk, struct case_key key, desk_act *act, void *context)
{
    SCOPED(db_abandon) struct db *db = &desk->home.db;
    db_forget_failure(db);
    if (desk->writing)
        db_begin(db);
    else
        db_script(db, "BEGIN");
    desk->must_write = false;
    desk->now = clock_now();
    desk_load(desk, key);
    bool ok = db_check(db, &desk->err) && settle(desk, key) && (!act || act(desk, context));
    if (desk->writing && !ok && desk_problem(desk) == PROBLEM_SYSTEM)
        return false;
    if (desk->writing)
        desk_load(desk, key);
    if (db_commit(db, &desk->err))
        return ok;
    desk->must_write = false;
    return false;
}

bool desk_transact(struct desk *desk, struct case_key key, desk_act *act, void *context)
{
    desk->writing = false;
    bool ok = attempt(desk, key, act, context);
    if (!desk->must_write)
        return ok;
    desk->writing = true;
    desk_turn_for_request(desk->locks);
    ok = attempt(desk, key, act, context);
    desk_turn_end(desk->locks);
    return ok;
}

bool desk_check_reference(struct desk *desk, const char *name, const char *text)
{
    return (text && *text && strlen(text) <= MAX_REFERENCE_SIZE) ||
           desk_refuse_with(desk, PROBLEM_BAD_REQUEST,
                            "%s is required: your own name for this, of 1 to %d bytes", name,
                            MAX_REFERENCE_SIZE);
}
