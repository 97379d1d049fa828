/* The prover and verifier that all proofs on the curve share. linear.h has the equations. */
#include "proof/linear.h"

#include "base/error.h"
#include "base/secret.h"
#include "proof/claim_trace.h"

/* An equation, and where its first move, its branch and that branch's responses are. */
struct placed_equation {
    const struct equation *equation;
    struct linear_cursor at;
};

/* A proof, parsed or in the making. */
struct columns {
    struct linear_cursor *starts; /* of each clause */
    struct linear_cursor end;
    struct placed_equation *equations; /* one for each move */
    struct point *moves;
    struct scalar *shares, *responses;
    struct scalar *challenges; /* of each branch */
};

static struct columns columns_new(struct arena *arena, const struct linear_statement *statement)
{
    size_t most = statement->clause_count * LINEAR_MAX_BRANCHES * LINEAR_MAX_EQUATIONS;
    struct columns columns = {
        .starts = arena_new(arena, statement->clause_count, sizeof(struct linear_cursor)),
        .equations = arena_new(arena, most, sizeof(struct placed_equation))};
    struct linear_cursor at = {0};
    for (size_t c = 0; c < statement->clause_count; c++) {
        const struct clause *clause = &statement->clauses[c];
        columns.starts[c] = at;
        for (size_t b = 0; b < clause->branches; b++, at.branch++, at.response += clause->secrets)
            for (size_t i = 0; i < clause->equations; i++, at.move++)
                columns.equations[at.move] = (struct placed_equation){&clause->branch[b][i], at};
        at.share += clause->branches - 1;
    }
    columns.end = at;
    columns.moves = arena_new(arena, at.move, sizeof(struct point));
    columns.shares = arena_new(arena, at.share, sizeof(struct scalar));
    columns.responses = arena_new(arena, at.response, sizeof(struct scalar));
    columns.challenges = arena_new(arena, at.branch, sizeof(struct scalar));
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

/* Adds z_k P to the sum of each equation whose k-th generator is P. */
static void add_terms(struct elements sums, const struct placed_equation *equations,
                      const struct scalar *responses, size_t k, const struct generator *P)
{
    ARENA(arena);
    struct scalar *z = arena_new(&arena, sums.count, sizeof *z);
    struct elements some = elements_new(&arena, sums.count);
    some.count = 0;
    for (size_t i = 0; i < sums.count; i++)
        if (equations[i].equation->P[k] == P) {
            z[some.count] = responses[equations[i].at.response + k];
            some.at[some.count++] = sums.at[i];
        }
    some = elements_add(&arena, some,
                        generator_multiples(&arena, SCALARS(z, some.count), SCALAR_BITS, P));
    for (size_t i = 0; i < sums.count; i++)
        if (equations[i].equation->P[k] == P)
            sums.at[i] = *some.at++;
}

/* Adds z_1 P_1 + z_2 P_2 + ... to each sum, taking together the terms that share a generator. */
static void combine(struct elements sums, const struct placed_equation *equations,
                    const struct scalar *responses)
{
    for (size_t k = 0; k < LINEAR_MAX_SECRETS; k++)
        for (size_t i = 0; i < sums.count; i++) {
            const struct generator *P = equations[i].equation->P[k];
            size_t first = 0;
            while (equations[first].equation->P[k] != P)
                first++;
            if (P && first == i)
                add_terms(sums, equations, responses, k, P);
        }
}

/* The first moves that make the equations true: A = z_1 P_1 + z_2 P_2 + ... - e' Y */
static void solve(struct point *A, const struct columns *columns)
{
#pragma omp parallel for schedule(dynamic) if (columns->end.move > CURVE_CHUNK)
    for (size_t first = 0; first < columns->end.move; first += CURVE_CHUNK) {
        ARENA(arena);
        const struct placed_equation *equations = columns->equations + first;
        size_t count = chunk_length(first, columns->end.move);
        struct point *Y = arena_new(&arena, count, sizeof *Y);
        struct scalar *minus_e_prime = arena_new(&arena, count, sizeof *minus_e_prime);
        for (size_t i = 0; i < count; i++) {
            Y[i] = equations[i].equation->Y;
            minus_e_prime[i] =
                scalar_sub((struct scalar){0}, columns->challenges[equations[i].at.branch]);
        }
        struct elements sums =
            elements_mul(&arena, SCALARS(minus_e_prime, count), elements_decode(&arena, Y, count));
        combine(sums, equations, columns->responses);
        elements_encode(A + first, sums);
    }
}

/* The prover treats the true branch like the false one: it picks a challenge and responses for
 * each, and solves for the first moves. A lone branch has nothing to hide, and starts from zero. */
static void simulate(const struct linear_statement *statement, const struct columns *columns)
{
    for (size_t c = 0; c < statement->clause_count; c++)
        if (statement->clauses[c].branches > 1)
            for (size_t b = 0; b < statement->clauses[c].branches; b++)
                columns->challenges[columns->starts[c].branch + b] = scalar_random();
    for (size_t k = 0; k < columns->end.response; k++)
        columns->responses[k] = scalar_random();
    solve(columns->moves, columns);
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

    simulate(statement, &columns);
    proof.moves = points_publish(arena, columns.moves, columns.end.move);

    struct scalar e = challenge(scope, statement, proof.moves);
    for (size_t c = 0; c < statement->clause_count; c++)
        respond(&statement->clauses[c], &columns, columns.starts[c], &witnesses[c], e);
    proof.shares = scalars_publish(arena, columns.shares, columns.end.share);
    proof.responses = scalars_publish(arena, columns.responses, columns.end.response);
    return proof;
}

static void share_challenge(const struct clause *clause, const struct columns *columns,
                            struct linear_cursor at, struct scalar e)
{
    if (clause->branches > 1) {
        columns->challenges[at.branch] = columns->shares[at.share];
        columns->challenges[at.branch + 1] = scalar_sub(e, columns->shares[at.share]);
    } else {
        columns->challenges[at.branch] = e;
    }
}

/* z_1 P_1 + z_2 P_2 + ... = A + e' Y
 *
 * Each is checked exactly. Random weights could fold them into one, but would save only a few
 * milliseconds, and a trace needs every verdict. */
static bool equations_hold(const struct trace *trace, const struct columns *columns)
{
    ARENA(arena);
    struct point *solved = arena_new(&arena, columns->end.move, sizeof *solved);
    bool all_hold = true;
    solve(solved, columns);
    for (size_t i = 0; i < columns->end.move; i++) {
        struct linear_cursor at = columns->equations[i].at;
        struct point A = columns->moves[i];
        struct scalar e_prime = columns->challenges[at.branch];
        bool holds = point_equal(A, solved[i]);
        trace_linear_equation(trace, columns->equations[i].equation, at, A, e_prime,
                              &columns->responses[at.response], holds);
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

    TRY(points_parse(columns.moves, columns.end.move, proof->moves));
    TRY(scalars_parse(columns.shares, columns.end.share, proof->shares));
    TRY(scalars_parse(columns.responses, columns.end.response, proof->responses));
    struct scalar e = challenge(scope, statement, proof->moves);
    trace_linear_challenge(trace, e, columns.end.share > 0);

    for (size_t c = 0; c < statement->clause_count; c++)
        share_challenge(&statement->clauses[c], &columns, columns.starts[c], e);
    return equations_hold(trace, &columns);
}
