/* octo-pir: a lender responds to a query from its book. */
#include "role/lender/pir.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "base/secret.h"
#include "base/warning.h"
#include "inquiry/pass.h"
#include "store/book.h"
#include "store/directory.h"
#include "store/holds.h"
#include "store/membership.h"
#include "store/outputs.h"

/* An instalment that is not known is never reported as zero, but to the originator that left it
 * out. */
static uint64_t figures_to_report(struct step *step, const struct opened *opened, uint64_t figures)
{
    const struct challenge_message *challenge = &opened->challenge;
    return holds_lack_instalment(step->db, challenge->group * step->consortium->slots,
                                 challenge->users, challenge->opened, &step->inquiry.id)
               ? figures & ~FIGURE_BIT(FIGURE_INSTALMENT)
               : figures;
}

static bool respond_live(struct step *step, const struct opened *opened, const struct keys *keys,
                         struct nums query, struct response_message *response)
{
    WIPED(struct key, sigma);
    WIPED(struct key, sigma_prime);
    WIPED(struct item, D);
    WIPED(struct scalar, rho);
    struct item_origin origin = {&opened->ctx, keys->name, &sigma};
    struct book_facts facts = book_facts(step->db);
    struct retrieval_entry *entries;
    if (book_is_behind(&facts))
        return fail_publicly(
            step->err, FAULT_STALE_BOOK,
            "the book at %s was restored from a backup, and answers no live inquiry until it has "
            "imported a ledger that shows every loan paid out before that; see octo-book(1)",
            keys->name);
    random_bytes(&sigma, sizeof sigma);
    response->sealed_seed =
        item_seal_seed(step->arena, origin, &step->consortium->charter.sealing_key);
    const struct members_key *members_key = members_keys_load(step->db, step->arena).answering;
    if (members_key) {
        struct point K = point_mul_base(members_key->k);
        pass_seed(&sigma_prime, &sigma, &K);
        origin.sigma = &sigma_prime;
    }
    items_blank(&D, &rho, &origin, 1);
    DECLASSIFY(&D, sizeof D, "without sigma, a blank looks like any item");
    size_t count = make_items(step, opened, &keys->secrets.lasting, members_key, origin, &entries);
    response->as_of = facts.as_of;
    response->figures = figures_to_report(step, opened, facts.figures);
    response->ciphertexts =
        retrieval_respond_var(step->arena, &opened->originator.key, step_retrieval(step), query,
                              entries, count, (const uint8_t *)&D);
    return true;
}

/* Else the exchanger could put a query of its own, or another group, under an originator's name. */
static bool read_query(struct step *step, const struct opened *opened, struct query_message *query)
{
    const struct challenge_message *challenge = &opened->challenge;
    const struct frame *frame;
    TRY(inquiry_cited(&step->inquiry, FRAME_QUERY, &challenge->query, &frame, step->err));
    TRY(record_from_originator(step, &opened->originator, frame, MESSAGE(query, query)));
    TRY(record_link(step, FRAME_QUERY, &query->certificate, FRAME_CERTIFICATE,
                    &challenge->certificate));
    return query->group == challenge->group ||
           fail_publicly(step->err, FAULT_SWAPPED,
                         "the exchanger's challenge is for another group than the query, which no "
                         "honest one does; keep the stream, and tell the other members");
}

/* Else a user who registered today could hide yesterday's loan. */
static bool check_directory(struct step *step, const struct opened *opened, const char *name)
{
    uint64_t held = directory_size(step->db);
    return held >= opened->challenge.group * step->consortium->slots + opened->challenge.users ||
           fail_publicly(step->err, FAULT_NEEDS_SYNC,
                         "the directory at %s is out of date; have the exchanger run octo-enroll "
                         "list --since %" PRIu64
                         ", give the output to octo-book sync, and run this again",
                         name, held);
}

/* Else the lender and the wallet would agree on a balance that has been replaced. */
static bool check_dates(struct step *step, const struct opened *opened, const char *name)
{
    if (book_postdated(step->db, step->now))
        return fail_publicly(step->err, FAULT_CLOCK,
                             "the book at %s is dated in the future; correct its clock, and run "
                             "octo-book import, which says what else to do",
                             name);
    return (opened->challenge.opened > book_redated(step->db) &&
            opened->challenge.opened > book_facts(step->db).restored) ||
           fail_publicly(
               step->err, FAULT_CLOCK,
               "after this inquiry was opened, the book at %s was restored from a backup, or its "
               "dates were reset with import --redate; it cannot answer, so the borrower should "
               "apply again",
               name);
}

/* A statement inquiry's answer is from the book as it was at the opening. So an import that comes
 * later makes a stale book fit for this inquiry only if it confirms the group's balances. */
static bool check_age(struct step *step, const struct opened *opened, const char *name)
{
    struct respond_options *options = step->options;
    const struct challenge_message *challenge = &opened->challenge;
    uint64_t latest = book_as_of(step->db, INT64_MAX);
    uint64_t used = !step->inquiry.live &&
                            book_changed_since(step->db, challenge->group * step->consortium->slots,
                                               challenge->users, challenge->opened)
                        ? book_as_of(step->db, challenge->opened)
                        : latest;
    uint64_t max_age = options->max_age * SECOND;
    if (max_age && (!latest || latest + max_age < step->now))
        return fail_publicly(
            step->err, FAULT_STALE_BOOK,
            "the book at %s %s; run octo-book import there, on a current export, and try again",
            name, latest ? "is older than its --max-age" : "has had no import");
    if (max_age && (!used || used + max_age < challenge->opened))
        return fail_publicly(step->err, FAULT_STALE_BOOK,
                             "the book at %s was out of date when this inquiry was opened, and has "
                             "changed since; the borrower should apply again",
                             name);
    if (!used && !options->warned)
        warn_user(
            "%s had imported no ledger when the inquiry was opened, so it answers that nobody owes "
            "it anything; run octo-book import, and use --max-age to refuse instead",
            name);
    options->warned |= !used;
    return true;
}

static bool respond(struct step *step)
{
    const struct consortium *consortium = step->consortium;
    struct opened opened;
    struct query_message query;
    struct membership membership;
    struct digest signed_as;
    struct authorization_message authorization;
    struct response_message response = {0};
    TRY(record_opened_unexpired(step, &opened) && read_query(step, &opened, &query));
    /* Only then is the originator's hold on disk, and so only then may the book be read. */
    TRY(!step->inquiry.live ||
        record_from_exchanger(step, &opened, MESSAGE(authorization, &authorization),
                              &response.authorization));
    /* The roster holds the key that was current when the inquiry was opened. */
    TRY(membership_load_at(step->home, step->arena, opened.challenge.opened, &membership,
                           step->err));
    const struct keys *keys = membership.keys;
    TRY(check_age(step, &opened, keys->name));
    if (step_repeat(step, FRAME_RESPONSE, &signed_as)) {
        if (digest_equal(&signed_as, frame_hash(&membership.certificate)))
            return true;
        outputs_forget(step->db, &step->inquiry.id, inquiry_type(&step->inquiry, FRAME_RESPONSE));
        writer_release(step->out);
    }
    TRY(check_directory(step, &opened, keys->name));
    TRY(check_dates(step, &opened, keys->name));

    struct nums ciphertexts;
    if (!paillier_parse_ciphertexts(step->arena, &opened.originator.key, query.ciphertexts,
                                    consortium->measures[MEASURE_QUERY], &ciphertexts))
        return fail_publicly_for(step->err, FAULT_BAD_VALUE);
    response.ctx = opened.ctx;
    memcpy(response.lender, keys->name, sizeof response.lender);
    if (step->inquiry.live) {
        TRY(respond_live(step, &opened, keys, ciphertexts, &response));
    } else {
        struct retrieval_entry *entries;
        size_t count = commit_to_balances(step, &opened, &keys->secrets.lasting, &entries);
        response.ciphertexts =
            retrieval_respond_var(step->arena, &opened.originator.key, step_retrieval(step),
                                  ciphertexts, entries, count, NULL);
    }
    step_write(
        step,
        (struct envelope){.signer = keys->identity, .recipient = &consortium->charter.sealing_key},
        MESSAGE(response, &response));
    step_remember(step, FRAME_RESPONSE, 0, frame_hash(&membership.certificate),
                  opened.challenge.expires);
    return true;
}

const struct step_kind step_respond = {ROLE_LENDER, FRAME_RESPONSE, respond, respond};
