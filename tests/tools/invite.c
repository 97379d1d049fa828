/* invite HOME LINK [FIELD=VALUE...]: an originator that signs whatever invitation it likes. Unless
 * told otherwise it asks about a private limit on her total, for the next quarter of an hour. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "inquiry/invitation.h"
#include "inquiry/roster.h"
#include "store/membership.h"

static bool set_field(struct invitation_message *terms, struct writer *limits, const char *setting)
{
    const struct {
        const char *name;
        uint64_t *number;
        char *text;
    } fields[] = {
        {"opened=", &terms->figures.opened},
        {"public=", &terms->figures.public_limits},
        {"private=", &terms->figures.private_limits},
        {"hold=", &terms->hold},
        {"instalment=", &terms->hold_instalment},
        {"coverage=", &terms->min_coverage},
        {"expires=", &terms->expires},
        {"purpose=", .text = terms->purpose},
        {"return=", .text = terms->return_url},
        {"limit="},
    };
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        if (strncmp(setting, fields[i].name, strlen(fields[i].name)) != 0)
            continue;
        const char *value = setting + strlen(fields[i].name);
        if (fields[i].text)
            snprintf(fields[i].text, MAX_PURPOSE_SIZE + 1, "%s", value);
        else if (fields[i].number)
            *fields[i].number = strtoull(value, NULL, 10);
        else
            write_uint(limits, 8, strtoull(value, NULL, 10));
        return true;
    }
    return false;
}

static bool invite(char **arguments, struct error *err)
{
    HOME(home);
    WRITER(limits);
    WRITER(out);
    struct membership membership;
    struct link link;
    TRY(home_open(&home, arguments[0], ROLE_MEMBER, err) && home_connect(&home, err) &&
        membership_load(&home, &home.arena, &membership, err) &&
        link_parse(&link, arguments[1], err));
    struct invitation_message terms = {
        *frame_hash(&membership.certificate), .token_hash = token_hash(&link.token),
        .expires = clock_now() + 15 * MINUTE, .figures.private_limits = FIGURE_BIT(FIGURE_SUM),
        .min_coverage = FULL_COVERAGE};
    memcpy(terms.desk, link.desk, sizeof terms.desk);
    for (char **setting = arguments + 2; *setting; setting++)
        TRY(set_field(&terms, &limits, *setting));
    terms.limits = writer_span(&limits);
    write_bytes(&out, membership.certificate.bytes);
    message_write(&out, &(struct envelope){&home.consortium, .signer = membership.keys->identity},
                  MESSAGE(invitation, &terms));
    return fwrite(out.data, 1, out.size, stdout) == out.size;
}

int main(int argc, char **argv)
{
    struct error err = {.message = "usage: invite HOME LINK [FIELD=VALUE...]"};
    if (argc > 2 && memory_init() && invite(argv + 1, &err))
        return 0;
    fprintf(stderr, "invite: %s\n", err.message);
    return 1;
}
