#include "role/wallet.h"

#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "role/derive.h"
#include "role/inquiry.h"

static bool add_statement(struct home *home, const struct inquiry *frames,
                          const struct frame *frame, struct error *err)
{
    const struct card_message *card = &home_newest_keys(home)->card;
    WIPED(struct statement_message, statement);
    WIPED(struct loan, loan);
    struct certificate_message lender;
    const struct frame *certificate;
    TRY(message_read(frame, &home->consortium, MESSAGE(statement, &statement), err));
    TRY(inquiry_cited(frames, FRAME_CERTIFICATE, &statement.certificate, &certificate, err));
    TRY(certificate_read(&home->consortium, certificate, ROLE_LENDER, &lender, err));
    TRY(message_verify(frame, &lender.signing_key, lender.name, err));
    if (memcmp(&statement.tag, &card->tag, sizeof card->tag) != 0)
        return fail(err, FAULT_WRONG_PERSON,
                    "the statement from %s is for another person, not for %s; ask that lender for "
                    "your own",
                    lender.name, card->id);
    if (statement.balance >= BALANCE_LIMIT)
        return refuse(err, FAULT_BAD_VALUE);
    /* One of the two clocks is wrong, and she would not be told of it otherwise. */
    if (statement.since > clock_now() + CLOCK_SLACK)
        return fail(err, FAULT_CLOCK,
                    "the statement from %s is dated %s, which is still to come; set this clock "
                    "right, or ask that lender for another",
                    lender.name, clock_format(statement.since).text);

    memcpy(loan.lender, lender.name, sizeof loan.lender);
    loan.epoch = statement.epoch;
    loan.since = statement.since;
    loan.balance = statement.balance;
    loan.tau_i = statement.tau_i;
    statements_keep(&home->db, &loan);
    return true;
}

bool wallet_add(struct home *home, const struct stream *stream, struct error *err)
{
    ARENA(arena);
    struct inquiry frames = inquiries_of(&arena, stream).outside;
    if (!inquiry_has(&frames, FRAME_STATEMENT))
        return inquiry_lacks(&frames, FRAME_STATEMENT, err);
    TRANSACTION(&home->db);
    FOR_EACH_FRAME (frame, &frames, FRAME_STATEMENT)
        TRY(add_statement(home, &frames, frame, err));
    return db_commit(&home->db, err);
}

bool wallet_apply(struct home *home, const struct stream *to, uint64_t allowed, struct writer *out,
                  struct error *err)
{
    ARENA(arena);
    WIPED(struct application, application);
    WIPED(struct application_message, message);
    struct inquiry frames = inquiries_of(&arena, to).outside;
    struct certificate_message originator;
    const struct frame *certificate;
    TRY(inquiry_only(&frames, FRAME_CERTIFICATE, &certificate, err));
    TRY(certificate_read(&home->consortium, certificate, ROLE_ORIGINATOR, &originator, err));

    random_bytes(&application.tau_o, sizeof application.tau_o);
    memcpy(application.originator, originator.name, sizeof application.originator);
    application.inquiry = derive_inquiry(originator.name, &application.tau_o);
    application.applied = clock_now();
    application.allowed = allowed;

    message.card = home_newest_keys(home)->card_frame.bytes;
    message.tau_o = application.tau_o;
    message_write(out,
                  &(struct envelope){&home->consortium, application.inquiry,
                                     .recipient = &originator.sealing_key},
                  MESSAGE(application, &message));
    TRANSACTION(&home->db);
    applications_keep(&home->db, &application);
    return db_commit(&home->db, err);
}

bool wallet_read(struct home *home, struct wallet_contents *contents, struct error *err)
{
    *contents = (struct wallet_contents){home_newest_keys(home)->card.id};
    contents->loan_count = statements_at(&home->db, &home->arena, INT64_MAX, &contents->loans);
    contents->application_count =
        applications_list(&home->db, &home->arena, &contents->applications);
    for (size_t i = 0; i < contents->loan_count; i++)
        contents->total += contents->loans[i].balance;
    return db_check(&home->db, err);
}
