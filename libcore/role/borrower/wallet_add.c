/* octo-wallet add and forget: a borrower's statements, and the secrets that come with them. */
#include <string.h>

#include "base/clock.h"
#include "base/warning.h"
#include "ledger/amount.h"
#include "role/borrower/wallet.h"

/* The frame must be signed by the lender whose certificate it cites, and be for her. */
static bool check_sender(struct home *home, const struct inquiry *frames, const struct frame *frame,
                         const struct digest *hash, const struct tag *tag,
                         struct certificate_message *lender, struct error *err)
{
    const struct card_message *card = &home_newest_keys(home)->card;
    const struct frame *certificate;
    TRY(inquiry_cited(frames, FRAME_CERTIFICATE, hash, &certificate, err));
    TRY(certificate_read(&home->consortium, certificate, ROLE_LENDER, lender, err));
    TRY(message_verify(frame, &lender->signing_key, lender->name, err));
    if (memcmp(tag, &card->tag, sizeof card->tag) != 0)
        return fail_privately(
            err, FAULT_WRONG_PERSON,
            "the statement from %s is for another person, not for %s; ask that lender for "
            "your own",
            lender->name, card->id);
    return true;
}

bool wallet_take_statement(struct home *home, const struct inquiry *frames,
                           const struct frame *frame, struct loan *loan, struct error *err)
{
    WIPED(struct statement_message, statement);
    struct certificate_message lender;
    TRY(message_read(frame, &home->consortium, MESSAGE(statement, &statement), err));
    TRY(check_sender(home, frames, frame, &statement.certificate, &statement.tag, &lender, err));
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

static bool take_links(struct home *home, const struct inquiry *frames, const struct frame *frame,
                       struct error *err)
{
    struct links_message links;
    struct certificate_message lender;
    TRY(message_read(frame, &home->consortium, MESSAGE(links, &links), err));
    TRY(check_sender(home, frames, frame, &links.certificate, &links.tag, &lender, err));
    for (size_t i = 0; i < links.links.size / KEY_SIZE; i++)
        statements_keep_secret(&home->db, lender.name,
                               (const void *)span_item(links.links, i, KEY_SIZE).data);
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
        TRY(wallet_take_statement(home, &frames, frame, &offered[count++], err));
    FOR_EACH_FRAME (frame, &frames, FRAME_LINKS)
        TRY(take_links(home, &frames, frame, err));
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
