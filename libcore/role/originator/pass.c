/* Deciding whether an applicant gets a pass. */
#include "role/originator/pass.h"

#include "base/warning.h"
#include "ledger/id.h"
#include "store/members_keys.h"

static bool go_without(struct step *step, const struct members_keys *held)
{
    if (held->answering)
        return fail_privately(step->err, FAULT_USAGE,
                              "%s is on passes, so a live inquiry needs --id, with the id of the "
                              "person whose identity you have checked",
                              step->home->path);
    warn_user("without --id the borrower gets no pass, and cannot answer if any lender is on "
              "passes; run this again with --id");
    return true;
}

/* The exchanger wrote the card, its id too. So the tag comes from the id as the caller spelt it. */
bool originator_earn_pass(struct step *step, const struct id *checked, struct own_inquiry *own)
{
    if (!own->live || own->gives_pass)
        return true;
    struct members_keys held = members_keys_load(step->db, step->arena);
    if (!held.count)
        return true;
    if (!checked)
        return go_without(step, &held);
    TRY(originator_check_tag(step, checked->typed, &own->tag, &held.list->directory_key));
    own->gives_pass = true;
    return true;
}
