/* A desk's settings, its cases, and the applications that were sent to each. */
#ifndef OCTO_STORE_DESK_CASES_H
#define OCTO_STORE_DESK_CASES_H

#include <limits.h>

#include "store/db.h"
#include "wire/messages.h"

extern const struct db_table desk_tables[];

enum {
    CASE_ID_SIZE = 12,
    MAX_REFERENCE_SIZE = 128, /* of a case, or of a payout */
};

struct desk_settings {
    char address[MAX_ADDRESS_SIZE + 1]; /* empty until the desk is set up */
    char wallet[MAX_ADDRESS_SIZE + 1];
    char exchanger[MAX_ADDRESS_SIZE + 1], ssh[PATH_MAX];
    uint64_t workers, max_age;
    struct digest token_hash; /* of the bank's token */
};

/* False if the desk has not been set up. */
bool desk_settings_find(struct db *db, struct desk_settings *settings);
void desk_settings_keep(struct db *db, const struct desk_settings *settings);

struct case_id {
    uint8_t bytes[CASE_ID_SIZE];
};

/* These numbers are stored. Those from CASE_ANSWERED on are final. */
enum case_state {
    CASE_INVITED,
    CASE_ASKING, /* an application has taken it */
    CASE_REVIEWING,
    CASE_ANSWERED,
    CASE_DECLINED,
    CASE_CANCELLED,
    CASE_EXPIRED,
    CASE_FAILED,
};

struct case_terms {
    char borrower[MAX_ID_SIZE + 1];
    struct digest person; /* the same for every spelling of her id */
    struct figure_question question;
    uint64_t limits[FIGURES];
    uint64_t hold, hold_instalment, min_coverage;
};

struct desk_case {
    struct case_id id;
    char reference[MAX_REFERENCE_SIZE + 1];
    struct digest request; /* the hash of all that the bank asked for */
    struct case_terms terms;
    uint64_t created;
    struct span link, invitation; /* the latter with its certificate */

    /* desk_cases_update() stores these. */
    enum case_state state;
    uint64_t expires;
    struct digest inquiry; /* of the application that took it, or zero */
    struct span result;    /* as the desk shows it */
    struct error trouble;  /* the latest failure, or why the case failed */
    char payout[MAX_REFERENCE_SIZE + 1];

    /* These follow from its applications. */
    uint64_t waiting, failed;
    bool has_answer;
};

/* Set one of these. */
struct case_key {
    const struct case_id *id;
    const struct digest *token_hash;
    const char *reference;
};

bool desk_cases_find(struct db *db, struct arena *arena, struct case_key key,
                     struct desk_case *found);
void desk_cases_add(struct db *db, const struct desk_case *added, const struct digest *token_hash);
void desk_cases_update(struct db *db, const struct desk_case *changed);

void desk_cases_cancel_all(struct db *db);

/* One of a person's cases that is not in a final state. */
bool desk_cases_find_open(struct db *db, struct arena *arena, const struct digest *person,
                          struct desk_case *found);

uint64_t desk_cases_count_since(struct db *db, const struct digest *person, uint64_t since);

/* Of the cases made since then: all, and those that failed or that the exchanger has kept waiting.
 */
struct case_counts {
    uint64_t all, troubled;
};
struct case_counts desk_cases_tally(struct db *db, uint64_t since);

/* The hashes of all the tokens that the desk knows, the bank's too, in order. */
struct span desk_token_hashes(struct db *db, struct arena *arena);

/* Deletes the frames of the cases whose time is up, and the cases whose time was up before
 * `horizon`. A case stays for as long as its hold, so that a payout is still known.
 * Her token goes sooner, at an age that is the same for all, or she could tell which were paid. */
void desk_cases_prune(struct db *db, uint64_t now, uint64_t horizon);

/* These numbers are stored. */
enum application_state {
    APPLICATION_WAITING,
    APPLICATION_FAILED,
    APPLICATION_MATCHED,
};

struct desk_application {
    struct digest inquiry;
    struct case_id sent_to;
    struct digest hash; /* of `frames`, which are dropped once they have served */
    enum application_state state;
    bool withdrawn;     /* she declined while it was waiting */
    struct key tau_o;   /* of whoever sent it */
    struct span frames; /* as she sent them */
    struct span match;  /* for the exchanger */
    struct span record; /* for her, and for the result */
    struct span answer;
};

bool desk_applications_find(struct db *db, struct arena *arena, const struct digest *inquiry,
                            struct desk_application *found);
void desk_applications_keep(struct db *db, const struct desk_application *application);

/* The inquiries of a case's waiting applications, oldest first. */
size_t desk_applications_waiting(struct db *db, struct arena *arena, const struct case_id *id,
                                 struct digest **inquiries);

void desk_applications_drop_frames(struct db *db, const struct case_id *id);

#endif
