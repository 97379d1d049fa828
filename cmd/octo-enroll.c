/* octo-enroll: the exchanger's members, users and directory. */
#include <inttypes.h>
#include <string.h>

#include "cli/input.h"
#include "cli/ledger_options.h"
#include "cli/show/file_list.h"
#include "cli/stderr.h"
#include "enroll/show.h"
#include "enroll/usage.h"
#include "inquiry/derive.h"
#include "inquiry/refusal.h"
#include "role/exchanger/enroll_kit.h"
#include "role/exchanger/enroll_list.h"
#include "role/exchanger/enroll_member.h"
#include "role/exchanger/enroll_standing.h"
#include "role/exchanger/enroll_users.h"
#include "store/users.h"

static struct admission admission;
static const char *wallet;
static bool reissue, armoured, only_current, only_users, dry_run;
static unsigned role;
static uint64_t since, most = UINT64_MAX, first_kit = UINT64_MAX;

static bool run_member(struct call *call, struct error *err)
{
    HOME(home);
    STREAM(stream);
    TRY(input_read_with_home(call, ROLE_EXCHANGER, &home, &stream, err));
    struct inquiries all = inquiries_of(&stream.arena, &stream);
    struct inquiry requests = all.outside;
    TRY(inquiries_check_count(&all, err));
    if (!inquiry_has(&requests, FRAME_REQUEST))
        return input_check_upstream(&stream, err) && inquiry_lacks(&requests, FRAME_REQUEST, err);
    FOR_EACH_FRAME (request, &requests, FRAME_REQUEST) {
        WRITER(reply);
        db_forget_failure(&home.db);
        if (!enrol_member(&home, request, admission, &reply, err)) {
            stderr_say("%s", err->message);
            cli_raise_status(call, fault_status(err->fault));
            writer_release(&reply);
            refusal_write(&reply, &(struct envelope){&home.consortium},
                          (struct refuser){call->name, FRAME_CERTIFICATE}, err);
        }
        TRY(output_drain(&call->output, &reply, err));
    }
    input_relay_upstream(call, &stream);
    return true;
}

static bool run_members(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(text);
    struct member *members;
    TRY(cli_open_home(call, ROLE_EXCHANGER, &home, err));
    size_t count = members_list(&home.db, &home.arena, &members);
    for (size_t i = 0; i < count; i++)
        if (!only_current)
            show_member(&text, &members[i], call->json);
        else if (member_is_enrolled(&members[i]))
            write_format(&text, "%s\n", members[i].name);
    return db_check(&home.db, err) && output_drain(&call->output, &text, err);
}

static bool run_check(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_EXCHANGER, &home, err) &&
           enrol_check_member(&home, call->operands[0], role, err);
}

static bool run_request(struct call *call, struct error *err)
{
    HOME(home);
    struct member member;
    TRY(cli_open_home(call, ROLE_EXCHANGER, &home, err) &&
        enrol_find_member(&home, call->operands[0], &member, err));
    struct span request = members_request(&home.db, &home.arena, &member.certificate);
    struct span reply = members_reply(&home.db, &home.arena, &member.certificate);
    struct frame certificate;
    return db_take_frame(&home.db, &reply, &certificate, err) &&
           output_write(&call->output, request, err) &&
           output_write(&call->output, certificate.bytes, err);
}

static bool run_activate(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_EXCHANGER, &home, err) &&
           enrol_activate(&home, call->operands[0], err);
}

static bool run_retire(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_EXCHANGER, &home, err) &&
           enrol_retire(&home, call->operands[0], err);
}

static bool run_revoke(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_EXCHANGER, &home, err) &&
           enrol_revoke(&home, call->operands[0], err);
}

static bool run_users(struct call *call, struct error *err)
{
    HOME(home);
    WIPED(struct key, directory_key);
    struct register_report result;
    TRY(ledger_options_finish(call, dry_run, err) &&
        cli_open_home(call, ROLE_EXCHANGER, &home, err));
    derive_directory_key(&directory_key, &home.keys[0]->secrets.lasting);
    TRY(register_users(
        &(struct registry){&home.db, home.path, &directory_key, home.consortium.ids, dry_run},
        &ledger_options, &result, err));
    struct summary summary = summary_start(call);
    summary_flag(&summary, "dry_run", dry_run);
    summarise_ledger(&summary, &result.file);
    summary_number(&summary, "added", result.added);
    summary_number(&summary, "known", result.known);
    summary_rare(&summary, "repeated", result.repeated);
    summary_number(&summary, "users", result.users);
    return summary_finish(&summary, err);
}

static bool check_form(const struct call *call, struct error *err)
{
    return !wallet || !(armoured || call->output.armoured) ||
           fail_privately(err, FAULT_USAGE, "a link is text already; give --wallet or --armour");
}

static bool run_kit(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(kit);
    return check_form(call, err) && cli_open_home(call, ROLE_EXCHANGER, &home, err) &&
           enrol_kit(&home, call->operands[0], reissue, wallet, &kit, err) &&
           output_drain(&call->output, &kit, err);
}

static bool run_kits(struct call *call, struct error *err)
{
    HOME(home);
    call->output.armoured = armoured;
    struct outbox outbox = file_list_outbox(call, call->operands[0]);
    outbox.text = wallet != NULL;
    return check_form(call, err) && cli_open_home(call, ROLE_EXCHANGER, &home, err) &&
           enrol_kits(&home, first_kit == UINT64_MAX ? NULL : &first_kit, wallet, &outbox, err);
}

static bool run_list(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(frame);
    struct listing listing;
    TRY(cli_open_home(call, ROLE_EXCHANGER, &home, err) &&
        enrol_begin_listing(&home, since, most, &listing, err));
    do
        TRY(enrol_directory(&home, &listing, &frame, err) &&
            output_drain(&call->output, &frame, err));
    while (listing.next < listing.end);
    return true;
}

static bool run_status(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(text);
    struct exchanger_status status;
    TRY(cli_open_home(call, ROLE_EXCHANGER, &home, err));
    if (only_users) {
        write_format(&text, "%" PRIu64 "\n", users_count(&home.db));
        return db_check(&home.db, err) && output_drain(&call->output, &text, err);
    }
    TRY(exchanger_read_status(&home, &status, err));
    show_exchanger_status(&text, &home.consortium, &status, call->json);
    return output_drain(&call->output, &text, err);
}

static bool run_prune(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_EXCHANGER, &home, err) && exchanger_prune(&home, err);
}

static bool run_restored(struct call *call, struct error *err)
{
    HOME(home);
    return cli_open_home(call, ROLE_EXCHANGER, &home, err) && exchanger_restored(&home, err);
}

static const struct flag member_flags[] = {
    {"replace", NULL, "replace the keys of an existing member that has this name", flag_switch,
     &admission.replace},
    {"pending", NULL, "keep the member out of inquiries until it is activated", flag_switch,
     &admission.pending},
    {0},
};

static bool flag_role(const struct flag *flag, const char *text, struct error *err)
{
    role = strcmp(text, "lender") == 0       ? ROLE_LENDER
           : strcmp(text, "originator") == 0 ? ROLE_ORIGINATOR
                                             : 0;
    return role || fail_privately(err, FAULT_USAGE, "--%s takes lender or originator, not '%s'",
                                  flag->name, text);
}

static const struct flag members_flags[] = {
    {"current", NULL, "print only the names of those that are not revoked", flag_switch,
     &only_current},
    {0},
};

static const struct flag check_flags[] = {
    {"role", "ROLE", "lender or originator", flag_role, .required = true},
    {0},
};

static const struct flag status_flags[] = {
    {"serial", NULL, "print only how many entries the directory has", flag_switch, &only_users},
    {0},
};

static const struct flag users_flags[] = {
    {"dry-run", NULL, "report, list the rows passed over, and register nobody", flag_switch,
     &dry_run, 'n'},
    {0},
};

static const struct flag wallet_flags[] = {
    {"wallet", "ADDRESS", "write a kit as a link to the web wallet at this address", flag_text,
     &wallet, .lifts = WRITES_FRAMES},
    {0},
};

static const struct flag kit_flags[] = {
    {"reissue", NULL, "give her a new secret, so that her earlier kits stop working", flag_switch,
     &reissue},
    {0},
};

static const struct flag kits_flags[] = {
    {"since", "SERIAL", "begin at this serial, even if those kits were written before", flag_count,
     &first_kit, .most = INT64_MAX},
    {"armour", NULL, "write frames as text (ASCII armour), which survives mail", flag_switch,
     &armoured, 'a'},
    {0},
};

static const struct flag list_flags[] = {
    {"since", "SERIAL", "begin at this serial: how many entries the lender holds", flag_count,
     &since, .fallback = "0"},
    {"count", "N", "write at most N entries", flag_count, &most, .least = 1},
    {0},
};

static const struct command commands[] = {
    {"member", "check a request to join, and write the certificate",
     "octo-enroll member -H ex < acme.request > acme.reply",
     USES_HOME | READS_FRAMES | WRITES_FRAMES, .flags = member_flags, .run = run_member},
    {"members", "list the members", "octo-enroll members -H ex",
     USES_HOME | WRITES_TEXT | PRINTS_JSON, .flags = members_flags, .run = run_members},
    {"check", "exit 0 only if NAME is a member that may call in this role",
     "octo-enroll check -H ex --role lender acme", USES_HOME, "NAME", 1, 1, check_flags,
     .run = run_check},
    {"request", "write a member's request and certificate, for an audit of its key",
     "octo-enroll request -H ex bank | octo-verify audit --charter charter.octo",
     USES_HOME | WRITES_FRAMES, "NAME", 1, 1, .run = run_request},
    {"activate", "let a pending or retired member take its full part in inquiries",
     "octo-enroll activate -H ex zenith", USES_HOME, "NAME", 1, 1, .run = run_activate},
    {"retire", "stop a member from asking, while its loans go on counting",
     "octo-enroll retire -H ex zenith", USES_HOME, "NAME", 1, 1, .run = run_retire},
    {"revoke", "end a membership, and drop the member's loans from every total",
     "octo-enroll revoke -H ex zenith", USES_HOME, "NAME", 1, 1, .run = run_revoke},
    {"users", "register the users in a CSV file or a workbook",
     "octo-enroll users -H ex users.csv --id-column id", USES_HOME | PRINTS_JSON, "[FILE]", 0, 1,
     users_flags, .shared_flags = ledger_flags, .run = run_users},
    {"kit", "write a user's secret kit",
     "octo-enroll kit -H ex A1001 | octo-keygen borrower -H alice",
     USES_HOME | WRITES_FRAMES | WRITES_SECRET, "ID", 1, 1, kit_flags, wallet_flags,
     .run = run_kit},
    {"kits", "write each new user's kit into DIR, and list the files",
     "octo-enroll kits -H ex kits > to-send.tsv", USES_HOME, "DIR", 1, 1, kits_flags, wallet_flags,
     .run = run_kits},
    {"list", "write the directory (the hashed list of users), for lenders to sync",
     "octo-enroll list -H ex | octo-book sync -H acme", USES_HOME | WRITES_FRAMES,
     .flags = list_flags, .run = run_list},
    {"status", "show the open inquiries and the noise pools", "octo-enroll status -H ex",
     USES_HOME | WRITES_TEXT | PRINTS_JSON, .flags = status_flags, .run = run_status},
    {"usage", "report each member's inquiries and response times, for sharing costs",
     "octo-enroll usage -H ex --from 2026-12-01 --to 2026-12-31 --csv",
     USES_HOME | WRITES_TEXT | PRINTS_JSON, .flags = usage_flags, .run = run_usage},
    {"prune", "delete expired inquiries, keeping only their ids", "octo-enroll prune -H ex",
     USES_HOME, .run = run_prune},
    {"restored", "after restoring a backup: end the open inquiries, and discard all noise",
     "octo-enroll restored -H ex", USES_HOME, .run = run_restored},
    {0},
};

int main(int argc, char **argv)
{
    static const struct tool tool = {"octo-enroll", "keep the exchanger's members and users",
                                     commands};
    return cli_main(&tool, argc, argv);
}
