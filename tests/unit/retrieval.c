/* Retrieval against a plain array, and peeling, noise responses and openings against both. */
#include <string.h>

#include "base/random.h"
#include "crypto/noise.h"
#include "crypto/retrieval_peel.h"
#include "crypto/retrieval_query.h"
#include "support/paillier_audit.h"
#include "support/paillier_cheats.h"
#include "support/paillier_keys.h"
#include "support/unit.h"

static const struct retrieval square = {{2, {2, 2}}, 2};

/* An empty slot's type is the first layer in which its cell has an entry beneath it, or else s. */
static struct retrieved look_up(const struct retrieval *retrieval,
                                const struct retrieval_entry *entries, size_t count, size_t slot)
{
    size_t cells = shape_slots(&retrieval->shape);
    struct retrieved found = {0};
    for (; found.type < retrieval->replace; cells /= retrieval->shape.sides[found.type++])
        for (size_t i = 0; i < count; i++)
            if (entries[i].slot % cells == slot % cells) {
                if (found.type == 0)
                    memcpy(found.value, entries[i].value, sizeof found.value);
                return found;
            }
    return found;
}

static void assert_holds(const struct paillier_secret *key, const struct retrieval *retrieval,
                         struct span responses, const struct retrieved *expected, size_t count)
{
    ARENA(arena);
    struct retrieved *got = arena_new(&arena, 2 * count, sizeof *got);
    struct openings openings;
    assert_int_equal(responses.size,
                     count * retrieval_response_size(key->public.size, &retrieval->shape));
    assert_true(retrieval_peel(key, retrieval, responses, got));
    assert_memory_equal(got, expected, count * sizeof *got);
    assert_true(retrieval_open(&arena, key, retrieval, responses, &openings));
    assert_true(openings_verify(NULL, &key->public, retrieval, responses, &openings, got + count));
    assert_memory_equal(got + count, expected, count * sizeof *got);
}

/* Asks lenders whose books run from empty to full, and counts the types that come back. */
static void try_retrieval(const struct paillier_secret *key, const struct retrieval *retrieval,
                          size_t *types)
{
    ARENA(arena);
    WRITER(responses);
    const struct shape *shape = &retrieval->shape;
    size_t slots = shape_slots(shape);
    const size_t fills[] = {0, 1, 1 + random_below((slots + 3) / 4), random_below(slots), slots};
    struct retrieved expected[COUNT_OF(fills)];
    struct retrieval_entry *entries = arena_new(&arena, slots, sizeof *entries);
    struct query_secret secret = {.slot = random_below(slots)};
    struct nums query;
    random_bytes(&secret.seed, sizeof secret.seed);
    assert_true(paillier_parse_ciphertexts(&arena, &key->public,
                                           query_make(&arena, key, shape, &secret),
                                           shape_query_length(shape), &query));
    for (size_t f = 0; f < COUNT_OF(fills); f++) {
        for (size_t i = 0; i < slots; i++) {
            size_t j = random_below(i + 1);
            entries[i] = entries[j];
            entries[j].slot = (uint32_t)i;
            random_bytes(entries[j].value, RETRIEVAL_VALUE_SIZE);
        }
        write_bytes(&responses, retrieval_respond_var(&arena, &key->public, retrieval, query,
                                                      entries, fills[f], NULL));
        expected[f] = look_up(retrieval, entries, fills[f], secret.slot);
        types[expected[f].type]++;
    }
    assert_holds(key, retrieval, writer_span(&responses), expected, COUNT_OF(fills));
}

static void retrieval_is_a_look_up(void **state)
{
    ARENA(arena);
    size_t types[MAX_DIMENSIONS + 1] = {0};
    for (size_t d = 1; d <= MAX_DIMENSIONS; d++)
        for (size_t s = 1; s <= d; s++)
            for (size_t round = 0; round < (d < 4 ? 2U : 1U); round++) {
                struct retrieval retrieval = {{.dimensions = d}, s};
                for (size_t i = 0; i < d; i++)
                    retrieval.shape.sides[i] = 1 + random_below(d < 3 ? 7 : 3);
                try_retrieval(fixed_key(&arena, 128), &retrieval, types);
            }
    for (size_t type = 0; type <= MAX_DIMENSIONS; type++)
        assert_true(types[type] > 0);
    for (size_t size = 256; size <= 384; size += 128)
        try_retrieval(fixed_key(&arena, size), &square, types);
}

static struct span noise(struct arena *arena, const struct paillier_public *key,
                         const struct shape *shape, const struct retrieved *contents, size_t count)
{
    size_t each = retrieval_response_size(key->size, shape);
    uint8_t *bytes = arena_new(arena, count, each);
    for (size_t i = 0; i < count; i++)
        noise_make(bytes + i * each, key, shape, contents[i].type, contents[i].value, 1);
    return SPAN(bytes, count * each);
}

static void noise_has_its_type(void **state)
{
    ARENA(arena);
    const struct paillier_secret *key = fixed_key(&arena, 128);
    const struct retrieval retrieval = {{4, {1, 1, 1, 1}}, 4};
    const struct retrieved contents[] = {{3, {0}}, {0, {0xff, 2}}, {4, {0}}, {1, {0}}, {2, {0}}};
    assert_holds(key, &retrieval, noise(&arena, &key->public, &retrieval.shape, contents, 5),
                 contents, 5);
    assert_holds(key, &retrieval, SPAN("", 0), contents, 0);
}

static void work_continues_across_batches(void **state)
{
    ARENA(arena);
    const struct paillier_secret *key = fixed_key(&arena, 128);
    const struct retrieval retrieval = {{1, {1}}, 1};
    size_t count = retrieval_batch(&retrieval.shape, SIZE_MAX) + 2;
    uint8_t *values = arena_new(&arena, count, RETRIEVAL_VALUE_SIZE);
    uint8_t *responses = arena_new(&arena, count, 256);
    struct retrieved *expected = arena_new(&arena, count, sizeof *expected);
    random_bytes(values, count * RETRIEVAL_VALUE_SIZE);
    for (size_t i = 0; i < count; i++)
        memcpy(expected[i].value, values + i * RETRIEVAL_VALUE_SIZE, RETRIEVAL_VALUE_SIZE);
    noise_make(responses, &key->public, &retrieval.shape, 0, values, count);
    assert_holds(key, &retrieval, SPAN(responses, count * 256), expected, count);
}

/* The same entries must give fresh ciphertexts in every layer, or they would betray the others. */
static void every_layer_is_fresh(void **state)
{
    ARENA(arena);
    const struct paillier_secret *key = fixed_key(&arena, 128);
    const struct retrieval retrieval = {{3, {2, 2, 2}}, 1};
    const struct retrieval_entry entry = {0, {1}};
    for (uint64_t slot = 0; slot < 2; slot++) {
        struct span bytes =
            query_make(&arena, key, &retrieval.shape, &(struct query_secret){.slot = slot});
        struct nums query = nums_from_bytes(&arena, bytes, 256);
        struct openings runs[2];
        for (size_t i = 0; i < 2; i++)
            assert_true(retrieval_open(
                &arena, key, &retrieval,
                retrieval_respond_var(&arena, &key->public, &retrieval, query, &entry, 1, NULL),
                &runs[i]));
        for (size_t k = 0; k < 7; k++)
            assert_false(span_equal_var(span_item(runs[0].randomness, k, 128),
                                        span_item(runs[1].randomness, k, 128)));
    }
}

static struct nums encrypt(struct arena *arena, const struct paillier_public *key, struct nums m)
{
    struct nums c = paillier_encrypt_zeros(arena, key, paillier_random(arena, key, m.count));
    paillier_add(key, c, m);
    return c;
}

static struct span encrypt_digits(struct arena *arena, const struct paillier_public *key,
                                  struct nums inner)
{
    inner = nums_resized(arena, inner, 2 * key->width);
    return nums_bytes(arena, 2 * key->size, encrypt(arena, key, paillier_split(arena, key, inner)));
}

static void malformed_responses_are_refused(void **state)
{
    ARENA(arena);
    const struct paillier_secret *secret = fixed_key(&arena, 128);
    const struct paillier_public *key = &secret->public;
    struct retrieved got;
    struct openings openings;
    struct nums m = nums_from_limb(&arena, 7, key->width), inner = encrypt(&arena, key, m);
    struct span good = encrypt_digits(&arena, key, inner);
    assert_true(retrieval_peel(secret, &square, good, &got));
    m.limbs[RETRIEVAL_VALUE_SIZE / LIMB_SIZE] = 1;

    /* These decrypt like `inner` mod p, but are multiples of q. */
    struct nums outer = nums_from_bytes(&arena, good, 256), high = nums_slice(outer, 0, 1);
    batch_mul(key->mod_n_squared, inner, inner, secret->selector_squared);
    batch_mul(key->mod_n_squared, high, high, secret->selector_squared);

    const struct span bad[] = {
        column_longer(&arena, good, 1),
        column_plus(&arena, good, 256, key->n_squared),
        SPAN(arena_new(&arena, 2, 256), 512),
        nums_bytes(&arena, 256, outer),
        encrypt_digits(&arena, key, inner),
        encrypt_digits(&arena, key, key->n), /* a layer whose low digit alone is zero */
        encrypt_digits(&arena, key, encrypt(&arena, key, m)),
    };
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(retrieval_peel(secret, &square, bad[i], &got));
        assert_false(retrieval_open(&arena, secret, &square, bad[i], &openings));
    }
    struct span type_two = noise(&arena, key, &square.shape, &(struct retrieved){.type = 2}, 1);
    assert_false(retrieval_peel(secret, &(struct retrieval){square.shape, 1}, type_two, &got));
}

struct evidence {
    struct span response;
    struct openings openings;
};

/* A response that its opening explains, however ill-formed that is. */
static struct evidence evidence_for(struct arena *arena, const struct paillier_public *key,
                                    struct retrieved content, limb innermost_randomness)
{
    struct nums r = paillier_random(arena, key, 3);
    nums_copy(nums_slice(r, 0, 1), nums_from_limb(arena, innermost_randomness, 1));
    struct nums tree = retrieval_wrap_var(arena, key, &square, &content, 1, r);
    return (struct evidence){nums_bytes(arena, 2 * key->size, nums_slice(tree, 1, 2)),
                             {span_copy(arena, SPAN_OF(content.type)),
                              span_copy(arena, SPAN(content.value, RETRIEVAL_VALUE_SIZE)),
                              nums_bytes(arena, key->size, r)}};
}

static bool accepted(const struct paillier_public *key, size_t replace, struct evidence evidence)
{
    struct retrieved got;
    return openings_verify(NULL, key, &(struct retrieval){square.shape, replace}, evidence.response,
                           &evidence.openings, &got);
}

static void false_openings_are_refused(void **state)
{
    ARENA(arena);
    const struct paillier_public *key = &fixed_key(&arena, 128)->public;
    const struct retrieved loan = {0, {5}}, outermost = {2, {0}};
    struct evidence good = evidence_for(&arena, key, loan, 3), bad;
    assert_true(accepted(key, 1, good));
    assert_true(accepted(key, 2, evidence_for(&arena, key, outermost, 0)));

    assert_false(accepted(key, 1, evidence_for(&arena, key, outermost, 0)));
    assert_false(accepted(key, 2, evidence_for(&arena, key, outermost, 1)));
    assert_false(accepted(key, 2, evidence_for(&arena, key, loan, 0))); /* type 2, called a loan */
    assert_false(accepted(key, 2, evidence_for(&arena, key, (struct retrieved){1, {5}}, 3)));
    assert_false(accepted(key, 2, evidence_for(&arena, key, (struct retrieved){0, {0}}, 3)));

    struct span *columns[] = {&bad.response, &bad.openings.types, &bad.openings.values,
                              &bad.openings.randomness};
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        bad = good;
        *columns[i] = column_longer(&arena, *columns[i], 1);
        assert_false(accepted(key, 2, bad));
        bad = good;
        *columns[i] =
            column_plus(&arena, *columns[i], columns[i]->size, nums_from_limb(&arena, 1, 1));
        assert_false(accepted(key, 2, bad));
    }
    bad = good;
    bad.openings.randomness = column_plus(&arena, good.openings.randomness, 128, key->n);
    assert_false(accepted(key, 2, bad));
}

static void openings_can_be_audited(void **state)
{
    ARENA(arena);
    const struct paillier_secret *key = fixed_key(&arena, 128);
    const struct retrieval cube = {{3, {1, 1, 1}}, 3};
    struct retrieved contents[] = {{0, {9}}, {1, {0}}, {2, {0}}, {3, {0}}};
    struct span responses = noise(&arena, &key->public, &cube.shape, contents, 4);
    struct openings openings;
    struct gp_audit audit;
    assert_true(retrieval_open(&arena, key, &cube, responses, &openings));
    for (size_t wrong = 0; wrong < 2; wrong++) {
        struct span shown = column_plus(&arena, responses, 256, nums_from_limb(&arena, wrong, 1));
        assert_int_equal(openings_verify(gp_audit_start(&audit), &key->public, &cube, shown,
                                         &openings, contents),
                         !wrong);
        /* Four ciphertexts a response, and each node's randomness that its type does not skip. */
        gp_audit_finish(&audit, 16 + (7 + 7 + 6 + 4) - wrong, wrong, 0);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(malformed_responses_are_refused),
        cmocka_unit_test(false_openings_are_refused),
        cmocka_unit_test(openings_can_be_audited),
        cmocka_unit_test(noise_has_its_type),
        cmocka_unit_test(every_layer_is_fresh),
        cmocka_unit_test(retrieval_is_a_look_up),
        cmocka_unit_test(work_continues_across_batches),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
