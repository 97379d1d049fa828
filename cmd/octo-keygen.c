/* octo-keygen: keys and homes for all four roles. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/input.h"
#include "cli/stderr.h"
#include "inquiry/bus_notice.h"
#include "inquiry/charter.h"
#include "inquiry/charter_proof.h"
#include "inquiry/kit_link.h"
#include "inquiry/member_keys.h"
#include "keygen/members_key.h"
#include "role/borrower/keygen.h"
#include "role/exchanger/keygen.h"

static struct charter_message terms;
static const char *name, *currency, *link_path, *charter_path;
static bool insecure, also_lender, also_originator, require_proof;

/* charter_settle() checks the sides, and words the complaint. */
static bool flag_shape(const struct flag *flag, const char *text, struct error *err)
{
    (void)flag;
    (void)err;
    memset(terms.sides, 0, sizeof terms.sides);
    for (terms.dimensions = 0; terms.dimensions < MAX_DIMENSIONS && *text >= '1' && *text <= '9';) {
        char *end;
        terms.sides[terms.dimensions++] = strtoull(text, &end, 10);
        if (!*end)
            return true;
        text = *end == 'x' || *end == 'X' ? end + 1 : end;
    }
    terms.dimensions = 0;
    return true;
}

static bool flag_ids(const struct flag *flag, const char *text, struct error *err)
{
    struct id_rule rule;
    snprintf(terms.ids, sizeof terms.ids, "%s", text);
    return id_rule_parse(&rule, text) ||
           fail_privately(err, FAULT_USAGE,
                          "--%s takes plain, segments, exact, or phone: and a calling code, like "
                          "phone:254; not '%s'",
                          flag->name, text);
}

static bool check_name(struct error *err)
{
    return name_valid(name) || fail_privately(err, FAULT_USAGE, "--name takes %s", name_rule);
}

static bool run_exchanger(struct call *call, struct error *err)
{
    WRITER(charter);
    const char *path;
    TRY(check_name(err) && cli_home_path(call, &path, err));
    snprintf(terms.name, sizeof terms.name, "%s", name);
    if (strlen(currency) < sizeof terms.currency)
        memcpy(terms.currency, currency, strlen(currency));
    TRY(charter_settle(&terms, err));
    if (!insecure && terms.bits < 2048)
        return fail_privately(
            err, FAULT_USAGE,
            "1024-bit keys can be broken; use --bits 2048, or add --insecure for a test");
    if (!insecure && terms.replace > 1)
        return fail_privately(
            err, FAULT_USAGE,
            "with --replace 2 or more, a borrower who colludes with an originator can learn about "
            "the loans of other users in her group; use --replace 1, or add --insecure");
    return keygen_exchanger(path, &terms, &charter, err) &&
           output_drain(&call->output, &charter, err);
}

/* Whoever joins by hand should know what the exchanger has chosen. */
static bool read_charter(const struct call *call, struct stream *stream,
                         struct consortium *consortium, struct error *err)
{
    TRY(input_read(call, stream, err) && charter_find(stream, consortium, err));
    if ((consortium->charter.bits < 2048 || consortium->charter.replace > 1) &&
        isatty(STDERR_FILENO))
        stderr_say(
            "warning: this charter was made with --insecure; do not use it for real borrowers");
    return true;
}

static bool run_member(struct call *call, unsigned roles, struct error *err)
{
    STREAM(stream);
    WRITER(request);
    struct consortium consortium;
    const char *path;
    return check_name(err) && cli_home_path(call, &path, err) &&
           read_charter(call, &stream, &consortium, err) &&
           (!require_proof || charter_proof_require(&consortium, err)) &&
           keygen_member(path, &consortium, name, roles, &request, err) &&
           output_drain(&call->output, &request, err);
}

static bool run_lender(struct call *call, struct error *err)
{
    return run_member(call, ROLE_LENDER, err);
}

static bool run_originator(struct call *call, struct error *err)
{
    return run_member(call, also_lender ? ROLE_MEMBER : ROLE_ORIGINATOR, err);
}

static bool run_accept(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(reply);
    WRITER(certificate);
    TRY(input_read_with_home(call, ROLE_MEMBER, &home, &reply, err));
    const struct frame *notice = stream_first(&reply, FRAME_BUS_NOTICE);
    return join_as_member(&home, &reply, &certificate, err) &&
           (!notice || bus_notice_keep(&home, notice, err)) &&
           output_drain(&call->output, &certificate, err);
}

static bool adopt_proof(struct stream *stream, struct home *home, struct error *err)
{
    struct consortium copy;
    TRY(input_read_file(charter_path, stream, err));
    if (charter_find(stream, &copy, err) && charter_proof_adopt(&home->consortium, &copy, err))
        return true;
    error_prefix(err, "--charter %s", charter_path);
    return false;
}

static bool run_rotate(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(charter);
    WRITER(request);
    unsigned gained = (also_lender ? ROLE_LENDER : 0) | (also_originator ? ROLE_ORIGINATOR : 0);
    return cli_open_home(call, ROLE_MEMBER, &home, err) &&
           (!charter_path || adopt_proof(&charter, &home, err)) &&
           (!require_proof || charter_proof_require(&home.consortium, err)) &&
           keygen_rotate(&home, gained, &request, err) &&
           output_drain(&call->output, &request, err);
}

static bool read_kit_link(const struct consortium *consortium, struct stream *kit,
                          struct error *err)
{
    ARENA(arena);
    WRITER(frames);
    const char *text;
    return file_read_text(&arena, link_path, MAX_LINK_SIZE, &text, err) &&
           kit_link_parse(&frames, consortium, text, err) &&
           stream_read_bytes(kit, writer_span(&frames), err);
}

static bool run_borrower(struct call *call, struct error *err)
{
    STREAM(kit);
    struct consortium consortium;
    const char *path;
    return cli_home_path(call, &path, err) && read_charter(call, &kit, &consortium, err) &&
           (!link_path || read_kit_link(&consortium, &kit, err)) &&
           join_as_borrower(path, &consortium, &kit, err);
}

static const struct flag exchanger_flags[] = {
    {"name", "NAME", "the consortium's name", flag_text, &name, .required = true},
    {"shape", "SIDES", "a group's size, as a grid of 1 to 4 sides", flag_shape,
     .fallback = "100x100"},
    {"bits", "N", "the size of Paillier keys: 2048, 3072 or 1024", flag_count, &terms.bits,
     .fallback = "2048"},
    {"replace", "S", "the replace iteration; above 1 is for experiments only", flag_count,
     &terms.replace, .fallback = "1"},
    {"epsilon", "E", "the privacy of the noise; smaller is more private", flag_decimal,
     &terms.epsilon, .fallback = "0.7", .decimals = 6},
    {"delta", "D", "the chance that the noise gives less privacy than that", flag_decimal,
     &terms.delta, .fallback = "1e-4", .decimals = 18},
    {"repeats", "K", "inquiries allowed a year, per originator and borrower", flag_count,
     &terms.repeats, .fallback = "5"},
    {"currency", "CODE", "the currency of all amounts", flag_text, &currency, .fallback = "USD"},
    {"decimals", "N", "its decimals", flag_count, &terms.decimals, .fallback = "2"},
    {"lifetime", "TIME", "how long an inquiry stays open", flag_duration, &terms.lifetime,
     .fallback = "24h"},
    {"ids", "KIND", "which spellings are one id (permanent): plain, phone:CC, segments or exact",
     flag_ids},
    {"insecure", NULL, "allow --bits 1024, and --replace 2 or more", flag_switch, &insecure},
    {0},
};

static const struct flag member_flags[] = {
    {"name", "NAME", "the member's name", flag_text, &name, .required = true},
    {0},
};

static const struct flag originator_flags[] = {
    {"lender", NULL, "make this member a lender as well", flag_switch, &also_lender},
    {"require-proof", NULL, "refuse a charter that comes without its proof", flag_switch,
     &require_proof},
    {0},
};

static const struct flag rotate_flags[] = {
    {"originator", NULL, "make this member an originator as well", flag_switch, &also_originator},
    {"charter", "FILE", "the charter with its proof, if the home lacks that", flag_text,
     &charter_path},
    {0},
};

static const struct flag borrower_flags[] = {
    {"link-file", "FILE", "the file that holds her kit as a link; the input is then the charter",
     flag_text, &link_path},
    {0},
};

static const struct command commands[] = {
    {"exchanger", "found a consortium, and write its charter",
     "octo-keygen exchanger -H ex --name demo > charter.octo", USES_HOME | WRITES_FRAMES,
     .flags = exchanger_flags, .run = run_exchanger},
    {"lender", "make a lender's keys, and write its request to join",
     "octo-keygen lender -H acme --name acme < charter.octo > acme.request",
     USES_HOME | READS_FRAMES | WRITES_FRAMES, .flags = member_flags, .run = run_lender},
    {"originator", "make an originator's keys, and write its request to join",
     "octo-keygen originator -H bank --name bank < charter.octo > bank.request",
     USES_HOME | READS_FRAMES | WRITES_FRAMES, .flags = member_flags,
     .shared_flags = originator_flags, .run = run_originator},
    {"accept", "store the exchanger's reply, and write the member's certificate",
     "octo-enroll member -H ex bank.request | octo-keygen accept -H bank > bank.cert",
     USES_HOME | READS_FRAMES | WRITES_FRAMES, .run = run_accept},
    {"rotate", "make new keys for a member, and write the request to certify them",
     "octo-keygen rotate -H acme | octo-enroll member -H ex --replace | octo-keygen accept -H acme "
     "> acme.cert",
     USES_HOME | WRITES_FRAMES, .flags = originator_flags, .shared_flags = rotate_flags,
     .run = run_rotate},
    {"members-key", "write a new members' key, for passes, and show its fingerprint",
     "octo-keygen members-key -H acme -o members.key", USES_HOME | WRITES_FRAMES | WRITES_SECRET,
     .run = run_members_key},
    {"adopt", "store a members' key, so that this member can give passes",
     "octo-keygen adopt -H bank --fingerprint HEX members.key", USES_HOME | READS_FRAMES,
     .flags = adopt_flags, .run = run_adopt},
    {"drop", "erase a members' key that no lender answers under any more",
     "octo-keygen drop -H bank 1", USES_HOME, "NUMBER", 1, 1, .run = run_drop},
    {"borrower", "make a borrower's home from her kit",
     "octo-enroll kit -H ex A1001 | octo-keygen borrower -H alice", USES_HOME | READS_FRAMES,
     .flags = borrower_flags, .run = run_borrower},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-keygen", "make a party's keys and home", commands};
    return cli_main(&tool, argc, argv);
}
