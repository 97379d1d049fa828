/* Builds responses layer by layer: a lender's from a query, and others from their contents. */
#include "crypto/retrieval.h"

#include "arith/integer.h"

enum {
    BATCH_CIPHERTEXTS = 1024
};

/* The cells of a layer, as the plaintexts that the next layer raises the query to. */
struct layer {
    size_t capacity, count; /* all cells; those that have an entry beneath them */
    uint32_t *places;       /* of the latter */
    struct nums digits;     /* empty.count for each of those */
    struct nums empty;      /* what all the other cells hold */
};

size_t retrieval_value_size(const struct retrieval *retrieval)
{
    return retrieval->live ? RETRIEVAL_ITEM_SIZE : RETRIEVAL_VALUE_SIZE;
}

size_t retrieval_value_width(const struct retrieval *retrieval)
{
    return (retrieval_value_size(retrieval) + LIMB_SIZE - 1) / LIMB_SIZE;
}

size_t retrieval_response_size(size_t size, const struct shape *shape)
{
    return shape_response_length(shape) * 2 * size;
}

size_t retrieval_batch(const struct shape *shape, size_t left)
{
    size_t most = BATCH_CIPHERTEXTS / shape_response_length(shape);
    return left < most ? left : most;
}

size_t retrieval_tree_length(const struct shape *shape)
{
    return 2 * shape_response_length(shape) - 1;
}

struct nums retrieval_tree_layer(const struct shape *shape, struct nums trees, size_t index,
                                 size_t layer)
{
    size_t length = ((size_t)1 << layer) / 2;
    return nums_slice(trees, index * retrieval_tree_length(shape) + length - 1, length);
}

static struct layer layer_of_entries(struct arena *arena, const struct paillier_public *key,
                                     const struct retrieval *retrieval,
                                     const struct retrieval_entry *entries, size_t count,
                                     const uint8_t *D)
{
    size_t size = retrieval_value_size(retrieval);
    struct layer layer = {
        shape_slots(&retrieval->shape), count, arena_new(arena, count, sizeof(uint32_t)),
        nums_new(arena, count, retrieval_value_width(retrieval)), nums_new(arena, 1, key->width)};
    for (size_t i = 0; i < count; i++) {
        layer.places[i] = entries[i].slot;
        nums_load(nums_slice(layer.digits, i, 1), SPAN(entries[i].value, size));
    }
    if (D)
        nums_load(layer.empty, SPAN(D, size));
    return layer;
}

/* The sub-query's ciphertexts, and then their inverses, for the price of one inversion. */
static struct nums with_inverses(struct arena *arena, const struct paillier_public *key,
                                 struct nums q)
{
    struct nums both = nums_new(arena, 2 * q.count, q.width),
                inverses = nums_slice(both, q.count, q.count);
    mpz_t product, rest, one_q, n_squared;
    mpz_srcptr m = integer_view_var(n_squared, key->n_squared, 0);
    nums_copy(nums_slice(both, 0, q.count), q);
    mpz_init_set_ui(product, 1);
    mpz_init(rest);
    for (size_t k = 0; k < q.count; k++) { /* the product of those before k waits in k's place */
        mpn_copyi(nums_at(inverses, k), mpz_limbs_read(product), (mp_size_t)mpz_size(product));
        mpz_mul(rest, product, integer_view_var(one_q, q, k));
        mpz_mod(product, rest, m);
    }
    struct nums undone = nums_new(arena, q.count, q.width);
    mpz_invert(product, product, m); /* a parsed ciphertext is a unit */
    for (size_t k = q.count; k-- > 0;) {
        mpn_copyi(nums_at(undone, k), mpz_limbs_read(product), (mp_size_t)mpz_size(product));
        mpz_mul(rest, product, integer_view_var(one_q, q, k));
        mpz_mod(product, rest, m);
    }
    mpz_clears(product, rest, NULL);
    batch_mul(key->mod_n_squared, inverses, inverses, undone);
    return both;
}

/* I_k - D is a signed integer. Mod N it would be as long as N, and mod 2^width it would leave a
 * carry that tells items from blanks. So a negative one raises the inverse of q_k to its magnitude.
 */
static void subtract_signed(const struct layer *items, struct term *terms, size_t side)
{
    mp_size_t width = (mp_size_t)items->digits.width;
    for (size_t i = 0; i < items->count; i++) {
        limb *I = nums_at(items->digits, i);
        if (mpn_sub_n(I, I, nums_at(items->empty, 0), width)) {
            mpn_neg(I, I, width);
            terms[i].base += (uint32_t)side;
        }
    }
}

/* Finds the cells of the layer above, and which digits go into each with which base. */
static struct term *arrange(struct arena *arena, const struct layer *below, struct layer *above)
{
    size_t length = below->empty.count;
    struct term *terms = arena_new(arena, below->digits.count, sizeof *terms);
    uint32_t *ordinals = arena_new(arena, above->capacity, sizeof *ordinals); /* from 1 */
    above->places = arena_new(arena, below->count, sizeof *above->places);
    for (size_t i = 0; i < below->count; i++) {
        uint32_t row = (uint32_t)(below->places[i] / above->capacity);
        uint32_t place = (uint32_t)(below->places[i] % above->capacity);
        if (!ordinals[place]) {
            above->places[above->count++] = place;
            ordinals[place] = (uint32_t)above->count;
        }
        for (size_t j = 0; j < length; j++)
            terms[i * length + j] =
                (struct term){(uint32_t)((ordinals[place] - 1) * length + j), row};
    }
    return terms;
}

/* A valid sub-query q holds a single 1, so blank_j times the product of q_k^(x_kj - o_j) holds
 * digit j of the selected cell, and the empty cells add no terms. blank_j is E(o_j). It is fresh,
 * and all cells can share it, because the query reveals only one of them. */
static struct nums select_cells(struct arena *arena, const struct paillier_public *key,
                                struct nums q, struct nums blank, const struct layer *below,
                                struct layer *above)
{
    ARENA(scratch);
    size_t length = blank.count;
    struct nums x = below->digits, o = below->empty;
    struct term *terms = arrange(arena, below, above);
    struct nums cells = nums_new(arena, above->count * length, blank.width);
    struct nums blanks = nums_new(&scratch, cells.count, blank.width);
    for (size_t i = 0; i < above->count; i++)
        nums_copy(nums_slice(blanks, i * length, length), blank);
    if (!nums_zero_mask(o) && x.width < key->width) { /* items, and their blank */
        subtract_signed(below, terms, q.count);
        q = with_inverses(&scratch, key, q);
    } else if (!nums_zero_mask(o)) {
        for (size_t i = 0; i < below->count; i++) {
            struct nums cell = nums_slice(x, i * length, length);
            nums_sub_mod(cell, cell, o, key->n);
        }
    }
    batch_multi_pow_var(key->mod_n_squared, cells, q, terms, x);
    batch_mul(key->mod_n_squared, cells, cells, blanks);
    return cells;
}

struct span retrieval_respond_var(struct arena *arena, const struct paillier_public *key,
                                  const struct retrieval *retrieval, struct nums query,
                                  const struct retrieval_entry *entries, size_t count,
                                  const uint8_t *D)
{
    ARENA(scratch);
    const struct shape *shape = &retrieval->shape;
    struct nums zeros = paillier_encrypt_zeros(
        &scratch, key, paillier_random(&scratch, key, retrieval_tree_length(shape)));
    struct layer below = layer_of_entries(&scratch, key, retrieval, entries, count, D);
    for (size_t t = 1, first = 0;; t++) {
        size_t side = shape->sides[t - 1];
        struct layer above = {.capacity = below.capacity / side};
        struct nums blank = retrieval_tree_layer(shape, zeros, 0, t);
        paillier_add(key, blank, below.empty);
        struct nums cells =
            select_cells(&scratch, key, nums_slice(query, first, side), blank, &below, &above);
        if (t == shape->dimensions)
            return nums_bytes(arena, 2 * key->size, count ? cells : blank);

        above.digits = paillier_split(&scratch, key, cells);
        above.empty = t < retrieval->replace ? nums_new(&scratch, 2 * blank.count, key->width)
                                             : paillier_split(&scratch, key, blank);
        below = above;
        first += side;
    }
}

/* E(0; r) in every layer that exists, all in one batch. */
static struct nums encrypt_zero_trees(struct arena *arena, const struct paillier_public *key,
                                      const struct shape *shape, const struct retrieved *contents,
                                      size_t count, struct nums randomness)
{
    ARENA(scratch);
    size_t length = retrieval_tree_length(shape), used = 0;
    size_t *sources = arena_new(&scratch, randomness.count, sizeof *sources);
    struct nums wanted = nums_new(&scratch, randomness.count, key->width);
    struct nums trees = nums_new(arena, randomness.count, 2 * key->width);
    for (size_t i = 0; i < count; i++)
        for (size_t j = contents[i].type ? (1U << contents[i].type) / 2 - 1 : 0; j < length; j++) {
            sources[used] = i * length + j;
            nums_copy(nums_slice(wanted, used, 1), nums_slice(randomness, sources[used], 1));
            used++;
        }
    struct nums zeros = paillier_encrypt_zeros(&scratch, key, nums_slice(wanted, 0, used));
    for (size_t k = 0; k < used; k++)
        nums_copy(nums_slice(trees, sources[k], 1), nums_slice(zeros, k, 1));
    return trees;
}

/* Node n of a tree is c_n, with the randomness r_n. Nodes 2n and 2n + 1 hold its digits. */
struct nums retrieval_wrap_var(struct arena *arena, const struct paillier_public *key,
                               const struct retrieval *retrieval, const struct retrieved *contents,
                               size_t count, struct nums r)
{
    ARENA(scratch);
    const struct shape *shape = &retrieval->shape;
    struct nums c = encrypt_zero_trees(arena, key, shape, contents, count, r);
    struct nums plaintexts = nums_new(&scratch, count, retrieval_value_width(retrieval));
    for (size_t i = 0; i < count; i++)
        nums_load(nums_slice(plaintexts, i, 1),
                  SPAN(contents[i].value, retrieval_value_size(retrieval)));

    /* A layer that does not exist stays zero, and so gives the next its plaintext of zeros. */
    for (size_t t = 1, length = 1; t <= shape->dimensions; t++, length *= 2) {
        struct nums layer = retrieval_gather(&scratch, shape, c, t);
        paillier_add(key, layer, plaintexts);
        for (size_t i = 0; i < count; i++)
            nums_copy(retrieval_tree_layer(shape, c, i, t), nums_slice(layer, i * length, length));
        if (t < shape->dimensions)
            plaintexts = paillier_split(&scratch, key, layer);
    }
    return c;
}

struct nums retrieval_gather(struct arena *arena, const struct shape *shape, struct nums trees,
                             size_t layer)
{
    size_t count = trees.count / retrieval_tree_length(shape), length = ((size_t)1 << layer) / 2;
    struct nums out = nums_new(arena, count * length, trees.width);
    for (size_t i = 0; i < count; i++)
        nums_copy(nums_slice(out, i * length, length),
                  retrieval_tree_layer(shape, trees, i, layer));
    return out;
}
