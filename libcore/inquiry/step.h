/* One party's step in one inquiry: frames in, frames out.
 *
 * A step runs inside a write transaction on its home. What it stores is committed before what it
 * writes is let out, and if it fails, neither happens. */
#ifndef OCTO_INQUIRY_STEP_H
#define OCTO_INQUIRY_STEP_H

#include "inquiry/inquiry.h"
#include "store/home.h"

struct step {
    struct home *home; /* NULL in an audit, like `db` */
    struct db *db;
    const struct consortium *consortium;
    const struct trace *trace; /* NULL except in an audit */
    struct inquiry inquiry;
    uint64_t now;
    void *options;       /* of the type that the step's header names */
    struct arena *arena; /* lasts as long as the step */
    struct writer *out;
    struct error *err;
};

struct step_kind {
    unsigned role;
    enum frame_type product;        /* its main frame, or 0 */
    bool (*run)(struct step *step); /* for a statement inquiry, or NULL if that has no such step */
    bool (*run_live)(struct step *step); /* the same for a live one */

    /* If not NULL, runs in a transaction of its own after an inquiry has been rejected: here, or if
     * `relayed` by an earlier stage. The fault is in `step->err`. */
    void (*after_rejection)(struct step *step, bool relayed);
};

/* Runs whichever of the two fits the inquiry. */
bool step_run(const struct step_kind *kind, struct step *step);

/* Writes a frame of this inquiry, and returns its hash. Of `keys`, only the keys are used. */
struct digest step_write(struct step *step, struct envelope keys, struct message message);

/* Whether a step of this home's has written the frame. Here and below, a type means its twin in a
 * live inquiry. */
bool step_done(struct step *step, enum frame_type product);

/* If this step has happened, writes its frames again and gives the hash that it acted on. */
bool step_repeat(struct step *step, enum frame_type product, struct digest *cause);

/* Stores what has been written, from byte `start` on, for step_repeat(). */
void step_remember(struct step *step, enum frame_type product, size_t start,
                   const struct digest *cause, uint64_t expires);

/* Adds what an earlier step of this home wrote, if it has happened, to the inquiry's frames. */
bool step_restore(struct step *step, enum frame_type product);

/* Makes what has been stored so far durable, even if the step goes on to fail. */
bool step_checkpoint(struct step *step);

/* Where this inquiry's proofs belong. `prover` may be NULL, and `binding` lists digests. */
#define STEP_SCOPE(step, prover, ...)                              \
    step_scope(step, prover, (const struct digest[]){__VA_ARGS__}, \
               sizeof((const struct digest[]){__VA_ARGS__}))
const struct proof_scope *step_scope(const struct step *step, const struct public_key *prover,
                                     const void *binding, size_t binding_size);

/* The scope of the comparison or opening of one figure. In a live inquiry no two figures share one.
 */
const struct proof_scope *step_figure_scope(const struct step *step,
                                            const struct proof_scope *scope, enum figure figure);

const struct retrieval *step_retrieval(const struct step *step);

#endif
