/* octo-prove match: the originator proves that the consent is from the person queried. */
#include "role/originator/steps.h"

static bool prove_match(struct step *step)
{
    WIPED(struct own_inquiry, own);
    WIPED(struct query_secret, secret);
    struct opened opened;
    const struct keys *keys;
    struct query_message query;
    struct table_message table;
    struct match_message match;
    struct digest first;
    TRY(record_opened_unexpired(step, &opened) && originator_resume(step, &opened, &own, &keys));
    TRY(record_query(step, &opened, &query));
    TRY(record_from_exchanger(step, &opened, MESSAGE(table, &table), &match.table));
    if (step_repeat(step, FRAME_MATCH, &first))
        return record_link(step, FRAME_MATCH, &first, FRAME_TABLE, &match.table);

    struct paillier_secret key;
    struct match_statement statement = {&step->consortium->retrieval.shape, query.ciphertexts,
                                        table.c, table.y};
    TRY(originator_paillier(step, keys, &key));
    secret = originator_query_secret(step, &own);
    if (!match_prove(step->arena, match_scope(step, &opened, &match.table), &key, &statement,
                     &secret, &match.proof))
        return fail_publicly_for(step->err, FAULT_NO_MATCH);
    match.ctx = opened.ctx;
    step_write(step, (struct envelope){.signer = keys->identity}, MESSAGE(match, &match));
    step_remember(step, FRAME_MATCH, 0, &match.table, opened.challenge.expires);
    return true;
}

const struct step_kind step_match = {ROLE_ORIGINATOR, FRAME_MATCH, prove_match};
