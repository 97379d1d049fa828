#include "role/keygen.h"

#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "role/request.h"
#include "store/membership.h"

static bool no_primes(struct error *err)
{
    return fail(err, FAULT_SYSTEM,
                "OpenSSL could not make primes; check that its configuration (openssl.cnf, or "
                "OPENSSL_CONF) loads the default provider");
}

static bool holds_other_keys(const char *path, struct error *err)
{
    return fail(err, FAULT_HOME,
                "%s is already a home, made for another name, role or charter; its keys are never "
                "overwritten, so name a new directory with -H",
                path);
}

static bool make_exchanger_keys(const struct charter_message *terms, struct writer *key_file,
                                struct error *err)
{
    ARENA(arena);
    WIPED(struct secrets_message, secrets);
    secrets.roles = ROLE_EXCHANGER;
    random_bytes(&secrets.seed, sizeof secrets.seed);
    random_bytes(&secrets.lasting, sizeof secrets.lasting);
    const struct identity *identity = identity_derive(&arena, &secrets.seed);

    struct charter_message charter = *terms;
    TRY(ring_pedersen_generate_var(&arena, charter.bits / 8, &charter.ring) || no_primes(err));
    charter.signing_key = identity->signing_key;
    charter.sealing_key = identity->sealing_key;
    charter.created = clock_now();
    message_write(key_file, &(struct envelope){.signer = identity}, MESSAGE(charter, &charter));

    struct consortium consortium;
    TRY(consortium_load(&consortium, &(struct frame){span_copy(&arena, writer_span(key_file))},
                        err));
    message_write(key_file, &(struct envelope){&consortium}, MESSAGE(secrets, &secrets));
    return true;
}

static bool same_terms(const struct charter_message *a, const struct charter_message *b)
{
    return !strcmp(a->name, b->name) && a->bits == b->bits &&
           !memcmp(a->sides, b->sides, sizeof a->sides) && a->replace == b->replace &&
           a->epsilon == b->epsilon && a->delta == b->delta && a->repeats == b->repeats &&
           !strcmp(a->currency, b->currency) && a->decimals == b->decimals &&
           a->lifetime == b->lifetime;
}

bool keygen_exchanger(const char *path, const struct charter_message *terms, struct writer *out,
                      struct error *err)
{
    HOME(home);
    WRITER(key_file);
    if (!home_exists(path))
        TRY(make_exchanger_keys(terms, &key_file, err) &&
            home_create(path, ROLE_EXCHANGER, writer_span(&key_file), err));
    TRY(home_open(&home, path, ROLE_ANY, err));
    if (home.keys[0]->roles != ROLE_EXCHANGER || !same_terms(&home.consortium.charter, terms))
        return holds_other_keys(path, err);
    write_bytes(out, home.consortium.frame);
    return home_connect(&home, err);
}

static bool make_paillier_key(struct arena *arena, const struct consortium *consortium,
                              struct span *secret, struct request_message *request,
                              struct error *err)
{
    struct paillier_secret key;
    struct setting setting = request_setting(consortium, request, NULL);
    if (!paillier_generate_var(arena, consortium->size, secret) ||
        !paillier_secret_load(arena, *secret, &key))
        return no_primes(err);
    request->n = key.public.bytes;
    request->modulus = modulus_prove(arena, &setting, &key);
    return factors_prove_var(arena, &setting, &consortium->charter.ring, &key.public,
                             key.factors[0].p, key.factors[1].p, &request->factors) ||
           fail(err, FAULT_BAD_VALUE, "the charter's parameters are malformed; ask for it again");
}

/* `lasting` is NULL for a new member. */
static bool make_member_keys(const struct consortium *consortium, const char *name, unsigned roles,
                             const struct key *lasting, struct writer *key_file, struct error *err)
{
    ARENA(arena);
    WIPED(struct secrets_message, secrets);
    secrets.roles = roles;
    random_bytes(&secrets.seed, sizeof secrets.seed);
    if (lasting)
        secrets.lasting = *lasting;
    else
        random_bytes(&secrets.lasting, sizeof secrets.lasting);
    const struct identity *identity = identity_derive(&arena, &secrets.seed);

    struct request_message request = {
        .roles = roles, .signing_key = identity->signing_key, .sealing_key = identity->sealing_key};
    snprintf(request.name, sizeof request.name, "%s", name);
    if (roles & ROLE_ORIGINATOR)
        TRY(make_paillier_key(&arena, consortium, &secrets.paillier, &request, err));

    struct envelope envelope = {consortium, .signer = identity};
    write_bytes(key_file, consortium->frame);
    message_write(key_file, &envelope, MESSAGE(secrets, &secrets));
    message_write(key_file, &envelope, MESSAGE(request, &request));
    return true;
}

bool keygen_member(const char *path, const struct consortium *consortium, const char *name,
                   unsigned roles, struct writer *out, struct error *err)
{
    HOME(home);
    WRITER(key_file);
    if (!home_exists(path))
        TRY(make_member_keys(consortium, name, roles, NULL, &key_file, err) &&
            home_create(path, roles, writer_span(&key_file), err));
    TRY(home_open(&home, path, ROLE_ANY, err));
    const struct keys *keys = home_newest_keys(&home);
    if (keys->roles != roles || strcmp(keys->name, name) != 0 ||
        !digest_equal(&home.consortium.id, &consortium->id))
        return holds_other_keys(path, err);
    write_bytes(out, keys->request.bytes);
    return home_connect(&home, err);
}

bool keygen_rotate(struct home *home, struct writer *out, struct error *err)
{
    WRITER(key_file);
    const struct keys *old = home_newest_keys(home);
    bool certified = membership_exists(&home->db, home->key_count - 1);
    TRY(db_check(&home->db, err));
    if (certified)
        TRY(make_member_keys(&home->consortium, old->name, old->roles, &old->secrets.lasting,
                             &key_file, err) &&
            home_add_keys(home, writer_span(&key_file), err));
    write_bytes(out, home_newest_keys(home)->request.bytes);
    return true;
}
