/* octo-query: the originator reads an application, and makes the query. */
#include <string.h>

#include "base/random.h"
#include "base/secret.h"
#include "inquiry/derive.h"
#include "proof/validity.h"
#include "role/originator/pass.h"
#include "role/originator/steps.h"
#include "store/membership.h"

/* She may have applied with a certificate that has been replaced since. */
static bool open_application(struct step *step, const struct frame *frame,
                             struct application_message *application, size_t *key_index)
{
    for (size_t i = step->home->key_count; i-- > 0;) {
        *key_index = i;
        if (message_open(step->arena, frame, step->consortium,
                         (struct opener){step->home->keys[i]->identity},
                         MESSAGE(application, application), step->err))
            return true;
        TRY(step->err->fault == FAULT_SEAL);
    }
    return fail_publicly(
        step->err, FAULT_SEAL,
        "the application was made to another originator, or was altered; use that originator's "
        "home, or have the borrower apply with this originator's certificate");
}

/* Fills in who is applying, and the secret that she sent. */
static bool read_application(struct step *step, struct own_inquiry *own)
{
    WIPED(struct application_message, application);
    WIPED(struct card_message, card);
    const struct frame *frame;
    struct frame card_frame;
    TRY(inquiry_only(&step->inquiry, FRAME_APPLICATION, &frame, step->err));
    TRY(open_application(step, frame, &application, &own->key_index));
    if (!frame_take(&application.card, &card_frame))
        return fail_publicly(step->err, FAULT_BAD_VALUE,
                             "the application holds no intact card to say who the borrower is; "
                             "have her apply again");
    TRY(consortium_read(step->consortium, &card_frame, MESSAGE(card, &card), step->err));
    const char *name = home_newest_keys(step->home)->name;
    if (step->inquiry.live)
        derive_live_tau_o(&application.tau_o, &application.link);
    struct digest id = step->inquiry.live ? derive_live_inquiry(name, &application.tau_o)
                                          : derive_inquiry(name, &application.tau_o);
    if (!digest_equal(&id, &step->inquiry.id))
        return fail_publicly_for(step->err, FAULT_FOREIGN_INQUIRY);
    memcpy(own->borrower, card.id, sizeof own->borrower);
    own->serial = card.serial;
    own->tau_o = application.tau_o;
    own->live = step->inquiry.live;
    own->tag = card.tag;
    own->link = application.link;
    own->allowed = application.allowed;
    return true;
}

static bool check_case(struct step *step, bool begun)
{
    const struct query_options *options = step->options;
    return !options->case_name ||
           own_inquiries_in_case(step->db, &step->inquiry.id, options->case_name,
                                 !begun || options->adopt) ||
           fail_publicly_for(step->err, FAULT_OTHER_CASE);
}

static bool check_kind(struct step *step, bool live)
{
    return live == ((const struct query_options *)step->options)->live ||
           fail_publicly(step->err, FAULT_OTHER_KIND, "%s",
                         live ? "the application is for a live inquiry; give --live, or have her "
                                "apply without it"
                              : "the application is for a statement inquiry, which sees no holds; "
                                "have her apply with --live");
}

static bool take_hold(struct step *step, struct own_inquiry *own)
{
    const struct query_options *options = step->options;
    own->hold = options->hold;
    own->hold_instalment = options->hold_instalment;
    own->instalment_known = options->instalment_given || options->hold_instalment;
    own->hold_life = options->hold_life;
    if (own->hold && !(home_newest_keys(step->home)->roles & ROLE_LENDER))
        return fail_privately(
            step->err, FAULT_HOME,
            "only a lender can place a hold, and %s is an originator alone; leave --hold out, or "
            "gain the role with octo-keygen rotate --lender",
            step->home->path);
    struct membership membership;
    TRY(!own->hold ||
        membership_load_as(step->home, step->arena, ROLE_LENDER, &membership, step->err));
    if (own->hold && !own->allowed.hold)
        return fail_publicly(
            step->err, FAULT_NOT_ALLOWED,
            "the borrower did not allow a hold; have her apply again with --max-hold");
    return (own->hold <= own->allowed.hold &&
            own->hold_instalment <= own->allowed.hold_instalment) ||
           fail_publicly(
               step->err, FAULT_NOT_ALLOWED,
               "the borrower did not allow so large a hold or instalment; ask for less, or have "
               "her apply again with a higher --max-hold or --max-hold-instalment");
}

static bool make_query(struct step *step, struct own_inquiry *own, const struct keys **keys)
{
    const struct shape *shape = &step->consortium->retrieval.shape;
    WIPED(struct query_secret, secret);
    struct membership membership;
    struct paillier_secret key;
    TRY(membership_load_as(step->home, step->arena, ROLE_ORIGINATOR, &membership, step->err));
    if (own->live && own->key_index != membership.key_index)
        return fail_publicly(step->err, FAULT_EXPIRED,
                             "the borrower's consent is for keys that the originator has since "
                             "replaced; she must apply again, with its new certificate");
    TRY(originator_paillier(step, membership.keys, &key));
    *keys = membership.keys;
    own->key_index = membership.key_index;
    random_bytes(&own->query_seed, sizeof own->query_seed);
    random_bytes(&own->ask_seed, sizeof own->ask_seed);
    secret = originator_query_secret(step, own);

    struct envelope envelope = {.signer = membership.keys->identity};
    struct query_message query = {*frame_hash(&membership.certificate),
                                  secret_divide(own->serial, step->consortium->slots, &secret.slot),
                                  query_make(step->arena, &key, shape, &secret)};
    DECLASSIFY(&query.group, sizeof query.group, "every lender learns the group");
    write_bytes(step->out, membership.certificate.bytes);
    struct validity_message validity = {step_write(step, envelope, MESSAGE(query, &query))};
    validity.proof = validity_prove(
        step->arena, validity_scope(step, &envelope.signer->signing_key, &validity.query), &key,
        shape, &secret, query.ciphertexts);
    step_write(step, envelope, MESSAGE(validity, &validity));

    own->query = validity.query;
    step_remember(step, FRAME_QUERY, 0, &validity.query, originator_retention(step));
    own_inquiries_keep(step->db, &step->inquiry.id, own);
    return true;
}

static bool query(struct step *step)
{
    const struct query_options *options = step->options;
    WIPED(struct own_inquiry, own);
    WIPED(struct own_inquiry, applied);
    const struct keys *keys;
    bool begun = own_inquiries_find(step->db, &step->inquiry.id, &own);
    if (!begun && own_inquiries_pruned(step->db, &step->inquiry.id))
        return fail_publicly_for(step->err, FAULT_EXPIRED);
    if (begun && !inquiry_has(&step->inquiry, FRAME_APPLICATION))
        applied = own;
    else
        TRY(read_application(step, &applied));
    TRY(check_kind(step, applied.live));
    step->inquiry.live = applied.live;
    TRY(originator_check_applicant(step, applied.borrower, options->expected));
    TRY(check_case(step, begun));

    if (!begun) {
        own = applied;
        TRY(take_hold(step, &own) && originator_screen_card(step, &own) &&
            originator_earn_pass(step, options->expected, &own) && make_query(step, &own, &keys));
        if (!(options->opened & FIGURE_BIT(FIGURE_INSTALMENT))) /* else the question warns */
            originator_warn_of_instalment(&own);
    } else if (applied.serial != own.serial) {
        return fail_publicly_for(step->err, FAULT_SECOND_QUERY);
    } else if (own.hold != options->hold || own.hold_instalment != options->hold_instalment ||
               own.hold_life != options->hold_life) {
        return fail_publicly(
            step->err, FAULT_ASKED_ALREADY,
            "the inquiry was begun with another hold; give the same one, or have her apply again");
    } else {
        TRY(originator_recall(step, &own, &keys));
        TRY(step_repeat(step, FRAME_QUERY, NULL) || fail_publicly_for(step->err, FAULT_EXPIRED));
        if (own.live && options->expected && digest_is_zero(&own.items)) {
            TRY(originator_earn_pass(step, options->expected, &own));
            own_inquiries_keep(step->db, &step->inquiry.id, &own);
        }
    }
    struct question_message question = {options->asks, .figures.opened = options->opened};
    return !(options->asks || options->opened) ||
           originator_put_question(step, keys, &own, (uint64_t[FIGURES]){0}, &question);
}

const struct step_kind step_query = {ROLE_ORIGINATOR, FRAME_QUERY, query, query};
