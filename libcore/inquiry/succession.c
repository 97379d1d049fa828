/* Releasing the holds that others may have missed, and noticing that a home has lost some. */
#include "inquiry/succession.h"

#include <inttypes.h>

#include "base/warning.h"
#include "store/book.h"
#include "store/holds.h"

/* Leaves `*succession` zero if the reply has none for this certificate. */
static bool find_succession(const struct home *home, const struct inquiry *reply,
                            const struct digest *certificate, struct succession_message *succession,
                            struct error *err)
{
    FOR_EACH_FRAME (frame, reply, FRAME_SUCCESSION) {
        TRY(consortium_read(&home->consortium, frame, MESSAGE(succession, succession), err));
        if (digest_equal(&succession->certificate, certificate))
            return true;
    }
    *succession = (struct succession_message){0};
    return true;
}

/* Whether the member may have had both roles under keys that this home did not know: it is a backup
 * from before that, or a new home under an old name. */
static bool may_have_lost_holds(struct db *db, const struct succession_message *succession,
                                const struct certificate_message *certificate, uint64_t restored)
{
    if (certificate->roles == ROLE_MEMBER && certificate->issued <= restored)
        return true;
    if (digest_is_zero(&succession->certificate))
        return restored != 0;
    return succession->roles == ROLE_MEMBER && membership_newer_than(db, &succession->previous) < 0;
}

bool succession_accept(struct home *home, const struct inquiry *reply, const struct frame *frame,
                       const struct certificate_message *certificate,
                       struct succession_report *report, struct error *err)
{
    struct db *db = &home->db;
    struct succession_message succession;
    *report = (struct succession_report){0};
    TRY(find_succession(home, reply, frame_hash(frame), &succession, err));
    if (membership_newer_than(db, frame_hash(frame)) >= 0)
        return true;

    /* While it was revoked, another bank could lend without seeing these. */
    if (succession.revoked || membership_newer_than(db, &succession.previous) != 0)
        report->released = holds_release_all(db, clock_now());

    struct book_facts facts = book_facts(db);
    if (!facts.lost_holds && may_have_lost_holds(db, &succession, certificate, facts.restored)) {
        facts.lost_holds = true;
        /* A home that was no lender has yet to make the import that corrects a slow clock. */
        facts.behind |= !facts.as_of;
        facts.booted = facts.restored ? facts.booted : clock_booted();
        facts.restored = facts.restored ? facts.restored : clock_now();
        book_keep_facts(db, &facts);
        report->silenced = book_is_behind(&facts) && (certificate->roles & ROLE_LENDER);
    }
    return true;
}

void succession_warn(const struct succession_report *report)
{
    if (report->released)
        warn_user("the reply does not show that the membership was unbroken, so other lenders may "
                  "have missed this one's holds; open holds that were released: %" PRIu64
                  ". Their borrowers must apply again",
                  report->released);
    if (report->silenced)
        warn_user("this member may have paid loans whose holds this home lacks, so it answers no "
                  "live inquiry until it imports a whole ledger whose --as-of is later than its "
                  "restore, or else now, plus the booking delay");
}
