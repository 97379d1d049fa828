/* A wallet's applications for live inquiries, and what lenders have reported in them. */
#ifndef OCTO_STORE_LIVE_APPLICATIONS_H
#define OCTO_STORE_LIVE_APPLICATIONS_H

#include "store/db.h"
#include "wire/messages.h"

extern const struct db_table live_applications_tables[];

struct live_application {
    struct digest inquiry;
    char originator[MAX_NAME_SIZE + 1];
    uint64_t applied;
    struct key link, kappa;
    struct allowance allowed;

    /* All zero until the items come. */
    struct digest ctx, items;
    struct digest pass; /* the hash of the pass frame that came with them, or zero if none did */
    bool before_passes; /* the row is from a release that would not have seen such a frame */
    struct figure_question question;
    uint64_t limits[FIGURES]; /* those that are public */
    uint64_t hold, hold_instalment;

    /* All zero until she claims. */
    uint64_t claimed;
    struct digest claim;
    struct claim_secrets secrets;
};

bool live_applications_find(struct db *db, const struct digest *inquiry,
                            struct live_application *application);
void live_applications_keep(struct db *db, const struct live_application *application);

/* Oldest first. Returns how many. */
size_t live_applications_list(struct db *db, struct arena *arena,
                              struct live_application **applications);

/* What a lender said of her in a live inquiry. */
struct lender_report {
    char lender[MAX_NAME_SIZE + 1];
    uint64_t figures; /* those that its book has: it has reported nothing about the others */
    struct figure_values debt;
    uint64_t opened, as_of; /* the inquiry's time, and the book's */
};

/* It replaces only a report from an earlier inquiry. */
void reports_keep(struct db *db, const struct lender_report *report);

/* In rising order of name. Returns how many. */
size_t reports_list(struct db *db, struct arena *arena, struct lender_report **reports);

#endif
