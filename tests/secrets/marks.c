/* Linked into the real tools with --wrap. It tells Valgrind that each secret is undefined as it
 * comes out of a home, a frame or the kernel. Valgrind then reports every branch, address and
 * system call that depends on one, so all that a tool writes must have passed a DECLASSIFY. */
#include <stdlib.h>
#include <string.h>
#include <valgrind/memcheck.h>

#include "base/random.h"
#include "crypto/commitment.h"
#include "crypto/retrieval_peel.h"
#include "inquiry/derive.h"
#include "inquiry/item.h"
#include "inquiry/pass.h"
#include "ledger/amount.h"
#include "store/applications.h"
#include "store/book.h"
#include "store/book_peaks.h"
#include "store/home.h"
#include "store/live_applications.h"
#include "store/members_keys.h"
#include "store/own_inquiries.h"
#include "store/pass_secrets.h"
#include "store/statements.h"
#include "wire/message.h"

/* Starts the definition that takes the place of `name`, which must keep its type. */
#define WRAP(type, name)                                  \
    extern __typeof__(name) __real_##name, __wrap_##name; \
    type __wrap_##name
#define HIDE(object) ((void)VALGRIND_MAKE_MEM_UNDEFINED(&(object), sizeof(object)))

/* Where secrets come in. */

static bool retrieving, proving_parameters;

/* All randomness is secret, but for that of two jobs which say that they take variable time. */
WRAP(void, random_bytes)(void *out, size_t size)
{
    __real_random_bytes(out, size);
    if (proving_parameters || (!retrieving && !getenv("OCTO_MAKING_KEYS")))
        (void)VALGRIND_MAKE_MEM_UNDEFINED(out, size);
}

WRAP(struct span, retrieval_respond_var)
(struct arena *arena, const struct paillier_public *key, const struct retrieval *retrieval,
 struct nums query, const struct retrieval_entry *entries, size_t count, const uint8_t *D)
{
    retrieving = true;
    struct span response =
        __real_retrieval_respond_var(arena, key, retrieval, query, entries, count, D);
    retrieving = false;
    return response;
}

WRAP(bool, paillier_secret_load)
(struct arena *arena, struct span bytes, struct paillier_secret *key)
{
    bytes = span_copy(arena, bytes);
    (void)VALGRIND_MAKE_MEM_UNDEFINED(bytes.data, bytes.size);
    return __real_paillier_secret_load(arena, bytes, key);
}

WRAP(bool, home_open)(struct home *home, const char *path, unsigned roles, struct error *err)
{
    TRY(__real_home_open(home, path, roles, err));
    for (size_t i = 0; i < home->key_count; i++) {
        HIDE(home->keys[i]->card.serial);
        HIDE(home->keys[i]->tau_e);
        HIDE(home->keys[i]->secrets.lasting);
    }
    return true;
}

WRAP(bool, consortium_read)
(const struct consortium *consortium, const struct frame *frame, struct message message,
 struct error *err)
{
    TRY(__real_consortium_read(consortium, frame, message, err));
    if (message.type == FRAME_CARD)
        HIDE(((struct card_message *)message.fields)->serial);
    return true;
}

/* Limits are secret. A hold is not: she allows it, and is told of it. */
WRAP(bool, amount_parse)(uint64_t *amount, const char *text, unsigned decimals, struct error *err)
{
    TRY(__real_amount_parse(amount, text, decimals, err));
    if (!getenv("OCTO_HOLDING"))
        HIDE(*amount);
    return true;
}

WRAP(bool, own_inquiries_find)(struct db *db, const struct digest *inquiry, struct own_inquiry *own)
{
    TRY(__real_own_inquiries_find(db, inquiry, own));
    HIDE(own->serial);
    HIDE(own->query_seed);
    HIDE(own->ask_seed);
    HIDE(own->limit);
    HIDE(own->limits);
    return true;
}

WRAP(bool, applications_find)(struct db *db, const struct digest *inquiry, struct application *out)
{
    TRY(__real_applications_find(db, inquiry, out));
    HIDE(out->secrets);
    return true;
}

WRAP(size_t, statements_at)(struct db *db, struct arena *arena, uint64_t time, struct loan **loans)
{
    size_t count = __real_statements_at(db, arena, time, loans);
    for (size_t i = 0; i < count; i++) {
        HIDE((*loans)[i].balance);
        HIDE((*loans)[i].tau_i);
    }
    return count;
}

WRAP(size_t, book_entries)
(struct db *db, struct arena *arena, uint64_t first, uint64_t count, uint64_t time,
 struct book_entry **entries)
{
    size_t found = __real_book_entries(db, arena, first, count, time, entries);
    for (size_t i = 0; i < found; i++)
        HIDE((*entries)[i].balance);
    return found;
}

WRAP(bool, live_applications_find)
(struct db *db, const struct digest *inquiry, struct live_application *out)
{
    TRY(__real_live_applications_find(db, inquiry, out));
    HIDE(out->secrets);
    return true;
}

WRAP(size_t, statements_secrets)(struct db *db, struct arena *arena, struct lender_secret **secrets)
{
    size_t count = __real_statements_secrets(db, arena, secrets);
    for (size_t i = 0; i < count; i++)
        HIDE((*secrets)[i].tau);
    return count;
}

WRAP(size_t, book_peaks)
(struct db *db, struct arena *arena, uint64_t first, uint64_t count, uint64_t time,
 struct book_peak **peaks)
{
    size_t found = __real_book_peaks(db, arena, first, count, time, peaks);
    for (size_t i = 0; i < found; i++) {
        HIDE((*peaks)[i].debt);
        HIDE((*peaks)[i].link);
    }
    return found;
}

WRAP(struct members_keys, members_keys_load)(struct db *db, struct arena *arena)
{
    struct members_keys keys = __real_members_keys_load(db, arena);
    for (size_t i = 0; i < keys.count; i++)
        HIDE(keys.list[i].k);
    return keys;
}

WRAP(size_t, pass_secrets_find)
(struct db *db, const struct book_peak *borrowers, size_t count, struct key *tau, size_t *lacking)
{
    size_t lacks = __real_pass_secrets_find(db, borrowers, count, tau, lacking);
    (void)VALGRIND_MAKE_MEM_UNDEFINED(tau, count * sizeof *tau);
    return lacks;
}

/* The wallet's pass is secret from when it is parsed: in the proof's statement, and afterwards. */
WRAP(bool, linear_verify)
(const struct proof_scope *scope, const struct linear_statement *statement,
 const struct linear_proof *proof)
{
    if (strcmp(statement->label, "proof/pass") == 0)
        HIDE(statement->clauses->branch[0][1].Y);
    return __real_linear_verify(scope, statement, proof);
}

WRAP(bool, pass_verify)
(const struct proof_scope *scope, const struct proven_pass *proven, struct point P, struct point *K,
 struct point *pass)
{
    TRY(__real_pass_verify(scope, proven, P, K, pass));
    HIDE(*pass);
    return true;
}

/* Where they leave our code. SQLite gets copies, so that ours stay marked. */

WRAP(int, sqlite3_bind_int64)(sqlite3_stmt *statement, int index, sqlite3_int64 value)
{
    (void)VALGRIND_MAKE_MEM_DEFINED(&value, sizeof value);
    return __real_sqlite3_bind_int64(statement, index, value);
}

WRAP(int, sqlite3_bind_blob64)
(sqlite3_stmt *statement, int index, const void *data, sqlite3_uint64 size, void (*release)(void *))
{
    void *copy = memcpy(memory_new(size, 1), data, size);
    (void)VALGRIND_MAKE_MEM_DEFINED(copy, size);
    return __real_sqlite3_bind_blob64(statement, index, copy, size, free);
}

WRAP(bool, factors_prove_var)
(struct arena *arena, const struct proof_scope *scope, const struct ring_pedersen *parameters,
 const struct paillier_public *key, struct nums p, struct nums q, struct factor_proof *proof)
{
    (void)VALGRIND_MAKE_MEM_DEFINED(p.limbs, p.width * LIMB_SIZE);
    (void)VALGRIND_MAKE_MEM_DEFINED(q.limbs, q.width * LIMB_SIZE);
    return __real_factors_prove_var(arena, scope, parameters, key, p, q, proof);
}

/* A mark that got lost on the way would hide every leak after it. So these see that each secret is
 * still marked where the work on it begins, and say so for tests/secrets/run. */

static void witness(const char *name, const void *secret)
{
    static volatile uint8_t table[256];
    const char *leak = getenv("OCTO_LEAK");
    uint8_t byte = *(const uint8_t *)secret, undefined_bits = 0;
    (void)VALGRIND_GET_VBITS(secret, &undefined_bits, 1);
    if (undefined_bits)
        VALGRIND_PRINTF("marked: %s\n", name);

    /* The deliberate leaks, which show that the test can fail. */
    if (leak && strcmp(leak, "address") == 0)
        table[0] = table[byte];
    if (leak && strcmp(leak, "branch") == 0 && byte & 2)
        table[0] = 1;
}

WRAP(struct modulus_proof, modulus_prove)
(struct arena *arena, const struct proof_scope *scope, const struct paillier_secret *key)
{
    witness("factors in modulus_prove", key->factors[0].p.limbs);
    return __real_modulus_prove(arena, scope, key);
}

WRAP(struct parameter_proof, parameters_prove)
(struct arena *arena, const struct proof_scope *scope, const struct ring *ring,
 const struct ring_trapdoor *trapdoor)
{
    (void)VALGRIND_MAKE_MEM_UNDEFINED(trapdoor->phi.limbs, ring->M.size);
    (void)VALGRIND_MAKE_MEM_UNDEFINED(trapdoor->lambda.limbs, ring->M.size);
    witness("trapdoor in parameters_prove", trapdoor->lambda.limbs);
    proving_parameters = true;
    struct parameter_proof proof = __real_parameters_prove(arena, scope, ring, trapdoor);
    proving_parameters = false;
    return proof;
}

WRAP(struct span, query_make)
(struct arena *arena, const struct paillier_secret *key, const struct shape *shape,
 const struct query_secret *secret)
{
    witness("factors in query_make", key->factors[1].p.limbs);
    witness("slot in query_make", &secret->slot);
    witness("seed in query_make", &secret->seed);
    return __real_query_make(arena, key, shape, secret);
}

WRAP(struct private_ask, compare_ask)
(struct arena *arena, const struct proof_scope *scope, uint64_t limit, const struct key *seed)
{
    witness("limit in compare_ask", &limit);
    witness("seed in compare_ask", seed);
    return __real_compare_ask(arena, scope, limit, seed);
}

WRAP(void, commitments_prepare)
(struct point *out, bool live, const struct figure_values *debts, size_t count)
{
    if (count)
        witness("amounts in commitments_prepare", &debts->of[FIGURE_SUM]);
    __real_commitments_prepare(out, live, debts, count);
}

WRAP(void, commitments_blind)(struct point *points, const struct scalar *blindings, size_t count)
{
    /* Some have come from the lender's cache. */
    (void)VALGRIND_MAKE_MEM_UNDEFINED(points, count * sizeof *points);
    if (count)
        witness("seed in commitments_blind", blindings);
    __real_commitments_blind(points, blindings, count);
}

WRAP(void, items_make)
(struct item *items, struct scalar *r, struct item_origin origin, const struct item_source *sources,
 struct point *C, size_t count)
{
    if (count) {
        witness("amounts in items_make", &sources->debt.of[FIGURE_INSTALMENT]);
        witness("tau in items_make", &sources->tau);
    }
    witness("sigma in items_make", origin.sigma);
    __real_items_make(items, r, origin, sources, C, count);
}

/* Whether an item is hers or a blank is as secret as the seed that tells. */
WRAP(void, seeds_cipher)
(struct key *seeds, size_t count, const struct key *kappa, const struct digest *ctx)
{
    __real_seeds_cipher(seeds, count, kappa, ctx);
    (void)VALGRIND_MAKE_MEM_UNDEFINED(seeds, count * sizeof *seeds);
}

WRAP(uint64_t, item_open)
(const struct item *item, struct item_origin origin, const struct key *tau,
 struct figure_values *debt, struct scalar *r)
{
    witness("tau in item_open", tau);
    witness("sigma in item_open", origin.sigma);
    return __real_item_open(item, origin, tau, debt, r);
}

WRAP(struct proven_pass, pass_prove)
(struct arena *arena, const struct proof_scope *scope, const struct scalar *k, struct point P)
{
    witness("k in pass_prove", k);
    return __real_pass_prove(arena, scope, k, P);
}

WRAP(void, pass_secret)(struct key *tau, const struct point *K, const struct point *pass)
{
    witness("pass in pass_secret", pass);
    __real_pass_secret(tau, K, pass);
    witness("tau from pass_secret", tau);
}

WRAP(struct claim, claim_prove)
(struct arena *arena, const struct proof_scope *scope, const struct claim_secrets *secrets)
{
    witness("amounts in claim_prove", &secrets->values[CLAIM_SUM]);
    witness("seed in claim_prove", secrets->blindings);
    return __real_claim_prove(arena, scope, secrets);
}

WRAP(struct span, plaintext_encrypt_and_prove)
(struct arena *arena, const struct proof_scope *scope, const struct paillier_public *key,
 const uint8_t y[USER_SECRET_SIZE], struct plaintext_proof *proof)
{
    witness("y in plaintext_encrypt_and_prove", y);
    return __real_plaintext_encrypt_and_prove(arena, scope, key, y, proof);
}

WRAP(struct range, range_prove)
(struct arena *arena, const struct proof_scope *scope, const struct claim_secrets *secrets,
 uint64_t limit)
{
    witness("amounts in range_prove", &secrets->values[CLAIM_SUM]);
    return __real_range_prove(arena, scope, secrets, limit);
}

WRAP(bool, compare_answer)
(struct arena *arena, const struct proof_scope *scope, const struct claim_secrets *secrets,
 const struct private_ask *ask, struct private_answer *out)
{
    witness("amounts in compare_answer", &secrets->values[CLAIM_SUM]);
    return __real_compare_answer(arena, scope, secrets, ask, out);
}

WRAP(bool, match_prove)
(struct arena *arena, const struct proof_scope *scope, const struct paillier_secret *key,
 const struct match_statement *statement, const struct query_secret *secret,
 struct root_proof *proof)
{
    witness("slot in match_prove", &secret->slot);
    witness("seed in match_prove", &secret->seed);
    return __real_match_prove(arena, scope, key, statement, secret, proof);
}

WRAP(bool, retrieval_peel)
(const struct paillier_secret *key, const struct retrieval *retrieval, struct span responses,
 struct retrieved *out)
{
    witness("factors in retrieval_peel", key->factors[0].p.limbs);
    return __real_retrieval_peel(key, retrieval, responses, out);
}

WRAP(enum decision, compare_decide)
(const struct proof_scope *scope, const struct claimed *claimed, uint64_t limit,
 const struct key *seed, const struct private_ask *ask, const struct private_answer *answer)
{
    witness("limit in compare_decide", &limit);
    witness("seed in compare_decide", seed);
    return __real_compare_decide(scope, claimed, limit, seed, ask, answer);
}
