/* octo-wallet: adding statements, and making applications. */
#include "role/borrower/wallet.h"

#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "base/warning.h"
#include "inquiry/carrying.h"
#include "inquiry/derive.h"
#include "ledger/amount.h"

static bool add_statement(struct home *home, const struct inquiry *frames,
                          const struct frame *frame, struct loan *loan, struct error *err)
{
    const struct card_message *card = &home_newest_keys(home)->card;
    WIPED(struct statement_message, statement);
    struct certificate_message lender;
    const struct frame *certificate;
    TRY(message_read(frame, &home->consortium, MESSAGE(statement, &statement), err));
    TRY(inquiry_cited(frames, FRAME_CERTIFICATE, &statement.certificate, &certificate, err));
    TRY(certificate_read(&home->consortium, certificate, ROLE_LENDER, &lender, err));
    TRY(message_verify(frame, &lender.signing_key, lender.name, err));
    if (memcmp(&statement.tag, &card->tag, sizeof card->tag) != 0)
        return fail_privately(
            err, FAULT_WRONG_PERSON,
            "the statement from %s is for another person, not for %s; ask that lender for "
            "your own",
            lender.name, card->id);
    if (statement.balance >= BALANCE_LIMIT)
        return fail_publicly_for(err, FAULT_BAD_VALUE);
    /* One of the two clocks is wrong, and she would not be told of it otherwise. */
    if (statement.since > clock_now() + CLOCK_SLACK)
        return fail_privately(err, FAULT_CLOCK,
                              "the statement from %s is dated %s, which is in the future; correct "
                              "this machine's clock, or ask that lender for another",
                              lender.name, clock_format(statement.since).text);

    *loan = (struct loan){"", statement.epoch, statement.since, statement.balance, statement.tau_i};
    memcpy(loan->lender, lender.name, sizeof loan->lender);
    statements_keep(&home->db, loan);
    return true;
}

static bool outranks(const struct loan *a, const struct loan *b)
{
    return a->epoch != b->epoch ? a->epoch > b->epoch : a->since > b->since;
}

/* A statement comes with those that it replaced, so only each lender's newest is meant to count. */
static void warn_if_set_aside(const struct home *home, const struct loan *held,
                              const struct loan *offered, size_t count)
{
    unsigned decimals = (unsigned)home->consortium.charter.decimals;
    const struct loan *newest = NULL;
    for (const struct loan *loan = offered; loan < offered + count; loan++)
        if (strcmp(loan->lender, held->lender) == 0 && (!newest || outranks(loan, newest)))
            newest = loan;
    if (newest && (outranks(held, newest) || held->balance != newest->balance))
        warn_user("the statement from %s of %s, dated %s, was set aside: the wallet keeps %s, "
                  "dated %s, which supersedes it. If the one set aside is right, ask %s whether it "
                  "has restored a backup, or run octo-wallet forget %s and add it again",
                  held->lender, amount_format(newest->balance, decimals).text,
                  clock_format(newest->since).text, amount_format(held->balance, decimals).text,
                  clock_format(held->since).text, held->lender, held->lender);
}

bool wallet_add(struct home *home, const struct stream *stream, struct error *err)
{
    ARENA(arena);
    struct inquiry frames = inquiries_of(&arena, stream).outside;
    if (!inquiry_has(&frames, FRAME_STATEMENT))
        return inquiry_lacks(&frames, FRAME_STATEMENT, err);
    struct loan *offered = arena_new(&arena, frames.count, sizeof *offered), *held;
    size_t count = 0;
    TRANSACTION(&home->db);
    FOR_EACH_FRAME (frame, &frames, FRAME_STATEMENT)
        TRY(add_statement(home, &frames, frame, &offered[count++], err));
    size_t lenders = statements_at(&home->db, &arena, INT64_MAX, &held);
    TRY(db_commit(&home->db, err));
    for (size_t i = 0; i < lenders; i++)
        warn_if_set_aside(home, &held[i], offered, count);
    return true;
}

bool wallet_forget(struct home *home, const char *lender, struct error *err)
{
    TRANSACTION(&home->db);
    bool known = statements_forget(&home->db, lender);
    TRY(db_commit(&home->db, err));
    return known ||
           fail_privately(
               err, FAULT_USAGE,
               "the wallet has no statement from '%s'; octo-wallet show lists its lenders", lender);
}

static bool read_originator(const struct home *home, const struct stream *to,
                            struct certificate_message *originator, struct error *err)
{
    ARENA(arena);
    struct inquiry frames = inquiries_of(&arena, to).outside;
    const struct frame *certificate;
    return inquiry_only(&frames, FRAME_CERTIFICATE, &certificate, err) &&
           certificate_read(&home->consortium, certificate, ROLE_ORIGINATOR, originator, err);
}

bool wallet_apply(struct home *home, const struct stream *to, uint64_t allowed, struct writer *out,
                  struct error *err)
{
    WIPED(struct application, application);
    WIPED(struct application_message, message);
    struct certificate_message originator;
    TRY(read_originator(home, to, &originator, err));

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

bool wallet_check(struct home *home, const struct stream *made, const struct stream *to,
                  uint64_t allowed, struct error *err)
{
    WIPED(struct application, application);
    struct certificate_message originator;
    struct digest id;
    TRY(read_originator(home, to, &originator, err));
    TRY(carrying_application(made, &id, err));
    bool found = applications_find(&home->db, &id, &application);
    TRY(db_check(&home->db, err));
    if (!found)
        return fail_privately(
            err, FAULT_UNKNOWN_INQUIRY,
            "this wallet did not make that application; use the home that did, or apply "
            "again in a new folder");
    if (strcmp(application.originator, originator.name) != 0)
        return fail_privately(
            err, FAULT_UNEXPECTED,
            "that application was made to %s, not to %s; to apply to %s, begin again in a "
            "new folder",
            application.originator, originator.name, originator.name);
    return !allowed || !(application.allowed & ~allowed) ||
           fail_privately(err, FAULT_UNEXPECTED,
                          "that application allows more than this --allow, as octo-wallet show "
                          "lists; to allow fewer questions, begin again in a new folder");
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
