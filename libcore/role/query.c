#include <string.h>

#include "base/random.h"
#include "base/secret.h"
#include "proof/validity.h"
#include "role/derive.h"
#include "role/originator.h"
#include "store/membership.h"

/* She may have applied with a certificate that has been replaced since. */
static bool open_application(struct step *step, const struct frame *frame,
                             struct application_message *application)
{
    for (size_t i = step->home->key_count; i-- > 0;) {
        if (message_open(step->arena, frame, step->consortium,
                         (struct opener){step->home->keys[i]->identity},
                         MESSAGE(application, application), step->err))
            return true;
        TRY(step->err->fault == FAULT_SEAL);
    }
    return fail_openly(step->err, FAULT_SEAL,
                       "the application was made to another originator, or was altered; use that "
                       "one's home, or have her apply with this one's certificate");
}

/* Fills in who is applying, and the secret that she sent. */
static bool read_application(struct step *step, struct asked *asked)
{
    WIPED(struct application_message, application);
    WIPED(struct card_message, card);
    const struct frame *frame;
    struct frame card_frame;
    TRY(inquiry_only(&step->inquiry, FRAME_APPLICATION, &frame, step->err));
    TRY(open_application(step, frame, &application));
    if (!frame_take(&application.card, &card_frame))
        return fail_openly(step->err, FAULT_BAD_VALUE, "the application holds no intact card");
    TRY(consortium_read(step->consortium, &card_frame, MESSAGE(card, &card), step->err));
    struct digest id = derive_inquiry(home_newest_keys(step->home)->name, &application.tau_o);
    if (!digest_equal(&id, &step->inquiry.id))
        return refuse(step->err, FAULT_FOREIGN_INQUIRY);
    memcpy(asked->borrower, card.id, sizeof asked->borrower);
    asked->serial = card.serial;
    asked->tau_o = application.tau_o;
    return true;
}

static bool check_case(struct step *step, bool begun)
{
    const struct query_options *options = step->options;
    return !options->case_name ||
           asked_in_case(step->db, &step->inquiry.id, options->case_name,
                         !begun || options->adopt) ||
           refuse(step->err, FAULT_OTHER_CASE);
}

static bool make_query(struct step *step, struct asked *asked, const struct keys **keys)
{
    const struct shape *shape = &step->consortium->retrieval.shape;
    WIPED(struct query_secret, secret);
    struct membership membership;
    struct paillier_secret key;
    TRY(membership_load(step->home, step->arena, &membership, step->err));
    TRY(originator_paillier(step, membership.keys, &key));
    *keys = membership.keys;
    asked->key_index = membership.key_index;
    random_bytes(&asked->query_seed, sizeof asked->query_seed);
    random_bytes(&asked->ask_seed, sizeof asked->ask_seed);
    secret = originator_query_secret(step, asked);

    struct envelope envelope = {.signer = membership.keys->identity};
    struct query_message query = {
        *frame_hash(&membership.certificate),
        secret_divide(asked->serial, step->consortium->slots, &secret.slot),
        query_make(step->arena, &key, shape, &secret)};
    DECLASSIFY(&query.group, sizeof query.group, "every lender learns the group");
    write_bytes(step->out, membership.certificate.bytes);
    struct validity_message validity = {step_write(step, envelope, MESSAGE(query, &query))};
    validity.proof = validity_prove(
        step->arena, validity_setting(step, &envelope.signer->signing_key, &validity.query), &key,
        shape, &secret, query.ciphertexts);
    step_write(step, envelope, MESSAGE(validity, &validity));

    asked->query = validity.query;
    step_remember(step, FRAME_QUERY, 0, &validity.query, originator_retention(step));
    asked_keep(step->db, &step->inquiry.id, asked);
    return true;
}

static bool query(struct step *step)
{
    const struct query_options *options = step->options;
    WIPED(struct asked, asked);
    WIPED(struct asked, applied);
    const struct keys *keys;
    bool begun = asked_find(step->db, &step->inquiry.id, &asked);
    if (begun && !inquiry_has(&step->inquiry, FRAME_APPLICATION))
        applied = asked;
    else
        TRY(read_application(step, &applied));
    TRY(originator_check_applicant(step, applied.borrower, options->expected));
    TRY(check_case(step, begun));

    if (!begun) {
        asked = applied;
        TRY(make_query(step, &asked, &keys));
    } else if (applied.serial != asked.serial) {
        return refuse(step->err, FAULT_SECOND_QUERY);
    } else {
        TRY(originator_recall(step, &asked, &keys));
        TRY(step_repeat(step, FRAME_QUERY, NULL) || refuse(step->err, FAULT_EXPIRED));
    }
    return !options->asks || originator_put_question(step, keys, &asked, 0,
                                                     &(struct question_message){options->asks});
}

const struct step_kind step_query = {ROLE_ORIGINATOR, FRAME_QUERY, query};
