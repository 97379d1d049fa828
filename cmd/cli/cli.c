/* Finding a command's home, and keeping its exit status. */
#include "cli/cli.h"

#include <stdlib.h>

bool cli_home_path(const struct call *call, const char **path, struct error *err)
{
    static char fallback[PATH_MAX];
    const char *own = getenv("OCTO_HOME"), *data = getenv("XDG_DATA_HOME"), *user = getenv("HOME");
    *path = call->home_path ? call->home_path : own && *own ? own : fallback;
    if (*path != fallback)
        return true;
    if (data && *data)
        return path_join(fallback, data, "octo", err);
    if (user && *user)
        return path_join(fallback, user, ".local/share/octo", err);
    return fail_privately(err, FAULT_HOME,
                          "no home is named, and HOME is not set; use -H DIR or set OCTO_HOME");
}

bool cli_find_home(const struct call *call, const char **path, struct error *err)
{
    return cli_home_path(call, path, err) && (home_exists(*path) || home_lacking(*path, err));
}

bool cli_open_home(const struct call *call, unsigned roles, struct home *home, struct error *err)
{
    const char *path;
    return cli_home_path(call, &path, err) && home_open(home, path, roles, err) &&
           home_connect(home, err);
}

void cli_raise_status(struct call *call, enum status status)
{
    if (status > call->status)
        call->status = status;
}
