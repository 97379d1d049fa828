/* Checking an applicant's card against the originator's own directory. */
#include <inttypes.h>

#include "base/secret.h"
#include "ledger/id.h"
#include "role/originator/steps.h"
#include "store/directory.h"
#include "store/membership.h"

static bool false_card(struct step *step, const char *flaw)
{
    return fail_publicly(
        step->err, FAULT_WRONG_PERSON,
        "the applicant's card is false, though the exchanger signed it: %s. Do not "
        "lend on it; ask the exchanger whether its home was restored, and if not, "
        "tell the other members",
        flaw);
}

/* Of an id's two stored forms, this has id_parse_stored() take the one that gives the card's tag.
 */
static void find_card(void *card_tag, const struct tag *tags, size_t count,
                      enum id_presence *presence)
{
    for (size_t i = 0; i < count; i++)
        presence[i] = mask_bytes_equal(&tags[i], card_tag, TAG_SIZE) ? ID_REGISTERED : ID_ABSENT;
}

bool originator_check_tag(struct step *step, const char *text, const struct tag *on_card,
                          const struct key *directory_key)
{
    struct tag claimed = *on_card, tag;
    struct stored_ids stored = {directory_key, find_card, &claimed, step->consortium->ids};
    struct id id;
    struct error ignored;
    if (!id_parse_stored(&id, span_of_text(text), &stored, &ignored))
        return false_card(step, "its id is not valid");
    id_tag(&tag, directory_key, &id);
    return mask_bytes_equal(&tag, &claimed, TAG_SIZE) ||
           false_card(step, "its tag is not that of its id");
}

/* Among the first `end` entries. With `may_be_later`, the card may name one after them. */
static bool check_serial(struct step *step, const struct own_inquiry *own, uint64_t end,
                         bool may_be_later)
{
    uint64_t listed = directory_serial_of(step->db, &own->tag, end);
    uint64_t absent = mask_equal(listed, UINT64_MAX);
    uint64_t agrees =
        mask_select(absent, mask_from_bit(may_be_later) & ~mask_less(own->serial, end),
                    mask_equal(listed, own->serial));
    DECLASSIFY(&agrees, sizeof agrees, "it holds for every card of an honest exchanger");
    return agrees || false_card(step, "the directory does not have her at its serial number");
}

bool originator_screen_card(struct step *step, const struct own_inquiry *own)
{
    struct membership membership;
    TRY(membership_load(step->home, step->arena, &membership, step->err));
    if (!(membership.keys->roles & ROLE_LENDER))
        return true;
    uint64_t slots = step->consortium->slots, held = directory_size(step->db), slot;
    uint64_t group = secret_divide(own->serial, slots, &slot);
    DECLASSIFY(&group, sizeof group, "every lender learns the group");
    return originator_check_tag(step, own->borrower, &own->tag, membership.directory_key) &&
           check_serial(step, own, group < held / slots ? (group + 1) * slots : held, true);
}

bool originator_check_card(struct step *step, const struct opened *opened,
                           const struct own_inquiry *own)
{
    struct membership membership;
    uint64_t end = opened->challenge.group * step->consortium->slots + opened->challenge.users;
    uint64_t held = directory_size(step->db);
    TRY(membership_load_as(step->home, step->arena, ROLE_LENDER, &membership, step->err));
    TRY(originator_check_tag(step, own->borrower, &own->tag, membership.directory_key));
    if (held < end)
        return fail_publicly(
            step->err, FAULT_NEEDS_SYNC,
            "the directory at %s is out of date, so the applicant's card cannot be "
            "checked; run octo-shell sync there, or give octo-book sync the output "
            "of octo-enroll list --since %" PRIu64 ", and run this again",
            membership.keys->name, held);
    return check_serial(step, own, end, false);
}
