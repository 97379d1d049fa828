/* A desk: the originator's side of live inquiries whose borrowers come by a link.
 *
 *     invited --> asking --> reviewing --> answered
 *        +-----------+-----------+-------> declined, cancelled, expired or failed
 *
 * A request only stores and reports, in one transaction, so it can be killed or sent again at any
 * time. The case's worker does the rest. A process serves one request, or works on one case. */
#ifndef OCTO_ROLE_ORIGINATOR_DESK_H
#define OCTO_ROLE_ORIGINATOR_DESK_H

#include "inquiry/invitation.h"
#include "inquiry/result_check.h"
#include "store/desk_files.h"
#include "store/holds.h"

#define DESK_PATIENCE (15 * MINUTE)  /* to open the link, and again to answer */
#define DESK_HOLD_LIFE (30 * MINUTE) /* of a hold with no result */

enum {
    MAX_APPLICATIONS = 5, /* for one case */
    DEFAULT_WORKERS = 64,
};

enum problem {
    PROBLEM_NONE,
#define PROBLEM(name, http, status, code, words) PROBLEM_##name,
#include "role/originator/desk_problems.def"
#undef PROBLEM
};

struct problem_kind {
    unsigned http;
    enum status status;
    const char *code, *words;
};
const struct problem_kind *problem_kind(enum problem problem);

struct desk {
    struct home home;
    int locks;
    struct desk_settings settings;
    struct arena arena;

    /* As the latest transaction left them. */
    uint64_t now;
    bool found, has_hold;
    struct desk_case current;
    struct hold hold;
    uint64_t recent; /* her cases of the last day */

    enum problem problem; /* see desk_problem() */
    struct error err;
    bool writing, must_write;
};

/* Declares a desk that is closed at the end of the scope. It must stay where it is. */
#define DESK(name) SCOPED(desk_close) struct desk name = {.locks = -1}

/* A function that takes a desk and fails leaves its reason in `desk->err`. That is for the bank;
 * the borrower is told only the problem's own words. */
enum problem desk_problem(const struct desk *desk);

/* Both are false. The second has words of its own. */
bool desk_refuse(struct desk *desk, enum problem problem);
#define desk_refuse_with(desk, kind, ...) \
    ((desk)->problem = (kind), fail_privately(&(desk)->err, FAULT_REFUSED, __VA_ARGS__))

bool desk_open(struct desk *desk, const char *home);
void desk_close(struct desk *desk);

/* The same for a caller with this text for a token. One that the desk never gave out is refused
 * before the home is opened. Hers also makes its case the current one. */
bool desk_open_for_bank(struct desk *desk, const char *home, const char *token);
bool desk_open_for_borrower(struct desk *desk, const char *home, const char *token);

bool case_id_parse(struct case_id *id, const char *text);
struct case_text {
    char text[2 * CASE_ID_SIZE + 1];
};
struct case_text case_id_format(const struct case_id *id);

/* A case is shown as asking while any application is being tried. */
const char *case_state_name(const struct desk_case *shown);

/* Whether the caller should start a worker for the current case. */
bool desk_needs_worker(const struct desk *desk);

/* desk_setup.c */

/* NULL or 0 leaves a setting as it is. */
struct desk_changes {
    const char *address, *wallet, *exchanger, *ssh;
    uint64_t workers, max_age;
    bool new_token, bus;
};

/* NULL if the desk reaches the exchanger over the bus. */
const char *desk_ssh_destination(const struct desk_settings *settings);

/* Writes the bank's token as a line if it makes one, which it does the first time too. */
bool desk_set_up(struct home *home, const struct desk_changes *changes, struct writer *token,
                 struct error *err);

/* desk_invite.c and desk_bank.c: the bank's side. Each leaves its case as the current one. */

/* What the bank has asked for, as it wrote it. NULL stands for a field that it left out. */
struct case_request {
    const char *id, *reference, *hold, *hold_instalment, *min_coverage, *purpose, *return_url;
    const char *limits[FIGURES];
    uint64_t public_limits, opened; /* sets of figures */
    bool look;
};

bool desk_invite(struct desk *desk, const struct case_request *request);
bool desk_status(struct desk *desk, const struct case_id *id);
bool desk_pay(struct desk *desk, const struct case_id *id, const char *payout);
bool desk_release(struct desk *desk, const struct case_id *id);

/* desk_borrower.c: her side of the current case. */

/* The most bytes that she may send. */
size_t desk_application_limit(const struct desk *desk);
size_t desk_answer_limit(const struct desk *desk);

bool desk_invitation(struct desk *desk, struct span *frames);
bool desk_apply(struct desk *desk, struct span frames);

/* `frames` is empty if they are not ready yet. */
bool desk_items(struct desk *desk, const struct digest *inquiry, struct span *frames);

/* It fails only if the system does: what it cannot use, it drops. */
bool desk_answer(struct desk *desk, struct span frames);

/* desk_worker.c */

struct desk_worker {
    /* Makes one of octo-shell's requests of the exchanger, and gives the status that it ended with.
     * STATUS_NOT_YET also stands for an exchanger that was not reached. For any status but
     * STATUS_OK, `trouble` says why. */
    enum status (*call)(const struct desk *desk, const char *request, struct span frames,
                        struct writer *reply, struct writer *trouble);

    /* Writes a verified result as the desk will show it. */
    void (*show)(struct writer *out, const struct step *step, const struct result_check *checked);
};

/* Takes a case as far as it can go without the borrower, unless another worker has it. While the
 * exchanger says "not yet", it tries again until the case ends. Troubles become warnings. */
bool desk_work(struct desk *desk, const struct case_id *id, const struct desk_worker *worker);

/* The rest is for the files that make up this module. */

/* Loads the case, or leaves `desk->found` false, and runs `act`, which may be NULL. That first
 * happens with no lock. An act calls TRY(desk_may_write(desk)) before its first change, and is then
 * run again from the start under the write lock. What it changed is committed even if it refuses.
 *
 * A case or a hold whose time is up is stored as such before anything else sees it. */
typedef bool desk_act(struct desk *desk, void *context);
bool desk_transact(struct desk *desk, struct case_key key, desk_act *act, void *context);
bool desk_may_write(struct desk *desk);

/* Reads the case and its hold, inside a transaction. */
void desk_load(struct desk *desk, struct case_key key);

bool case_is_open(const struct desk_case *tested);
bool case_is_taken(const struct desk_case *tested);
bool case_is_look(const struct desk_case *tested);
bool case_has_work(const struct desk_case *tested);

/* Stores a final state. Unless that is CASE_ANSWERED, it releases the hold. */
void desk_end(struct desk *desk, struct desk_case *ended, enum case_state state);

/* Requires the field `name` to be a reference. */
bool desk_check_reference(struct desk *desk, const char *name, const char *text);

#endif
