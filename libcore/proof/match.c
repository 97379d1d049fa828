/* Proves and verifies that c holds the y of the selected slot. match.h has the equations. */
#include "proof/match.h"

#include "base/secret.h"
#include "proof/query_trace.h"

struct parsed {
    const struct shape *shape;
    struct root_groups groups;
    struct nums c, y;
    struct nums bases; /* the q_k, then 1 / c */
};

static struct match_line line_of(const struct parsed *parsed, size_t n)
{
    const size_t *sides = parsed->shape->sides;
    struct match_line line = {.stride = parsed->y.count / sides[0]};
    while (n >= parsed->groups.sizes[line.dimension]) {
        n -= parsed->groups.sizes[line.dimension];
        line.query += sides[line.dimension++];
        line.stride /= sides[line.dimension];
    }
    line.length = sides[line.dimension];
    line.first = n / line.stride * line.stride * line.length + n % line.stride;
    return line;
}

static struct nums line_value(const struct parsed *parsed, struct match_line line, size_t k)
{
    return nums_slice(parsed->y, line.first + k * line.stride, 1);
}

static bool parse(struct arena *arena, const struct paillier_public *key,
                  const struct match_statement *statement, struct parsed *out)
{
    const struct shape *shape = statement->shape;
    size_t *sizes = arena_new(arena, shape->dimensions, sizeof *sizes);
    struct nums q;
    TRY(paillier_parse_ciphertexts(arena, key, statement->query, shape_query_length(shape), &q));
    TRY(paillier_parse_ciphertexts(arena, key, statement->c, 1, &out->c));
    TRY(statement->table.size == shape_slots(shape) * USER_SECRET_SIZE);
    for (size_t i = 0; i < shape->dimensions; i++)
        sizes[i] = shape_slots(shape) / shape->sides[i];
    out->shape = shape;
    out->groups = (struct root_groups){shape->dimensions, shape_match_length(shape), sizes};
    out->y = nums_from_bytes(arena, statement->table, USER_SECRET_SIZE);
    out->bases = roots_bases(arena, key, q, out->c);
    return true;
}

static void start(struct transcript *transcript, const struct proof_scope *scope,
                  const struct paillier_public *key, const struct match_statement *statement)
{
    roots_transcript(transcript, "match proof", scope, key, statement->shape, statement->query);
    transcript_add(transcript, statement->c);
    transcript_add(transcript, statement->table);
}

/* Sets `out`, which was zero, to the line's value at a secret coordinate. */
static void select_value(struct nums out, const struct parsed *parsed, struct match_line line,
                         uint64_t coordinate)
{
    for (size_t k = 0; k < line.length; k++) {
        const limb *y = line_value(parsed, line, k).limbs;
        for (size_t i = 0; i < parsed->y.width; i++)
            out.limbs[i] |= y[i] & mask_equal(k, coordinate);
    }
}

/* u_j holds line j's value at the slot's coordinate, less y. Its randomness is the product of the
 * query's to the line's values, over c's. */
static struct root_witness make_witness(struct arena *arena, const struct paillier_secret *key,
                                        const struct parsed *parsed,
                                        const struct query_secret *secret, struct nums y)
{
    const struct shape *shape = parsed->shape;
    size_t count = parsed->groups.branches;
    struct logs logs = query_logs(arena, key, shape, &secret->seed);
    uint64_t *coordinates = arena_new(arena, MAX_DIMENSIONS, sizeof *coordinates);
    uint64_t *real = arena_new(arena, MAX_DIMENSIONS, sizeof *real);
    struct root_witness witness = {
        .plaintexts = nums_new(arena, count, key->public.width),
        .common =
            paillier_randomness(arena, key, nums_slice(parsed->bases, parsed->bases.count - 1, 1)),
        .real = real};
    query_coordinates(shape, secret->slot, coordinates);
    for (size_t i = 0; i < shape->dimensions; i++)
        for (size_t other = 0; other < shape->dimensions; other++)
            if (other != i)
                real[i] = real[i] * shape->sides[other] + coordinates[other];
    for (size_t f = 0; f < FACTORS; f++)
        witness.logs.of[f] = nums_new(arena, count, logs.of[f].width + parsed->y.width + 1);

    for (size_t j = 0; j < count; j++) {
        struct match_line line = line_of(parsed, j);
        select_value(nums_slice(witness.plaintexts, j, 1), parsed, line,
                     coordinates[line.dimension]);
        for (size_t f = 0; f < FACTORS; f++)
            for (size_t k = 0; k < line.length; k++)
                nums_add_product(nums_slice(witness.logs.of[f], j, 1),
                                 nums_slice(logs.of[f], line.query + k, 1),
                                 line_value(parsed, line, k));
    }
    nums_sub_mod(witness.plaintexts, witness.plaintexts, y, key->public.n);
    return witness;
}

bool match_prove(struct arena *arena, const struct proof_scope *scope,
                 const struct paillier_secret *key, const struct match_statement *statement,
                 const struct query_secret *secret, struct root_proof *proof)
{
    ARENA(scratch);
    struct parsed parsed;
    TRY(parse(&scratch, &key->public, statement, &parsed));
    struct nums y = paillier_decrypt(&scratch, key, parsed.c);
    struct nums expected = nums_new(&scratch, 1, y.width);
    select_value(expected, &parsed, (struct match_line){.length = parsed.y.count, .stride = 1},
                 secret->slot);
    uint64_t matches = nums_equal_mask(y, expected);
    DECLASSIFY(&matches, sizeof matches, "everyone sees whether a proof follows");
    TRY(matches);

    struct root_witness witness = make_witness(&scratch, key, &parsed, secret, y);
    struct transcript transcript;
    start(&transcript, scope, &key->public, statement);
    *proof = roots_prove(arena, &transcript, key, parsed.groups, &witness);
    return true;
}

/* For each line, cstar = the product over k of q'_k^y[first + k * stride]. */
static struct nums cstar_of_lines(struct arena *arena, const struct paillier_public *key,
                                  const struct parsed *parsed)
{
    ARENA(scratch);
    struct nums cstar = nums_new(arena, parsed->groups.branches, parsed->c.width);
    struct nums exponents =
        nums_new(&scratch, parsed->shape->dimensions * parsed->y.count, parsed->y.width);
    struct term *terms = arena_new(&scratch, exponents.count, sizeof *terms);
    for (size_t j = 0, at = 0; j < cstar.count; j++) {
        struct match_line line = line_of(parsed, j);
        for (size_t k = 0; k < line.length; k++, at++) {
            terms[at] = (struct term){(uint32_t)j, (uint32_t)(line.query + k)};
            nums_copy(nums_slice(exponents, at, 1), line_value(parsed, line, k));
        }
    }
    batch_multi_pow_var(key->mod_n_squared, cstar, parsed->bases, terms, exponents);
    return cstar;
}

/* Computes each u = cstar / c, and checks the branches one by one. */
static bool each_line_holds(const struct root_check *check, const struct parsed *parsed)
{
    ARENA(scratch);
    struct nums c_inverse = nums_slice(parsed->bases, parsed->bases.count - 1, 1);
    struct nums cstar = cstar_of_lines(&scratch, check->key, parsed);
    struct nums u = nums_new(&scratch, cstar.count, cstar.width);
    batch_mul(check->key->mod_n_squared, u, cstar, c_inverse);
    trace_match_table(check->trace, parsed->y);
    for (size_t j = 0; j < u.count; j++)
        trace_match_line(check->trace, j, line_of(parsed, j), cstar, u);
    return roots_each_holds(check, u);
}

bool match_verify(const struct proof_scope *scope, const struct paillier_public *key,
                  const struct match_statement *statement, const struct root_proof *proof)
{
    ARENA(scratch);
    struct parsed parsed;
    struct transcript transcript;
    struct root_check check;
    trace_match_statement(scope->trace, key, statement);
    TRY(parse(&scratch, key, statement, &parsed));
    start(&transcript, scope, key, statement);
    TRY(roots_parse(&scratch, &transcript, key, parsed.groups, proof, &check));

    /* The batch needs no cstar: their exponents are gathered on the q_k instead. */
    struct nums one = nums_from_limb(&scratch, 1, 1);
    struct nums powers = nums_new(&scratch, parsed.bases.count, POWER_WIDTH);
    for (size_t j = 0; j < parsed.groups.branches; j++) {
        struct match_line line = line_of(&parsed, j);
        for (size_t k = 0; k < line.length; k++)
            roots_add_power(&check, j, powers, line.query + k, line_value(&parsed, line, k));
        roots_add_power(&check, j, powers, powers.count - 1, one);
    }
    if (scope->trace)
        TRY(each_line_holds(&check, &parsed));
    TRY(roots_hold(&check, parsed.bases, powers));
    return true;
}
