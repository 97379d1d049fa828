/* octo-noise collect and close: storing responses, and going on without silent lenders. */
#include "role/exchanger/collect.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "inquiry/live_bundle.h"
#include "role/exchanger/steps.h"
#include "store/inquiries.h"
#include "store/members.h"

struct arrival {
    const struct frame *frame;
    const struct roster_entry *lender;
    struct span ciphertexts, kept; /* what is stored: see inquiries_keep_response() */
    uint8_t *space;                /* for those */
    bool sound, stored;
};

/* Leaves `*lender` NULL for a member whose response counts for nothing: it joined after the
 * inquiry was opened, or has been revoked since. */
static bool identify(struct step *step, const struct opened *opened, const struct roster *roster,
                     const struct frame *frame, const struct roster_entry **lender)
{
    struct response_message response;
    struct member member;
    TRY(message_read(frame, step->consortium, MESSAGE(response, &response), step->err));
    TRY(record_names_ctx(step, opened, frame, &response.ctx));
    *lender = roster_find(roster, response.lender);
    if (!*lender)
        return members_find_name(step->db, response.lender, &member) ||
               fail_publicly(
                   step->err, FAULT_NOT_MEMBER,
                   "a response is from a lender that is not a member; leave it out of the input");
    if (members_key_revoked(step->db, (*lender)->name, &(*lender)->key))
        *lender = NULL;
    return true;
}

static bool unseal_live(const struct step *step, const struct digest *authorization,
                        struct arrival *arrival, struct error *err)
{
    struct span frame = arrival->frame->bytes;
    struct response_message response;
    TRY(message_read(arrival->frame, step->consortium, MESSAGE(response, &response), err));
    if (!digest_equal(&response.authorization, authorization))
        return fail_publicly(err, FAULT_UNAUTHORIZED,
                             "the response of %s was not made after this inquiry's authorization; "
                             "have that lender respond again",
                             response.lender);
    if (!book_report_valid(response.figures, response.as_of) ||
        !item_open_seed(&response, step->home->keys[0]->identity, (struct key *)arrival->space))
        return fail_publicly(err, FAULT_BAD_VALUE,
                             "the response of %s has a seed that is not its own, or says something "
                             "impossible of its book; have that lender respond again",
                             response.lender);
    memcpy(arrival->space + KEY_SIZE, frame.data, frame.size);
    arrival->ciphertexts = response.ciphertexts;
    arrival->kept = SPAN(arrival->space, KEY_SIZE + frame.size);
    return true;
}

/* Any thread may run this. The name under the seal must be the one outside it, so that no lender
 * can sign another's sealed response as its own. */
static bool unseal(const struct step *step, const struct digest *authorization,
                   struct arrival *arrival, struct error *err)
{
    ARENA(arena);
    struct response_message response;
    TRY(message_verify(arrival->frame, &arrival->lender->key, arrival->lender->name, err));
    if (step->inquiry.live)
        return unseal_live(step, authorization, arrival, err);
    TRY(message_open(&arena, arrival->frame, step->consortium,
                     (struct opener){step->home->keys[0]->identity}, MESSAGE(response, &response),
                     err));
    memcpy(arrival->space, response.ciphertexts.data, response.ciphertexts.size);
    arrival->kept = arrival->ciphertexts = SPAN(arrival->space, response.ciphertexts.size);
    return true;
}

/* Whether the responses that were unsealed hold valid ciphertexts. One test serves for them all. */
static bool ciphertexts_valid(const struct opened *opened, const struct arrival *arrivals,
                              size_t count)
{
    ARENA(arena);
    WRITER(all);
    const struct paillier_public *key = &opened->originator.key;
    struct nums parsed;
    for (size_t i = 0; i < count; i++)
        if (arrivals[i].sound)
            write_bytes(&all, arrivals[i].ciphertexts);
    return paillier_parse_ciphertexts(&arena, key, writer_span(&all), all.size / (2 * key->size),
                                      &parsed);
}

/* A live response counts only if it was made after the originator's hold was on disk. */
static bool find_authorization(struct step *step, const struct opened *opened, struct digest *hash)
{
    struct authorization_message authorization;
    if (!step_done(step, FRAME_AUTHORIZATION))
        return fail_publicly_for(step->err, FAULT_UNAUTHORIZED);
    return step_restore(step, FRAME_AUTHORIZATION) &&
           record_from_exchanger(step, opened, MESSAGE(authorization, &authorization), hash);
}

bool collect_responses(struct step *step, const struct opened *opened,
                       const struct arrival_times *times)
{
    size_t count = 0;
    struct digest authorization = {0};
    struct arrival *arrivals = arena_new(step->arena, step->inquiry.count, sizeof *arrivals);
    struct roster roster;
    bool all_sound = true;
    TRY(roster_full(step, opened, &roster));
    TRY(!step->inquiry.live || find_authorization(step, opened, &authorization));
    FOR_EACH_FRAME (frame, &step->inquiry, FRAME_RESPONSE) {
        const struct roster_entry *lender;
        if (!identify(step, opened, &roster, frame, &lender))
            all_sound = false;
        else if (lender)
            arrivals[count++] = (struct arrival){
                frame, lender, .space = arena_new(step->arena, KEY_SIZE + frame->bytes.size, 1)};
    }

#pragma omp parallel for if (count > 16)
    for (size_t i = 0; i < count; i++) {
        struct error ignored;
        arrivals[i].sound = unseal(step, &authorization, &arrivals[i], &ignored);
    }

    bool mixed = step_done(step, FRAME_BUNDLE);
    bool all_valid = ciphertexts_valid(opened, arrivals, count);
    for (struct arrival *arrival = arrivals; arrival < arrivals + count; arrival++)
        if (!arrival->sound)
            all_sound =
                all_sound && unseal(step, &authorization, arrival, step->err); /* for the reason */
        else if (!all_valid && !ciphertexts_valid(opened, arrival, 1))
            all_sound =
                all_sound &&
                fail_publicly(
                    step->err, FAULT_BAD_VALUE,
                    "the response of %s holds no valid ciphertexts; have that lender respond again",
                    arrival->lender->name);
        else if (!mixed) {
            inquiries_keep_response(step->db, &step->inquiry.id, arrival->lender->name,
                                    arrival->kept);
            arrival->stored = true;
        }
    for (struct arrival *arrival = arrivals; arrival < arrivals + count; arrival++)
        if (arrival->stored)
            tally_response(step, arrival->lender->name, times);
    if (!all_sound)
        step_checkpoint(step);
    return all_sound;
}

/* A copy of the roster that covers only those who have answered. With `excusing`, it also covers
 * those whom the original does not. */
static struct roster those_who_answered(struct step *step, const struct roster *roster,
                                        bool excusing)
{
    struct roster answered = roster_copy(step->arena, roster);
    answered.covered = 0;
    for (struct roster_entry *entry = answered.entries; entry < answered.entries + answered.total;
         entry++) {
        entry->covered = (excusing && !entry->covered) ||
                         inquiries_find_response(step->db, &step->inquiry.id, entry->name, NULL, 0);
        answered.covered += entry->covered;
    }
    return answered;
}

bool collect_require_all(struct step *step, const struct roster *roster, const char *remedy)
{
    struct roster answered = those_who_answered(step, roster, true);
    if (answered.covered == answered.total)
        return true;
    TRY(step_checkpoint(step));
    if (step->inquiry.stray_types & TYPE_BIT(inquiry_type(&step->inquiry, FRAME_RESPONSE)) &&
        !step->inquiry.stray)
        return fail_publicly(
            step->err, FAULT_FOREIGN_INQUIRY,
            "a response belongs to another inquiry, and this one has none from %s; "
            "use this inquiry's own frames",
            roster_missing(&answered).text);
    return fail_publicly(step->err, FAULT_SILENT_LENDERS, "no response yet from %s; %s",
                         roster_missing(&answered).text, remedy);
}

static bool resume_and_collect(struct step *step, struct opened *opened,
                               const struct arrival_times *times)
{
    /* Another inquiry's late response is what these steps are for. */
    step->inquiry.stray_types = 0;
    TRY(step_restore(step, FRAME_CHALLENGE));
    if (!inquiry_has(&step->inquiry, FRAME_CHALLENGE) &&
        inquiries_ever_opened(step->db, &step->inquiry.id))
        return fail_publicly_for(step->err, FAULT_EXPIRED);
    return exchanger_resume(step, opened) && collect_responses(step, opened, times);
}

static bool collect_all(struct step *step, const struct arrival_times *times)
{
    WIPED(struct locked_consent, consent);
    struct opened opened;
    struct roster roster;
    TRY(resume_and_collect(step, &opened, times));
    if (step_done(step, FRAME_BUNDLE))
        return true;
    if (step->inquiry.live)
        return roster_full(step, &opened, &roster) &&
               collect_require_all(
                   step, &roster,
                   "try again, or go on without them with octo-noise mix --min-coverage");
    if (inquiries_find_consent(step->db, &step->inquiry.id, &consent))
        return roster_cited(step, &opened, &consent.roster, &roster) &&
               collect_require_all(step, &roster,
                                   "the borrower's consent includes those lenders, so the inquiry "
                                   "must wait for them");
    return roster_latest(step, &opened, &roster) &&
           collect_require_all(step, &roster,
                               "try again, or go on without them with octo-noise close");
}

static bool collect(struct step *step)
{
    const struct collect_options *options = step->options;
    struct opened opened;
    return options->partial ? resume_and_collect(step, &opened, &options->times)
                            : collect_all(step, &options->times);
}

bool collect_enough(struct step *step, const struct opened *opened, const struct roster *roster,
                    struct roster *answered)
{
    *answered = those_who_answered(step, roster, false);
    const struct closing_options *options = step->options;
    uint64_t earliest = opened->challenge.opened + options->after * SECOND;
    bool enough = answered->covered && roster_reaches(answered, options->min_coverage);
    if (answered->covered == answered->total ||
        (enough && (!options->after || step->now >= earliest)))
        return true;
    TRY(step_checkpoint(step));
    WRITER(remedy);
    if (enough)
        write_format(&remedy,
                     "try again in %" PRIu64 " s, when the inquiry may be closed without them",
                     (earliest - step->now) / SECOND + 1);
    else
        write_format(&remedy, "try again later%s",
                     answered->covered
                         ? ", or go on without them with a lower --min-coverage"
                         : "; an inquiry cannot be closed until at least one lender has responded");
    return fail_publicly(step->err, FAULT_SILENT_LENDERS,
                         "%zu of %zu lenders have answered, with no response yet from %s; %s",
                         answered->covered, answered->total, roster_missing(answered).text,
                         writer_text(&remedy));
}

static bool close_inquiry(struct step *step)
{
    struct opened opened;
    struct roster roster;
    if (step_done(step, FRAME_TABLE) && !step_done(step, FRAME_CLOSURE))
        return collect_all(step, NULL);
    TRY(resume_and_collect(step, &opened, NULL) && roster_full(step, &opened, &roster));
    if (step_repeat(step, FRAME_CLOSURE, NULL))
        return true;
    struct roster answered;
    TRY(collect_enough(step, &opened, &roster, &answered));
    if (answered.covered == answered.total)
        return true;

    struct closure_message closure = {opened.ctx, roster_encode(step->arena, &answered)};
    step_write(step, exchanger_signs(step), MESSAGE(closure, &closure));
    inquiries_end_waits(step->db, &step->inquiry.id);
    step_remember(step, FRAME_CLOSURE, 0, &opened.ctx, opened.challenge.expires);
    return true;
}

const struct step_kind step_collect = {ROLE_EXCHANGER, FRAME_BUNDLE, collect, collect};
const struct step_kind step_close = {ROLE_EXCHANGER, FRAME_CLOSURE, close_inquiry};
