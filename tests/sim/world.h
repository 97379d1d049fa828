/* One simulated consortium: the machines, and what their operators know and have written down.
 *
 * The operators keep the duties that octo-live(7) lists, and take every other liberty. Each place
 * where a duty holds them back has a comment that begins "Duty". Of the duty to keep the clock
 * right, they keep only the parts that the promises need. */
#ifndef OCTO_TESTS_SIM_WORLD_H
#define OCTO_TESTS_SIM_WORLD_H

#include "sim/chance.h"
#include "sim/machine.h"
#include "sim/oracle.h"
#include "sim/trace.h"
#include "wire/message.h"
#include "wire/stream.h"

enum {
    BORROWERS = 4,
    MAX_BACKUPS = 8,
    MAX_ORDERS = 256,
    MAX_ATTEMPTS = 512
};

#define FOR_GOOD (3650 * DAY) /* longer than any world lasts */

struct backup {
    struct span files;
    uint64_t made;
    size_t orders;  /* that the exchanger had carried out by then */
    unsigned roles; /* that a bank's keys had */
};

struct backups {
    struct backup list[MAX_BACKUPS];
    size_t count;
};

struct bank {
    struct machine machine;
    struct backups backups;
    unsigned founding_roles, roles; /* the second: all that it has ever made keys for */

    /* How it stands with the exchanger. */
    unsigned enrolled_roles;
    bool pending, retired, revoked;
    bool barred; /* it was revoked, and has not yet accepted a later certificate */

    /* What its operator has yet to do, in this order. */
    struct span request; /* to send */
    bool must_accept, must_rotate, must_sync, must_import;
};

/* A command that changed the exchanger's list of members. */
struct order {
    enum {
        ENROL,
        ACTIVATE,
        RETIRE,
        REVOKE
    } verb;
    struct bank *bank;
    struct span request, reply; /* these three are for an enrolment */
    bool pending;
};

/* A bank's own record of an application, outside its home. No restore loses it. */
struct dossier {
    struct deal *deal;
    char inquiry[2 * DIGEST_SIZE + 1];
    uint64_t hold_life;
    uint64_t entered;                       /* when the ledger first showed the loan, or 0 */
    uint64_t misspelt_from, misspelt_until; /* when the ledger has it under a wrong id */
    int digits;                             /* how much of the inquiry's id its row has */
};

enum stage {
    QUERY,
    OPEN,
    MATCH,
    AUTHORIZE,
    RESPOND,
    MIX,
    ITEMS,
    CLAIM,
    RESULT,
    DECIDE,
    OVER
};

/* One stream of frames on its way through an inquiry. An application may have several. */
struct attempt {
    struct dossier *dossier;
    struct stream stream;
    enum stage stage;
    size_t frames_before[OVER + 1]; /* each stage that it has reached */
    enum stage reached;
    unsigned to_respond; /* a set of banks */
    bool lenient;        /* everyone gives a low --min-coverage */
    uint64_t wakes;      /* the step before which nobody carries it on */
};

extern struct world {
    struct machine exchanger, wallets[BORROWERS];
    struct backups exchanger_backups;
    struct bank banks[BANKS];
    struct bank *busiest; /* most things happen to one bank at a time, so that rare ones meet */
    uint64_t lifetime;    /* of an inquiry */
    uint64_t booking_delay, keep; /* as all banks give them to import and prune */
    uint64_t dated_one_in, naming_one_in, misspelt_one_in; /* the banks' habits */

    struct order orders[MAX_ORDERS];
    struct dossier dossiers[MAX_DEALS];
    struct attempt attempts[MAX_ATTEMPTS];
    size_t order_count, dossier_count, attempt_count;
    struct arena arena;
} world;

extern const char *const bank_names[BANKS];

/* founding.c: the exchanger, the wallets, and the first banks, ready to lend. */
void world_found(void);
void world_end(void);

static inline unsigned bank_index(const struct bank *bank)
{
    return (unsigned)(bank - world.banks);
}

static inline bool has_home(const struct bank *bank)
{
    return bank->machine.home.key_count;
}

static inline bool home_has_role(const struct bank *bank, unsigned role)
{
    return has_home(bank) && home_newest_keys(&bank->machine.home)->roles & role;
}

static inline bool is_on_rosters(const struct bank *bank)
{
    return bank->enrolled_roles & ROLE_LENDER && !bank->pending && !bank->revoked;
}

static inline struct bank *any_bank(void)
{
    return one_in(2) ? world.busiest : &world.banks[any_below(BANKS)];
}

/* Each event picks its own particulars, and does nothing if it cannot happen now. */
#define EVENT(name, ...) void event_##name(void);
#include "sim/events.def"
#undef EVENT

/* What one event needs of another. */

/* membership.c */
void bank_make_keys(struct bank *bank);
bool bank_do_chore(struct bank *bank); /* false if there was none */
void exchanger_repeat_orders(size_t first);

/* imports.c: exports the ledger now, and imports all of it with --as-of. */
bool bank_import_afresh(struct bank *bank, bool redate);

/* payments.c: pays, releases or forgets a hold. False if it puts that off. */
bool bank_decide(struct dossier *dossier);
void bank_release(const struct dossier *dossier);

/* mishaps.c */
void let_time_pass(uint64_t time);
void bank_back_up(struct bank *bank);

#endif
