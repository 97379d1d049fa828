/* octo-backup: a copy of any home, taken while it is in use. */
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/cli.h"
#include "store/backup.h"

static const char *authorized_keys;

static const char *usual_authorized_keys(struct writer *path)
{
    const char *account = getenv("HOME");
    if (!account || !*account)
        return NULL;
    write_format(path, "%s/.ssh/authorized_keys", account);
    return access(writer_text(path), F_OK) == 0 ? writer_text(path) : NULL;
}

static bool run_backup(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(usual);
    const char *path;
    umask(S_IRWXG | S_IRWXO);
    return cli_home_path(call, &path, err) && home_open(&home, path, ROLE_ANY, err) &&
           backup_home(&home, authorized_keys ? authorized_keys : usual_authorized_keys(&usual),
                       call->operands[0], err);
}

static const struct flag flags[] = {
    {"authorized-keys", "FILE", "sshd's list of keys, if it is not ~/.ssh/authorized_keys",
     flag_text, &authorized_keys},
    {0},
};

static const struct command commands[] = {
    {NULL, "copy a home to DIR, even while it is in use", "octo-backup -H acme acme.backup",
     USES_HOME, "DIR", 1, 1, flags, .run = run_backup},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-backup", "back up any party's home", commands};
    return cli_main(&tool, argc, argv);
}
