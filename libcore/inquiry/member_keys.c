/* octo-keygen lender, originator and rotate: making a member's keys. */
#include "inquiry/member_keys.h"

#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "base/warning.h"
#include "inquiry/charter_proof.h"
#include "inquiry/request.h"
#include "store/membership.h"

bool no_primes(struct error *err)
{
    return fail_privately(
        err, FAULT_SYSTEM,
        "OpenSSL could not make primes; check that its configuration (openssl.cnf, or "
        "OPENSSL_CONF) loads the default provider");
}

bool holds_other_keys(const char *path, struct error *err)
{
    return fail_privately(err, FAULT_HOME,
                          "%s is already a home, made for another name, role or charter; its keys "
                          "are never overwritten, so name a new folder with -H",
                          path);
}

static bool make_paillier_key(struct arena *arena, const struct consortium *consortium,
                              struct span *secret, struct request_message *request,
                              struct error *err)
{
    struct paillier_secret key;
    struct proof_scope scope = request_scope(consortium, request, NULL);
    if (!paillier_generate_var(arena, consortium->size, secret) ||
        !paillier_secret_load(arena, *secret, &key))
        return no_primes(err);
    request->n = key.public.bytes;
    request->modulus = modulus_prove(arena, &scope, &key);
    return factors_prove_var(arena, &scope, &consortium->charter.ring, &key.public,
                             key.factors[0].p, key.factors[1].p, &request->factors) ||
           fail_privately(err, FAULT_BAD_VALUE,
                          "the charter's parameters are malformed; ask for it again");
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
    write_bytes(key_file, consortium->proof);
    return true;
}

/* A lender proves nothing under the parameters, but keeps the proof, since it may gain the role. */
static bool check_any_proof(const struct consortium *consortium, struct error *err)
{
    return !consortium->proof.size || charter_proof_check(consortium, NULL, err);
}

static void write_request(const struct consortium *consortium, const struct keys *keys,
                          struct writer *out)
{
    if ((keys->roles & ROLE_ORIGINATOR) && !consortium->proof.size)
        warn_user("%s", charter_proof_lacking);
    write_bytes(out, keys->request.bytes);
}

bool keygen_member(const char *path, const struct consortium *consortium, const char *name,
                   unsigned roles, struct writer *out, struct error *err)
{
    HOME(home);
    WRITER(key_file);
    TRY(check_any_proof(consortium, err));
    if (!home_exists(path))
        TRY(make_member_keys(consortium, name, roles, NULL, &key_file, err) &&
            home_create(path, roles, writer_span(&key_file), err));
    TRY(home_open(&home, path, ROLE_ANY, err));
    const struct keys *keys = home_newest_keys(&home);
    if (keys->roles != roles || strcmp(keys->name, name) != 0 ||
        !digest_equal(&home.consortium.id, &consortium->id))
        return holds_other_keys(path, err);
    write_request(consortium->proof.size ? consortium : &home.consortium, keys, out);
    return home_connect(&home, err);
}

bool keygen_rotate(struct home *home, unsigned gained, struct writer *out, struct error *err)
{
    WRITER(key_file);
    const struct keys *old = home_newest_keys(home);
    bool certified = membership_exists(&home->db, home->key_count - 1);
    TRY(db_check(&home->db, err) && check_any_proof(&home->consortium, err));
    if (certified || (gained & ~old->roles))
        TRY(make_member_keys(&home->consortium, old->name, old->roles | gained,
                             &old->secrets.lasting, &key_file, err) &&
            home_add_keys(home, writer_span(&key_file), err));
    write_request(&home->consortium, home_newest_keys(home), out);
    return true;
}
