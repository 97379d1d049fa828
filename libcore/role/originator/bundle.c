/* octo-verify bundle: the originator decrypts a live inquiry's responses, and sends the borrower
 * the items. */
#include <string.h>

#include "crypto/retrieval_peel.h"
#include "inquiry/live_bundle.h"
#include "inquiry/statement.h"
#include "role/originator/pass.h"
#include "role/originator/steps.h"

static bool is_item(const struct retrieved *content)
{
    struct point C;
    return content->type == 0 && point_parse(&C, SPAN(content->value, POINT_SIZE));
}

/* All are decrypted together. Only if that fails is each tried alone, to find whose fault it is. */
static bool decrypt(struct step *step, const struct paillier_secret *key,
                    const struct roster *roster, struct span ciphertexts, struct span *items)
{
    size_t size = step->consortium->measures[MEASURE_RESPONSE], next = 0;
    struct retrieved *contents = arena_new(step->arena, roster->covered, sizeof *contents);
    struct item *list = arena_new(step->arena, roster->covered, sizeof *list);
    bool together = retrieval_peel(key, step_retrieval(step), ciphertexts, contents);
    for (const struct roster_entry *lender = roster->entries;
         lender < roster->entries + roster->total; lender++) {
        if (!lender->covered)
            continue;
        if (!(together || retrieval_peel(key, step_retrieval(step),
                                         span_item(ciphertexts, next, size), &contents[next])) ||
            !is_item(&contents[next]))
            return fail_publicly(step->err, FAULT_BAD_VALUE,
                                 "%s signed a response that holds no item; tell that lender, and "
                                 "have the borrower apply again",
                                 lender->name);
        memcpy(&list[next], contents[next].value, sizeof *list);
        next++;
    }
    *items = SPAN(list, next * sizeof *list);
    return true;
}

/* Evidence never discloses the application key. The frame has one size whatever she owes. */
static struct digest write_sealed_statement(struct step *step, const struct opened *opened,
                                            const struct keys *keys, const struct own_inquiry *own)
{
    WRITER(statement);
    struct book_account account;
    if (!book_account(step->db, step->arena, &own->tag, step->consortium->lifetime, &account))
        account = book_empty_account(step->db, step->arena, &own->tag);
    statement_write(step->home, keys, &opened->originator.hash, &account, 0, &statement);
    struct sealed_statement_message sealed = {opened->ctx, writer_span(&statement)};
    return step_write(step, (struct envelope){.tau_o = &own->link},
                      MESSAGE(sealed_statement, &sealed));
}

static bool write_items(struct step *step)
{
    WIPED(struct own_inquiry, own);
    struct opened opened;
    const struct keys *keys;
    struct live_bundle bundle;
    struct digest first;
    TRY(record_opened_unexpired(step, &opened) && originator_resume(step, &opened, &own, &keys));
    TRY(live_bundle_read(step, &opened, &bundle));
    if (step_repeat(step, FRAME_ITEMS, &first))
        return record_link(step, FRAME_ITEMS, &first, FRAME_LIVE_BUNDLE, &bundle.hash);
    if (!digest_is_zero(&own.items))
        return fail_publicly_for(step->err, FAULT_EXPIRED);

    struct paillier_secret key;
    struct span ciphertexts;
    struct items_message items = {opened.ctx, bundle.hash, .hold = own.hold,
                                  .hold_instalment = own.hold_instalment};
    TRY(live_bundle_responses(step, &opened, &bundle, &ciphertexts));
    TRY(originator_paillier(step, keys, &key) &&
        decrypt(step, &key, &bundle.roster, ciphertexts, &items.items));
    /* A lender whose directory is behind has not responded, so she can do without its statement. */
    if (keys->roles & ROLE_LENDER) {
        if (originator_check_card(step, &opened, &own))
            items.sealed_statement = write_sealed_statement(step, &opened, keys, &own);
        else
            TRY(step->err->fault == FAULT_NEEDS_SYNC);
    }
    originator_write_pass(step, &opened, &own);
    own.items = step_write(step, (struct envelope){.signer = keys->identity, .tau_o = &own.tau_o},
                           MESSAGE(items, &items));
    step_remember(step, FRAME_ITEMS, 0, &bundle.hash, opened.challenge.expires);
    own_inquiries_keep(step->db, &step->inquiry.id, &own);
    return true;
}

const struct step_kind step_items = {ROLE_ORIGINATOR, FRAME_ITEMS, NULL, write_items,
                                     originator_release_hold};
