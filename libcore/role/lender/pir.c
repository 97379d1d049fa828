/* octo-pir: a lender responds to a query from its book. */
#include "role/lender/pir.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "base/secret.h"
#include "base/warning.h"
#include "inquiry/derive.h"
#include "inquiry/record.h"
#include "store/directory.h"
#include "store/membership.h"
#include "store/outputs.h"
#include "store/prepared.h"

/* A commitment for each borrower of the group who owed something when the inquiry was opened. */
static size_t commit_to_balances(struct step *step, const struct opened *opened,
                                 const struct key *lasting, struct retrieval_entry **out)
{
    const struct challenge_message *challenge = &opened->challenge;
    uint64_t first = challenge->group * step->consortium->slots;
    struct book_entry *entries;
    book_note_opening(step->db, challenge->opened);
    size_t count =
        book_entries(step->db, step->arena, first, challenge->users, challenge->opened, &entries);

    struct point *commitments = arena_new(step->arena, count, sizeof *commitments);
    struct scalar *blindings = arena_new(step->arena, count, sizeof *blindings);
    prepared_points(step->db, entries, count, commitments);
    for (size_t i = 0; i < count; i++) {
        WIPED(struct key, tau_i);
        derive_tau_i(&tau_i, lasting, &entries[i].tag);
        blindings[i] = derive_blinding(&tau_i, &opened->ctx, entries[i].balance);
    }
    commitments_blind(commitments, blindings, count);
    DECLASSIFY(commitments, count * sizeof *commitments, "a commitment hides its amount");

    *out = arena_new(step->arena, count, sizeof **out);
    for (size_t i = 0; i < count; i++) {
        (*out)[i].slot = (uint32_t)(entries[i].serial - first);
        memcpy((*out)[i].value, &commitments[i], RETRIEVAL_VALUE_SIZE);
    }
    return count;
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
    return opened->challenge.opened > book_redated(step->db) ||
           fail_publicly(
               step->err, FAULT_CLOCK,
               "after this inquiry was opened, the book at %s was restored from a backup, or its "
               "dates were reset with import --redate; it cannot answer, so the borrower should "
               "apply again",
               name);
}

/* The answer is from the book as it was at the opening. So an import that comes later makes a stale
 * book fit for this inquiry only if it confirms the group's balances. */
static bool check_age(struct step *step, const struct opened *opened, const char *name)
{
    struct respond_options *options = step->options;
    const struct challenge_message *challenge = &opened->challenge;
    uint64_t latest = book_imported_by(step->db, INT64_MAX);
    uint64_t used = book_changed_since(step->db, challenge->group * step->consortium->slots,
                                       challenge->users, challenge->opened)
                        ? book_imported_by(step->db, challenge->opened)
                        : latest;
    uint64_t max_age = options->max_age * SECOND;
    if (max_age && (!latest || latest + max_age < step->now))
        return fail_publicly(step->err, FAULT_STALE_BOOK,
                             "the book at %s %s; run octo-book import there, and try again", name,
                             latest ? "is older than its --max-age" : "has had no import");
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
    TRY(record_opened_unexpired(step, &opened) && record_query(step, &opened, &query));
    /* The roster holds the key that was current when the inquiry was opened. */
    TRY(membership_load_at(step->home, step->arena, opened.challenge.opened, &membership,
                           step->err));
    const struct keys *keys = membership.keys;
    TRY(check_age(step, &opened, keys->name));
    if (step_repeat(step, FRAME_RESPONSE, &signed_as)) {
        if (digest_equal(&signed_as, frame_hash(&membership.certificate)))
            return true;
        outputs_forget(step->db, &step->inquiry.id, FRAME_RESPONSE);
        writer_release(step->out);
    }
    TRY(check_directory(step, &opened, keys->name));
    TRY(check_dates(step, &opened, keys->name));

    struct nums ciphertexts;
    struct retrieval_entry *entries;
    if (!paillier_parse_ciphertexts(step->arena, &opened.originator.key, query.ciphertexts,
                                    consortium->measures[MEASURE_QUERY], &ciphertexts))
        return fail_publicly_for(step->err, FAULT_BAD_VALUE);
    size_t count = commit_to_balances(step, &opened, &keys->secrets.lasting, &entries);

    struct response_message response = {opened.ctx};
    memcpy(response.lender, keys->name, sizeof response.lender);
    response.ciphertexts = retrieval_respond_var(
        step->arena, &opened.originator.key, &consortium->retrieval, ciphertexts, entries, count);
    step_write(
        step,
        (struct envelope){.signer = keys->identity, .recipient = &consortium->charter.sealing_key},
        MESSAGE(response, &response));
    step_remember(step, FRAME_RESPONSE, 0, frame_hash(&membership.certificate),
                  opened.challenge.expires);
    return true;
}

const struct step_kind step_respond = {ROLE_LENDER, FRAME_RESPONSE, respond};
