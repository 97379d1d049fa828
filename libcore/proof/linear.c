/* The prover and verifier that all proofs on the curve share. linear.h has the equations. */
#include "proof/linear.h"

#include "base/error.h"
#include "base/secret.h"
#include "proof/claim_trace.h"

/* A proof, parsed or in the making. */
struct columns {
    struct linear_cursor *starts; /* of each clause */
    struct linear_cursor end;
    struct point *moves;
    struct scalar *shares, *responses;
    struct scalar *challenges; /* of each branch */
};

static struct columns columns_new(struct arena *arena, const struct linear_statement *statement)
{
    struct columns columns = {
        .starts = arena_new(arena, statement->clause_count, sizeof(struct linear_cursor))};
    for (size_t c = 0; c < statement->clause_count; c++) {
        const struct clause *clause = &statement->clauses[c];
        columns.starts[c] = columns.end;
        columns.end.move += clause->branches * clause->equations;
        columns.end.share += clause->branches - 1;
        columns.end.response += clause->branches * clause->secrets;
        columns.end.branch += clause->branches;
    }
    columns.moves = arena_new(arena, columns.end.move, sizeof(struct point));
    columns.shares = arena_new(arena, columns.end.share, sizeof(struct scalar));
    columns.responses = arena_new(arena, columns.end.response, sizeof(struct scalar));
    columns.challenges = arena_new(arena, columns.end.branch, sizeof(struct scalar));
    return columns;
}

static void absorb_equation(struct transcript *transcript, const struct equation *equation)
{
    transcript_add(transcript, SPAN_OF(equation->Y));
    for (size_t k = 0; k < LINEAR_MAX_SECRETS; k++)
        if (equation->P[k])
            transcript_add(transcript, SPAN_OF(equation->P[k]->point));
}

static struct scalar challenge(const struct proof_scope *scope,
                               const struct linear_statement *statement, struct span moves)
{
    struct transcript transcript;
    struct wide wide;
    transcript_start(&transcript, statement->label, scope);
    for (size_t i = 0; i < statement->context_count; i++)
        transcript_add(&transcript, statement->context[i]);
    for (size_t c = 0; c < statement->clause_count; c++)
        for (size_t b = 0; b < statement->clauses[c].branches; b++)
            for (size_t i = 0; i < statement->clauses[c].equations; i++)
                absorb_equation(&transcript, &statement->clauses[c].branch[b][i]);
    transcript_add(&transcript, moves);
    transcript_finish(&transcript, wide.bytes);
    return scalar_from_wide(&wide);
}

/* z_1 P_1 + z_2 P_2 + ... */
static struct point combine(const struct equation *equation, const struct scalar *z)
{
    struct point terms[LINEAR_MAX_SECRETS] = {0};
    size_t count = 0;
    for (size_t k = 0; k < LINEAR_MAX_SECRETS; k++)
        if (equation->P[k])
            terms[count++] = generator_mul(z[k], equation->P[k]);
    for (size_t k = 1; k < count; k++)
        terms[0] = point_add(terms[0], terms[k]);
    return terms[0];
}

/* The prover treats the true branch like the false one: it picks a challenge and responses for
 * each, and solves for the first moves. A lone branch has nothing to hide, and starts from zero. */
static void simulate(const struct clause *clause, const struct columns *columns,
                     struct linear_cursor at)
{
    for (size_t b = 0; b < clause->branches; b++) {
        struct scalar *e = &columns->challenges[at.branch + b];
        struct scalar *z = &columns->responses[at.response + b * clause->secrets];
        if (clause->branches > 1)
            *e = scalar_random();
        for (size_t k = 0; k < clause->secrets; k++)
            z[k] = scalar_random();
        for (size_t i = 0; i < clause->equations; i++) {
            const struct equation *equation = &clause->branch[b][i];
            struct point move = combine(equation, z);
            if (clause->branches > 1)
                move = point_sub(move, point_mul(*e, equation->Y));
            columns->moves[at.move++] = move;
        }
    }
}

/* Then the true branch takes up what the challenges lack of e. Adding d to its challenge and d x to
 * its responses leaves its equations true. */
static void respond(const struct clause *clause, const struct columns *columns,
                    struct linear_cursor at, const struct witness *witness, struct scalar e)
{
    struct scalar *challenges = &columns->challenges[at.branch], lacking = e;
    for (size_t b = 0; b < clause->branches; b++)
        lacking = scalar_sub(lacking, challenges[b]);
    for (size_t b = 0; b < clause->branches; b++) {
        struct scalar d =
            scalar_select(mask_equal(b, witness->branch), lacking, (struct scalar){0});
        struct scalar *z = &columns->responses[at.response + b * clause->secrets];
        challenges[b] = scalar_add(challenges[b], d);
        for (size_t k = 0; k < clause->secrets; k++)
            z[k] = scalar_add(z[k], scalar_mul(d, witness->secrets[k]));
    }
    if (clause->branches > 1)
        columns->shares[at.share] = challenges[0];
}

struct linear_proof linear_prove(struct arena *arena, const struct proof_scope *scope,
                                 const struct linear_statement *statement,
                                 const struct witness *witnesses)
{
    ARENA(scratch);
    struct columns columns = columns_new(&scratch, statement);
    struct linear_proof proof;

#pragma omp parallel for if (columns.end.share > 1)
    for (size_t c = 0; c < statement->clause_count; c++)
        simulate(&statement->clauses[c], &columns, columns.starts[c]);
    proof.moves = points_publish(arena, columns.moves, columns.end.move);

    struct scalar e = challenge(scope, statement, proof.moves);
    for (size_t c = 0; c < statement->clause_count; c++)
        respond(&statement->clauses[c], &columns, columns.starts[c], &witnesses[c], e);
    proof.shares = scalars_publish(arena, columns.shares, columns.end.share);
    proof.responses = scalars_publish(arena, columns.responses, columns.end.response);
    return proof;
}

static bool clause_holds(const struct trace *trace, const struct clause *clause,
                         const struct columns *columns, struct linear_cursor at, struct scalar e)
{
    bool all_hold = true;
    if (clause->branches > 1) {
        columns->challenges[at.branch] = columns->shares[at.share];
        columns->challenges[at.branch + 1] = scalar_sub(e, columns->shares[at.share]);
    } else {
        columns->challenges[at.branch] = e;
    }
    for (size_t b = 0; b < clause->branches; b++, at.branch++, at.response += clause->secrets)
        for (size_t i = 0; i < clause->equations; i++, at.move++) {
            const struct equation *equation = &clause->branch[b][i];
            const struct scalar *z = &columns->responses[at.response];
            struct scalar e_prime = columns->challenges[at.branch];
            struct point A = columns->moves[at.move];
            /* z_1 P_1 + z_2 P_2 + ... = A + e' Y */
            bool holds =
                point_equal(combine(equation, z), point_add(A, point_mul(e_prime, equation->Y)));
            trace_linear_equation(trace, equation, at, A, e_prime, z, holds);
            all_hold &= holds;
        }
    return all_hold;
}

bool linear_verify(const struct proof_scope *scope, const struct linear_statement *statement,
                   const struct linear_proof *proof)
{
    ARENA(scratch);
    struct columns columns = columns_new(&scratch, statement);
    const struct trace *trace = scope->trace;
    bool holds = true;

    TRY(points_parse(columns.moves, columns.end.move, proof->moves));
    TRY(scalars_parse(columns.shares, columns.end.share, proof->shares));
    TRY(scalars_parse(columns.responses, columns.end.response, proof->responses));
    struct scalar e = challenge(scope, statement, proof->moves);
    trace_linear_challenge(trace, e, columns.end.share > 0);

#pragma omp parallel for reduction(&& : holds) if (!trace && columns.end.share > 1)
    for (size_t c = 0; c < statement->clause_count; c++)
        holds &= clause_holds(trace, &statement->clauses[c], &columns, columns.starts[c], e);
    return holds;
}
