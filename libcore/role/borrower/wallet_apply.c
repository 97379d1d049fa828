/* octo-wallet apply and check: a borrower's applications. */
#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "base/secret.h"
#include "inquiry/carrying.h"
#include "inquiry/derive.h"
#include "inquiry/record.h"
#include "role/borrower/wallet.h"

static bool read_originator(const struct home *home, const struct stream *to,
                            struct certificate_message *originator, struct digest *hash,
                            struct error *err)
{
    ARENA(arena);
    struct inquiry frames = inquiries_of(&arena, to).outside;
    const struct frame *certificate;
    TRY(inquiry_only(&frames, FRAME_CERTIFICATE, &certificate, err));
    *hash = *frame_hash(certificate);
    return certificate_read(&home->consortium, certificate, ROLE_ORIGINATOR, originator, err);
}

static void write_application(struct step *step, const struct certificate_message *originator,
                              struct application_message *message)
{
    message->card = home_newest_keys(step->home)->card_frame.bytes;
    step_write(step, (struct envelope){.recipient = &originator->sealing_key},
               MESSAGE(application, message));
}

static void apply_for_statement(struct step *step, const struct certificate_message *originator,
                                uint64_t allowed)
{
    WIPED(struct application, application);
    WIPED(struct application_message, message);
    random_bytes(&application.tau_o, sizeof application.tau_o);
    memcpy(application.originator, originator->name, sizeof application.originator);
    application.inquiry = step->inquiry.id = derive_inquiry(originator->name, &application.tau_o);
    application.applied = step->now;
    application.allowed = allowed;
    message.tau_o = application.tau_o;
    write_application(step, originator, &message);
    applications_keep(step->db, &application);
}

static bool write_live_consent(struct step *step, const struct certificate_message *originator,
                               const struct digest *certificate,
                               const struct live_application *application, const struct key *tau_o)
{
    WIPED(struct consent_message, consent);
    struct digest kappa_hash = derive_kappa_hash(&application->kappa);
    struct paillier_public key;
    uint8_t y[USER_SECRET_SIZE];
    if (!paillier_public_load(step->arena, originator->n, &key))
        return fail_publicly_for(step->err, FAULT_BAD_KEY);
    consent.date = step->now - step->now % MINUTE;
    consent.kappa = application->kappa;
    derive_live_token(&consent.token, tau_o);
    derive_live_y(&y, &home_newest_keys(step->home)->tau_e, &step->inquiry.id, consent.date);
    consent.c = plaintext_encrypt_and_prove(
        step->arena, live_consent_scope(step, certificate, consent.date, &kappa_hash), &key, y,
        &consent.proof);
    sodium_memzero(y, sizeof y);
    step_write(step, (struct envelope){.recipient = &step->consortium->charter.sealing_key},
               MESSAGE(consent, &consent));
    return true;
}

bool wallet_apply_live(struct step *step, const struct certificate_message *originator,
                       const struct digest *certificate, const struct allowance *allowed)
{
    WIPED(struct live_application, application);
    WIPED(struct application_message, message);
    WIPED(struct key, tau_o);
    random_bytes(&application.link, sizeof application.link);
    random_bytes(&application.kappa, sizeof application.kappa);
    DECLASSIFY(&application.link, sizeof application.link, "it is sent to the originator");
    DECLASSIFY(&application.kappa, sizeof application.kappa, "it is sent to the exchanger");
    derive_live_tau_o(&tau_o, &application.link);
    memcpy(application.originator, originator->name, sizeof application.originator);
    application.inquiry = step->inquiry.id = derive_live_inquiry(originator->name, &tau_o);
    application.applied = step->now;
    application.allowed = message.allowed = *allowed;
    message.link = application.link;
    write_application(step, originator, &message);
    live_applications_keep(step->db, &application);
    if (allowed->hold)
        statements_keep_secret(step->db, originator->name, &application.link);
    return write_live_consent(step, originator, certificate, &application, &tau_o);
}

bool wallet_apply(struct home *home, const struct stream *to, const struct allowing *allowed,
                  char originator_name[MAX_NAME_SIZE + 1], struct writer *out, struct error *err)
{
    ARENA(arena);
    struct certificate_message originator;
    struct digest certificate;
    struct step step = {home,
                        &home->db,
                        &home->consortium,
                        .inquiry.live = allowed->live,
                        .now = clock_now(),
                        .arena = &arena,
                        .out = out,
                        .err = err};
    TRY(read_originator(home, to, &originator, &certificate, err));
    memcpy(originator_name, originator.name, sizeof originator.name);
    TRANSACTION(&home->db);
    if (allowed->live)
        TRY(wallet_apply_live(&step, &originator, &certificate, &allowed->figures));
    else
        apply_for_statement(&step, &originator, allowed->asks);
    return db_commit(&home->db, err);
}

static bool allows_no_more(const struct allowance *made, const struct allowance *most)
{
    return !(made->opened & ~most->opened) && !(made->limits & ~most->limits) &&
           made->hold <= most->hold && made->hold_instalment <= most->hold_instalment &&
           made->min_group >= most->min_group;
}

bool wallet_check(struct home *home, const struct stream *made, const struct stream *to,
                  const struct allowing *allowed, struct error *err)
{
    WIPED(struct application, application);
    WIPED(struct live_application, live);
    struct certificate_message originator;
    struct digest id, certificate;
    TRY(read_originator(home, to, &originator, &certificate, err));
    TRY(carrying_application(made, &id, err));
    bool is_live = live_applications_find(&home->db, &id, &live);
    bool found = is_live || applications_find(&home->db, &id, &application);
    const char *made_to = is_live ? live.originator : application.originator;
    TRY(db_check(&home->db, err));
    if (!found)
        return fail_privately(
            err, FAULT_UNKNOWN_INQUIRY,
            "this wallet did not make that application; use the home that did, or apply "
            "again in a new folder");
    if (strcmp(made_to, originator.name) != 0)
        return fail_privately(
            err, FAULT_UNEXPECTED,
            "that application was made to %s, not to %s; to apply to %s, begin again in a "
            "new folder",
            made_to, originator.name, originator.name);
    if (is_live != allowed->live)
        return fail_privately(
            err, FAULT_OTHER_KIND,
            "that application was made %s --live; give the same, or begin again in a new folder",
            is_live ? "with" : "without");
    return (is_live ? allows_no_more(&live.allowed, &allowed->figures)
                    : !(application.allowed & ~allowed->asks)) ||
           fail_privately(err, FAULT_UNEXPECTED,
                          "that application allows more than this --allow or these other flags, as "
                          "octo-wallet show "
                          "lists; to allow fewer questions, begin again in a new folder");
}
