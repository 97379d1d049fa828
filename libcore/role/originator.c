#include "role/originator.h"

#include "base/clock.h"
#include "base/secret.h"

bool originator_recall(struct step *step, struct asked *asked, const struct keys **keys)
{
    if (!asked_find(step->db, &step->inquiry.id, asked))
        return fail_openly(step->err, FAULT_UNKNOWN_INQUIRY,
                           "this originator did not begin the inquiry; use the home that ran "
                           "octo-query");
    if (asked->key_index >= step->home->key_count)
        return fail(step->err, FAULT_SYSTEM, "%s/key.%zu is missing; restore it from a backup",
                    step->home->path, asked->key_index + 1);
    *keys = step->home->keys[asked->key_index];
    return true;
}

bool originator_resume(struct step *step, const struct opened *opened, struct asked *asked,
                       const struct keys **keys)
{
    return originator_recall(step, asked, keys) &&
           record_link(step, FRAME_CHALLENGE, &opened->challenge.query, FRAME_QUERY, &asked->query);
}

bool originator_paillier(struct step *step, const struct keys *keys, struct paillier_secret *key)
{
    return paillier_secret_load(step->arena, keys->secrets.paillier, key) ||
           fail(step->err, FAULT_SYSTEM,
                "the Paillier key in %s is damaged; restore it from a backup", step->home->path);
}

struct query_secret originator_query_secret(const struct step *step, const struct asked *asked)
{
    struct query_secret secret = {.seed = asked->query_seed};
    secret_divide(asked->serial, step->consortium->slots, &secret.slot);
    return secret;
}

uint64_t originator_retention(const struct step *step)
{
    return step->now + step->consortium->lifetime + 7 * DAY;
}

bool originator_put_question(struct step *step, const struct keys *keys, struct asked *asked,
                             uint64_t limit, struct question_message *question)
{
    if (asked->asks) {
        uint64_t same = mask_equal(asked->asks, question->asks) & mask_equal(asked->limit, limit);
        DECLASSIFY(&same, sizeof same, "it says only whether the originator repeats itself");
        if (!same)
            return refuse(step->err, FAULT_ASKED_ALREADY);
        return step_repeat(step, FRAME_QUESTION, NULL) || refuse(step->err, FAULT_EXPIRED);
    }
    size_t start = step->out->size;
    struct digest hash =
        step_write(step, (struct envelope){.signer = keys->identity, .tau_o = &asked->tau_o},
                   MESSAGE(question, question));
    step_remember(step, FRAME_QUESTION, start, &hash, originator_retention(step));
    asked->asks = question->asks;
    asked->limit = limit;
    asked_keep(step->db, &step->inquiry.id, asked);
    return true;
}

static bool prove_match(struct step *step)
{
    WIPED(struct asked, asked);
    WIPED(struct query_secret, secret);
    struct opened opened;
    const struct keys *keys;
    struct query_message query;
    struct table_message table;
    struct match_message match;
    struct digest first;
    TRY(record_live(step, &opened) && originator_resume(step, &opened, &asked, &keys));
    TRY(record_query(step, &opened, &query));
    TRY(record_from_exchanger(step, &opened, MESSAGE(table, &table), &match.table));
    if (step_repeat(step, FRAME_MATCH, &first))
        return record_link(step, FRAME_MATCH, &first, FRAME_TABLE, &match.table);

    struct paillier_secret key;
    struct match_statement statement = {&step->consortium->retrieval.shape, query.ciphertexts,
                                        table.c, table.y};
    TRY(originator_paillier(step, keys, &key));
    secret = originator_query_secret(step, &asked);
    if (!match_prove(step->arena, match_setting(step, &opened, &match.table), &key, &statement,
                     &secret, &match.proof))
        return refuse(step->err, FAULT_NO_MATCH);
    match.ctx = opened.ctx;
    step_write(step, (struct envelope){.signer = keys->identity}, MESSAGE(match, &match));
    step_remember(step, FRAME_MATCH, 0, &match.table, opened.challenge.expires);
    return true;
}

const struct step_kind step_match = {ROLE_ORIGINATOR, FRAME_MATCH, prove_match};
