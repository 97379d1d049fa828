/* An originator's steps, up to the result. */
#ifndef OCTO_ROLE_ORIGINATOR_STEPS_H
#define OCTO_ROLE_ORIGINATOR_STEPS_H

#include "inquiry/roster.h"
#include "store/own_inquiries.h"

struct id;

struct query_options {
    uint64_t asks;             /* figures, or 0 if a comparison is to follow */
    const struct id *expected; /* the applicant, or NULL for anyone */
    const char *case_name;     /* the one case that the application may serve, or NULL */
    bool adopt;                /* the case may take over an inquiry that was begun with none */

    bool live;       /* then these stand for `asks` */
    uint64_t opened; /* a set of figures */
    uint64_t hold, hold_instalment;
    bool instalment_given; /* so that 0 means none is due */
    uint64_t hold_life; /* seconds until a hold with no result lapses, or 0 for the inquiry's end */
};

/* Step 2: the query and its proof, and the question if it asks for figures. */
extern const struct step_kind step_query;

struct ask_options {
    struct figure_question figures; /* limits alone */
    uint64_t limits[FIGURES];
    bool repeated; /* a figure was given twice: a statement inquiry takes the last, and a live one
                      refuses */
};

/* The question, if it is a comparison. */
extern const struct step_kind step_ask;

/* Step 7: the match proof. It takes no options. */
extern const struct step_kind step_match;

/* For a live inquiry: decrypts the responses that the bundle names, and writes the items for the
 * borrower. It takes no options. */
extern const struct step_kind step_items;

/* What the steps share. */

/* An after_rejection: releases the hold of an inquiry that can have no result any more. */
void originator_release_hold(struct step *step, bool relayed);

/* If the inquiry has a hold whose instalment was not given. */
void originator_warn_of_instalment(const struct own_inquiry *own);

/* This home's secrets for the inquiry, and the keys that it was begun with. */
bool originator_recall(struct step *step, struct own_inquiry *own, const struct keys **keys);

/* The same, for an opened inquiry, which must be for this home's own query: a copy of the home may
 * have made another, about someone else. */
bool originator_resume(struct step *step, const struct opened *opened, struct own_inquiry *own,
                       const struct keys **keys);

/* Requires that the id on the applicant's card is `expected`, unless that is NULL. */
bool originator_check_applicant(struct step *step, const char *borrower, const struct id *expected);

/* Requires that the id in `text` gives the tag on her card, in either stored form. */
bool originator_check_tag(struct step *step, const char *text, const struct tag *on_card,
                          const struct key *directory_key);

/* A member that lends has the directory, and so need not trust the exchanger's signature on a card:
 * the tag must be that of the id, and the serial the first with that tag. This checks as much of
 * that as the home can yet. It passes any card if the home does not lend. */
bool originator_screen_card(struct step *step, const struct own_inquiry *own);

/* All of that, before a hold or a statement, and that her slot was not vacant at the opening. It
 * fails with FAULT_NEEDS_SYNC if the directory lacks anyone of her group, wherever her slot is. */
bool originator_check_card(struct step *step, const struct opened *opened,
                           const struct own_inquiry *own);

void originator_ask_seed(struct key *out, const struct own_inquiry *own, enum figure figure);
bool originator_paillier(struct step *step, const struct keys *keys, struct paillier_secret *key);
struct query_secret originator_query_secret(const struct step *step, const struct own_inquiry *own);

/* Writes the inquiry's one question, and stores `own`; or repeats it if it is the same. `limits`
 * has all the limits, private or not, and zero for a figure that has none. */
bool originator_put_question(struct step *step, const struct keys *keys, struct own_inquiry *own,
                             const uint64_t limits[FIGURES], struct question_message *question);

/* When the frames of a query that is made now may be forgotten. The exchanger may open the inquiry
 * much later, so this is generous. */
uint64_t originator_retention(const struct step *step);

#endif
