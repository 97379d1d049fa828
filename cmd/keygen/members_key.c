/* octo-keygen members-key, adopt and drop. */
#include "keygen/members_key.h"

#include <inttypes.h>
#include <string.h>

#include "base/words.h"
#include "cli/input.h"
#include "cli/stderr.h"
#include "inquiry/shared_key.h"

static struct digest fingerprint;

static bool flag_fingerprint(const struct flag *flag, const char *text, struct error *err)
{
    size_t size;
    return (sodium_hex2bin(fingerprint.bytes, DIGEST_SIZE, text, strlen(text), " :", &size, NULL) ==
                0 &&
            size == DIGEST_SIZE) ||
           fail_privately(err, FAULT_USAGE,
                          "--%s takes all 64 hexadecimal digits that octo-keygen members-key "
                          "showed the key's maker",
                          flag->name);
}

const struct flag adopt_flags[] = {
    {"fingerprint", "HEX", "the file's fingerprint, which you got from its maker directly",
     flag_fingerprint, .required = true},
    {0},
};

bool run_members_key(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(file);
    uint64_t number;
    char hex[2 * DIGEST_SIZE + 1];
    TRY(cli_open_home(call, ROLE_LENDER, &home, err) &&
        members_key_make(&home, &file, &number, &fingerprint, err) &&
        output_drain(&call->output, &file, err) && output_flush(&call->output, err));
    stderr_say("members' key %" PRIu64
               ", which the exchanger must never get, has the fingerprint %s",
               number, sodium_bin2hex(hex, sizeof hex, fingerprint.bytes, DIGEST_SIZE));
    return true;
}

bool run_adopt(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(file);
    return input_read_with_home(call, ROLE_MEMBER, &home, &file, err) &&
           input_check_upstream(&file, err) && members_key_adopt(&home, &file, &fingerprint, err);
}

bool run_drop(struct call *call, struct error *err)
{
    HOME(home);
    const char *text = call->operands[0];
    uint64_t number;
    if (!take_number(&text, &number) || !words_ended(text))
        return fail_privately(err, FAULT_USAGE,
                              "give the key's number, which octo-book passes shows; not '%s'",
                              call->operands[0]);
    return cli_open_home(call, ROLE_MEMBER, &home, err) && members_key_drop(&home, number, err);
}
