/* octo-book pay, release, reverse and holds. */
#include "role/lender/holds.h"
#include "base/text.h"
#include "book/verbs.h"
#include "cli/show/json.h"
#include "cli/stderr.h"

static const char *reason;

static bool change_hold(struct call *call,
                        bool (*change)(struct home *, const char *, struct error *),
                        struct error *err)
{
    HOME(home);
    const char *digits;
    if (!flag_inquiry(&(struct flag){"", .target = &digits}, call->operands[0], err))
        return fail_privately(
            err, FAULT_USAGE,
            "INQUIRY is an id or its first digits, in lower case, as octo-book holds shows");
    return cli_open_home(call, ROLE_LENDER, &home, err) && change(&home, digits, err);
}

bool run_pay(struct call *call, struct error *err)
{
    return change_hold(call, lender_pay, err);
}

bool run_release(struct call *call, struct error *err)
{
    return change_hold(call, lender_release, err);
}

static bool reverse(struct home *home, const char *digits, struct error *err)
{
    return lender_reverse(home, digits, reason, err);
}

bool run_reverse(struct call *call, struct error *err)
{
    return change_hold(call, reverse, err);
}

static const char *reason_of(struct home *home, const struct hold *hold)
{
    WRITER(text);
    write_bytes(&text, holds_reason(&home->db, &home->arena, &hold->inquiry));
    return arena_copy(&home->arena, SPAN(writer_text(&text), text.size + 1));
}

static void hold_as_json(struct writer *out, struct home *home, const struct hold *hold)
{
    json_open(out, NULL, '{');
    json_hex(out, "inquiry", SPAN_OF(hold->inquiry));
    json_text(out, "borrower", hold->borrower);
    json_text(out, "amount", money(home, hold->amount).text);
    json_text(out, "instalment", money(home, hold->instalment).text);
    json_text(out, "state", hold_state_name(hold->state));
    json_bool(out, "payable", hold->state == HOLD_OPEN && hold->decided && hold->counted);
    json_text(out, "placed", clock_format(hold->placed).text);
    if (hold->state == HOLD_OPEN)
        json_text(out, "lapses", clock_format(hold->lapses).text);
    if (hold->paid)
        json_text(out, "paid", clock_format(hold->paid).text);
    if (hold->ended != INT64_MAX)
        json_text(out, "ended", clock_format(hold->ended).text);
    if (!hold->instalment_known)
        json_bool(out, "instalment_unknown", true);
    if (hold->state == HOLD_REVERSED)
        json_text(out, "reason", reason_of(home, hold));
    json_end(out);
}

static void hold_as_text(struct writer *out, struct home *home, const struct hold *hold)
{
    uint64_t time = hold->state == HOLD_OPEN   ? hold->lapses
                    : hold->state == HOLD_PAID ? hold->paid
                                               : hold->ended;
    write_format(out, "%s\t", short_id(&hold->inquiry).text);
    write_escaped(out, span_of_text(hold->borrower));
    write_format(out, "\t%s\t%s\t%s\t%s %s", money(home, hold->amount).text,
                 money(home, hold->instalment).text, hold_state_name(hold->state),
                 hold->state == HOLD_OPEN ? "until" : "since", clock_format(time).text);
    if (hold->state == HOLD_REVERSED) {
        write_format(out, "\t");
        write_escaped(out, span_of_text(reason_of(home, hold)));
    }
    write_format(out, "\n");
}

bool run_holds(struct call *call, struct error *err)
{
    HOME(home);
    WRITER(line);
    struct hold *holds;
    size_t count;
    TRY(cli_open_home(call, ROLE_LENDER, &home, err) &&
        lender_list_holds(&home, &holds, &count, err));
    for (size_t i = 0; i < count; i++) {
        (call->json ? hold_as_json : hold_as_text)(&line, &home, &holds[i]);
        TRY(db_check(&home.db, err) && output_drain(&call->output, &line, err));
    }
    return true;
}

const struct flag reverse_flags[] = {
    {"reason", "TEXT", "why the money did not go; it is kept with the hold", flag_text, &reason},
    {0},
};
