/* What the subcommands of octo-book share. */
#include "book/verbs.h"

struct amount_text money(const struct home *home, unsigned __int128 amount)
{
    return amount_format(amount, (unsigned)home->consortium.charter.decimals);
}

bool open_lender(const struct call *call, struct home *home, struct membership *membership,
                 struct error *err)
{
    return cli_open_home(call, ROLE_LENDER, home, err) &&
           membership_load_as(home, &home->arena, ROLE_LENDER, membership, err);
}
