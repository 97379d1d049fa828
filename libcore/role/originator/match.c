/* octo-prove match: the originator proves that the consent is from the person queried. */
#include <string.h>

#include "role/originator/steps.h"
#include "store/holds.h"

/* The same transaction stores the match proof, so the hold is on disk before any lender can
 * respond. */
static bool place_hold(struct step *step, const struct opened *opened,
                       const struct own_inquiry *own)
{
    struct hold hold;
    if (!own->hold || holds_find(step->db, &step->inquiry.id, &hold))
        return true;
    if (own->begun_before_restore)
        return fail_publicly(
            step->err, FAULT_HOLD_ENDED,
            "the originator was restored from a backup after it began this inquiry, and may "
            "already have paid it; the borrower must apply again");
    TRY(originator_check_card(step, opened, own));
    hold = (struct hold){step->inquiry.id,
                         own->tag,
                         own->serial,
                         .amount = own->hold,
                         .instalment = own->hold_instalment,
                         .opened = opened->challenge.opened,
                         .lapses = opened->challenge.expires,
                         .instalment_known = own->instalment_known};
    memcpy(hold.borrower, own->borrower, sizeof hold.borrower);
    holds_place(step->db, &hold, &own->link, step->now);
    if (own->hold_life && own->hold_life < step->consortium->lifetime / SECOND)
        holds_shorten(step->db, &hold.inquiry, step->now + own->hold_life * SECOND);
    return true;
}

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

    TRY(record_check_group(step, &opened.challenge, own.allowed.min_group));
    struct paillier_secret key;
    struct match_statement statement = {&step->consortium->retrieval.shape, query.ciphertexts,
                                        table.c, table.y};
    TRY(originator_paillier(step, keys, &key));
    secret = originator_query_secret(step, &own);
    if (!match_prove(step->arena, match_scope(step, &opened, &match.table), &key, &statement,
                     &secret, &match.proof))
        return fail_publicly_for(step->err, FAULT_NO_MATCH);
    TRY(place_hold(step, &opened, &own));
    match.ctx = opened.ctx;
    step_write(step, (struct envelope){.signer = keys->identity}, MESSAGE(match, &match));
    step_remember(step, FRAME_MATCH, 0, &match.table, opened.challenge.expires);
    return true;
}

const struct step_kind step_match = {ROLE_ORIGINATOR, FRAME_MATCH, prove_match, prove_match,
                                     originator_release_hold};
