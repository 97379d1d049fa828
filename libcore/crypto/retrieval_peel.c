/* Decrypts responses from the outer layer inwards, to find their types and commitments. */
#include "crypto/retrieval_peel.h"

#include <sodium.h>
#include <string.h>

#include "base/progress.h"
#include "base/secret.h"

/* A batch of responses on its way inwards. */
struct peeling {
    const struct paillier_secret *key;
    const struct retrieval *retrieval;
    struct retrieved *out;
    struct nums *randomness; /* NULL unless openings are wanted; a tree for each response */
    size_t count;            /* responses whose type is still unknown, */
    size_t *indices;         /* which they are, */
    struct nums ciphertexts; /* and their current layer */
};

static bool reveal(uint64_t mask)
{
    DECLASSIFY(&mask, sizeof mask,
               "the originator may know each response's type, or that it is bad");
    return mask != 0;
}

/* Layer 1's plaintext is shorter than p, so its ciphertext hN + l is needed only mod p^2, and for
 * that h is needed only mod p. */
static struct nums decrypt_layer_two(struct arena *arena, const struct paillier_secret *key,
                                     struct nums ciphertexts)
{
    size_t count = ciphertexts.count / 2;
    struct nums mod_p = paillier_decrypt_mod(arena, &key->factors[0], ciphertexts);
    struct nums digits = nums_resized(arena, mod_p, key->public.width);
    struct nums lows = nums_new(arena, count, ciphertexts.width);
    struct nums residues[FACTORS] = {nums_new(arena, count, mod_p.width)};
    for (size_t i = 0; i < count; i++) {
        nums_copy(nums_slice(lows, i, 1), nums_slice(ciphertexts, 2 * i + 1, 1));
        nums_copy(nums_slice(residues[0], i, 1), nums_slice(mod_p, 2 * i + 1, 1));
    }
    residues[1] = paillier_decrypt_mod(arena, &key->factors[1], lows);
    lows = paillier_join(arena, key, residues);
    for (size_t i = 0; i < count; i++)
        nums_copy(nums_slice(digits, 2 * i + 1, 1), nums_slice(lows, i, 1));
    return digits;
}

static bool decrypt_layer(struct arena *arena, const struct peeling *peeling, size_t t,
                          struct nums *digits)
{
    size_t width = retrieval_value_width(peeling->retrieval);
    bool short_of_p = width + PAILLIER_SHORT_MARGIN <= peeling->key->factors[0].p.width;
    if (peeling->randomness || t > 2 || !short_of_p)
        *digits = paillier_decrypt(arena, peeling->key, peeling->ciphertexts);
    else if (t == 2)
        *digits = decrypt_layer_two(arena, peeling->key, peeling->ciphertexts);
    else
        return reveal(
            paillier_decrypt_short(arena, peeling->key, peeling->ciphertexts, width, digits));
    return true;
}

static void record_randomness(const struct peeling *peeling, size_t t)
{
    ARENA(scratch);
    struct nums found = paillier_randomness(&scratch, peeling->key, peeling->ciphertexts);
    for (size_t i = 0; i < peeling->count; i++) {
        struct nums layer = retrieval_tree_layer(&peeling->retrieval->shape, *peeling->randomness,
                                                 peeling->indices[i], t);
        nums_copy(layer, nums_slice(found, i * layer.count, layer.count));
    }
}

/* Settles the responses of type t, and leaves the plaintexts of the others in `*digits`. */
static bool peel_layer(struct arena *arena, struct peeling *peeling, size_t t, struct nums *digits)
{
    size_t length = ((size_t)1 << t) / 2, kept = 0;
    TRY(reveal(paillier_units_mask(peeling->key, peeling->ciphertexts)));
    if (peeling->randomness)
        record_randomness(peeling, t);
    TRY(decrypt_layer(arena, peeling, t, digits));
    for (size_t i = 0; i < peeling->count; i++) {
        struct nums plaintext = nums_slice(*digits, i * length, length);
        if (reveal(nums_zero_mask(plaintext))) {
            TRY(t <= peeling->retrieval->replace);
            peeling->out[peeling->indices[i]].type = (uint8_t)t;
        } else {
            nums_copy(nums_slice(*digits, kept * length, length), plaintext);
            peeling->indices[kept++] = peeling->indices[i];
        }
    }
    peeling->count = kept;
    *digits = nums_slice(*digits, 0, kept * length);
    return true;
}

static bool peel_batch(struct peeling peeling, struct span responses)
{
    ARENA(scratch);
    const struct paillier_public *public = &peeling.key->public;
    const struct shape *shape = &peeling.retrieval->shape;
    struct nums digits;
    TRY(paillier_parse_below(&scratch, public->n_squared, responses,
                             peeling.count * shape_response_length(shape), &peeling.ciphertexts));
    peeling.indices = arena_new(&scratch, peeling.count, sizeof *peeling.indices);
    for (size_t i = 0; i < peeling.count; i++) {
        peeling.indices[i] = i;
        peeling.out[i] = (struct retrieved){0};
    }

    for (size_t t = shape->dimensions; t > 1; t--) {
        TRY(peel_layer(&scratch, &peeling, t, &digits));
        peeling.ciphertexts = paillier_unsplit(&scratch, public, digits);
    }
    TRY(peel_layer(&scratch, &peeling, 1, &digits));

    size_t size = retrieval_value_size(peeling.retrieval), excess = public->size - size;
    uint8_t *bytes = arena_new(&scratch, public->size, 1);
    digits = nums_resized(&scratch, digits, public->width);
    for (size_t i = 0; i < peeling.count; i++) {
        uint8_t *value = peeling.out[peeling.indices[i]].value;
        nums_store(bytes, public->size, nums_slice(digits, i, 1));
        TRY(reveal((uint64_t)sodium_is_zero(bytes, excess)));
        memcpy(value, bytes + excess, size);
        DECLASSIFY(value, size, "a commitment hides its amounts, and a note is masked");
    }
    return true;
}

/* `randomness` may be NULL. */
static bool peel(const struct paillier_secret *key, const struct retrieval *retrieval,
                 struct span responses, struct retrieved *out, uint8_t *randomness)
{
    size_t size = key->public.size, tree = retrieval_tree_length(&retrieval->shape);
    size_t each = retrieval_response_size(size, &retrieval->shape), count = responses.size / each;
    TRY(responses.size % each == 0);
    for (size_t done = 0, batch; done < count; done += batch) {
        ARENA(scratch);
        batch = retrieval_batch(&retrieval->shape, count - done);
        struct nums trees = nums_new(&scratch, randomness ? batch * tree : 0, key->public.width);
        struct peeling peeling = {.key = key,
                                  .retrieval = retrieval,
                                  .out = out + done,
                                  .randomness = randomness ? &trees : NULL,
                                  .count = batch};
        progress_report("decrypting responses", done, count);
        TRY(peel_batch(peeling, SPAN(responses.data + done * each, batch * each)));
        if (randomness)
            nums_store(randomness + done * tree * size, size, trees);
    }
    return true;
}

bool retrieval_peel(const struct paillier_secret *key, const struct retrieval *retrieval,
                    struct span responses, struct retrieved *out)
{
    return peel(key, retrieval, responses, out, NULL);
}

bool retrieval_open(struct arena *arena, const struct paillier_secret *key,
                    const struct retrieval *retrieval, struct span responses, struct openings *out)
{
    ARENA(scratch);
    size_t count = responses.size / retrieval_response_size(key->public.size, &retrieval->shape);
    size_t tree_size = retrieval_tree_length(&retrieval->shape) * key->public.size;
    struct retrieved *contents = arena_new(&scratch, count, sizeof *contents);
    uint8_t *randomness = arena_new(arena, count, tree_size);
    WRITER(types);
    WRITER(values);
    TRY(peel(key, retrieval, responses, contents, randomness));
    DECLASSIFY(randomness, count * tree_size, "it is what the responses' makers chose");
    for (size_t i = 0; i < count; i++) {
        write_uint(&types, 1, contents[i].type);
        write_bytes(&values, SPAN(contents[i].value, retrieval_value_size(retrieval)));
    }
    *out = (struct openings){span_copy(arena, writer_span(&types)),
                             span_copy(arena, writer_span(&values)),
                             SPAN(randomness, count * tree_size)};
    return true;
}
