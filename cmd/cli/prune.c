/* Pruning a member's or a borrower's home. */
#include "cli/prune.h"

#include "inquiry/prune.h"

static uint64_t keep;

const struct flag prune_flags[] = {
    {"keep", "TIME", "keep an inquiry for this long after it expires", flag_duration, &keep,
     .fallback = "90d", .most = UINT32_MAX},
    {0},
};

bool cli_prune(struct call *call, unsigned roles, struct error *err)
{
    HOME(home);
    return cli_open_home(call, roles, &home, err) && prune_home(&home, keep, err);
}
