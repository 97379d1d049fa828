/* Proofs of knowledge for linear relations between points, with OR. Every curve proof is one.
 *
 * A statement is a list of clauses, all of which hold. A clause has one branch, or two of which one
 * holds. A branch is a list of equations Y = x_1 P_1 + x_2 P_2 + ... over the clause's secrets x.
 *
 * The proof has a first move A for each equation and a response z for each secret of each branch,
 * in the order clause, branch, then equation or secret. A lone branch answers the challenge e. Of
 * two branches, the first answers a share e_0 that the proof holds and the second e - e_0. The
 * verifier requires of each equation, with its branch's challenge e' and responses:
 *
 *     z_1 P_1 + z_2 P_2 + ... = A + e' Y
 *
 * After the label and the scope, the transcript takes these fields: each of the statement's
 * context; for each equation in order, Y and then the P that occur in it, in the order of their
 * secrets, one field a point; and the column of all A, as one field. Its 64 bytes, read as a
 * little-endian number mod l, are e. */
#ifndef OCTO_PROOF_LINEAR_H
#define OCTO_PROOF_LINEAR_H

#include "crypto/commitment.h"
#include "crypto/transcript.h"

enum {
    LINEAR_MAX_BRANCHES = 2,
    LINEAR_MAX_EQUATIONS = 3,
    LINEAR_MAX_SECRETS = 4
};

struct linear_proof {
    struct span moves;     /* points */
    struct span shares;    /* scalars; empty, and so not sent, if no clause has two branches */
    struct span responses; /* scalars */
};

struct equation {
    struct point Y;
    const struct generator *P[LINEAR_MAX_SECRETS]; /* one for each secret, or NULL */
};

struct clause {
    size_t branches, equations, secrets; /* the last two count those of one branch */
    struct equation branch[LINEAR_MAX_BRANCHES][LINEAR_MAX_EQUATIONS];
};

struct linear_statement {
    const char *label;
    const struct span *context; /* the public values from which the clauses were derived */
    size_t context_count;
    const struct clause *clauses;
    size_t clause_count;
};

/* A position in each of a proof's columns, and among its branches. */
struct linear_cursor {
    size_t move, share, response, branch;
};

/* Why one clause holds. All of it is secret. */
struct witness {
    uint64_t branch;
    struct scalar secrets[LINEAR_MAX_SECRETS];
};

/* Takes a witness for each clause. A false one gives a proof that does not verify. */
struct linear_proof linear_prove(struct arena *arena, const struct proof_scope *scope,
                                 const struct linear_statement *statement,
                                 const struct witness *witnesses);

/* In a trace, Y_i, A_i and z_i are numbered through the whole proof, and e_i by branch. */
bool linear_verify(const struct proof_scope *scope, const struct linear_statement *statement,
                   const struct linear_proof *proof);

#endif
