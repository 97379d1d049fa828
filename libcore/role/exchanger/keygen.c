/* octo-keygen exchanger: founding a consortium. */
#include "role/exchanger/keygen.h"

#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "inquiry/charter_proof.h"
#include "inquiry/member_keys.h"
#include "wire/message.h"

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
    struct ring_trapdoor trapdoor;
    TRY(ring_pedersen_generate_var(&arena, charter.bits / 8, &charter.ring, &trapdoor) ||
        no_primes(err));
    charter.signing_key = identity->signing_key;
    charter.sealing_key = identity->sealing_key;
    charter.created = clock_now();
    message_write(key_file, &(struct envelope){.signer = identity},
                  charter.ids[0] ? MESSAGE(ids_charter, &charter) : MESSAGE(charter, &charter));

    struct consortium consortium;
    TRY(consortium_load(&consortium, &(struct frame){span_copy(&arena, writer_span(key_file))},
                        err));
    message_write(key_file, &(struct envelope){&consortium}, MESSAGE(secrets, &secrets));
    charter_proof_write(key_file, &(struct envelope){&consortium, .signer = identity}, &trapdoor);
    return true;
}

static bool same_terms(const struct charter_message *a, const struct charter_message *b)
{
    return !strcmp(a->name, b->name) && a->bits == b->bits &&
           !memcmp(a->sides, b->sides, sizeof a->sides) && a->replace == b->replace &&
           a->epsilon == b->epsilon && a->delta == b->delta && a->repeats == b->repeats &&
           !strcmp(a->currency, b->currency) && a->decimals == b->decimals &&
           a->lifetime == b->lifetime && !strcmp(a->ids, b->ids);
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
    write_bytes(out, home.consortium.proof);
    return home_connect(&home, err);
}
