/* Events: joining, new keys and roles, and changes of standing. Each takes several commands at two
 * parties, and anything else may happen between them. */
#include "inquiry/member_keys.h"
#include "role/exchanger/enroll_list.h"
#include "role/exchanger/enroll_member.h"
#include "role/exchanger/enroll_standing.h"
#include "role/lender/book.h"
#include "sim/world.h"

static struct error *const err = &command.err;
static struct home *const exchanger = &world.exchanger.home;

static struct span kept_output(void)
{
    return span_copy(&world.arena, writer_span(&command.out));
}

static bool call_for(const struct order *order)
{
    const char *name = order->bank->machine.name;
    switch (order->verb) {
    case ENROL:
        return enrol_member(exchanger, &(struct frame){order->request},
                            (struct admission){true, order->pending}, &command.out, err);
    case ACTIVATE:
        return enrol_activate(exchanger, name, err);
    case RETIRE:
        return enrol_retire(exchanger, name, err);
    default:
        return enrol_revoke(exchanger, name, err);
    }
}

static bool carry_out(struct order *order)
{
    static const char *const verbs[] = {"enrol", "activate", "retire", "revoke"};
    TRY(INSIST(&world.exchanger, call_for(order), 0, "%s %s%s", verbs[order->verb],
               order->bank->machine.name, order->pending ? " --pending" : ""));
    order->reply = kept_output();
    order->bank->must_accept |= order->verb == ENROL;
    return true;
}

static bool give_order(struct order order)
{
    TRY(world.order_count < MAX_ORDERS && carry_out(&order));
    world.orders[world.order_count++] = order;
    return true;
}

void exchanger_repeat_orders(size_t first)
{
    for (size_t i = first; i < world.order_count; i++)
        must(carry_out(&world.orders[i]), "repeat what the exchanger did after its backup");
}

static void note_standing(const struct bank *bank)
{
    if (!bank->revoked && !bank->pending)
        oracle_readmitted(bank_index(bank));
}

static void activate(struct bank *bank)
{
    if (!give_order((struct order){ACTIVATE, bank}))
        return;
    bank->pending = bank->retired = false;
    note_standing(bank);
    world.busiest = bank;
    seen[SEEN_ACTIVATION]++;
}

static const struct order *enrolment_of(struct span request)
{
    for (size_t i = 0; i < world.order_count; i++)
        if (span_equal_var(world.orders[i].request, request))
            return &world.orders[i];
    return NULL;
}

static const struct order *latest_enrolment(const struct bank *bank)
{
    for (size_t i = world.order_count; i-- > 0;)
        if (world.orders[i].bank == bank && world.orders[i].verb == ENROL)
            return &world.orders[i];
    return NULL;
}

static void accept_reply(const struct order *order)
{
    STREAM(reply);
    struct bank *bank = order->bank;
    bool latest = order == latest_enrolment(bank);
    must(stream_read_bytes(&reply, order->reply, err), "read a reply");
    bool done =
        INSIST(&bank->machine, join_as_member(&bank->machine.home, &reply, &command.out, err), 0,
               "accept %s reply", latest ? "the latest" : "an old");
    if (!latest)
        return;
    bank->must_accept = false;
    bank->must_rotate |= !done;
    bank->barred &= !done || bank->revoked;
    bank->must_sync = bank->must_import = true;
}

static void enrol(struct bank *bank)
{
    struct request_message request;
    struct order order = {ENROL, bank, bank->request};
    bank->request = (struct span){0};
    must(message_read(&(struct frame){order.request}, &exchanger->consortium,
                      MESSAGE(request, &request), err),
         "read a request");
    /* A restored home asks again for keys that have had their answer. It takes that, and rotates.
     */
    const struct order *earlier = enrolment_of(order.request);
    if (earlier) {
        accept_reply(earlier);
        bank->must_rotate = true;
        return;
    }
    order.pending = world.dossier_count && !is_on_rosters(bank) && !one_in(4);
    if (!give_order(order))
        return;
    seen[SEEN_PENDING] += order.pending;
    seen[SEEN_RETURN] += bank->revoked;
    seen[SEEN_JOINING] += world.dossier_count && !bank->enrolled_roles;
    seen[SEEN_SECOND_ROLE] += bank->enrolled_roles && request.roles & ~bank->enrolled_roles;
    bank->pending = order.pending || (bank->pending && !bank->revoked);
    bank->revoked = false;
    bank->enrolled_roles = (unsigned)request.roles;
    note_standing(bank);
}

void bank_make_keys(struct bank *bank)
{
    struct machine *machine = &bank->machine;
    bank->roles = bank->founding_roles;
    must(keygen_member(machine->path, &exchanger->consortium, machine->name, bank->roles,
                       &command.out, err),
         "make a member's keys");
    machine_reopen(machine);
    bank->request = span_copy(&world.arena, machine->home.keys[0]->request.bytes);
    trace_step(0, "%s: makes keys as %s", machine->name, role_description(bank->roles));
}

/* Duty: a lender that is owed money stays one, even if its backup is from before that. */
static void rotate(struct bank *bank, unsigned gained)
{
    struct machine *machine = &bank->machine;
    gained |= bank->roles & ROLE_LENDER;
    unsigned roles = home_newest_keys(&machine->home)->roles | gained;
    must(INSIST(machine, keygen_rotate(&machine->home, gained, &command.out, err), 0,
                "rotate, as %s", role_description(roles)),
         "make new keys");
    bank->request = kept_output();
    bank->roles |= roles;
    bank->must_rotate = false;
    machine_reopen(machine);
    seen[SEEN_ROTATION]++;
}

static void sync_directory(struct bank *bank)
{
    STREAM(directory);
    struct listing listing;
    must(INSIST(&world.exchanger,
                enrol_begin_listing(exchanger, 0, UINT64_MAX, &listing, err) &&
                    enrol_directory(exchanger, &listing, &command.out, err),
                0, "list") &&
             stream_read_bytes(&directory, writer_span(&command.out), err),
         "list the directory");
    bank->must_sync =
        !INSIST(&bank->machine, lender_sync(&bank->machine.home, &directory, err), 0, "sync");
}

bool bank_do_chore(struct bank *bank)
{
    bool lends = home_has_role(bank, ROLE_LENDER);
    if (bank->request.size)
        enrol(bank);
    else if (bank->must_accept)
        accept_reply(latest_enrolment(bank));
    else if (bank->must_rotate)
        rotate(bank, one_in(2) ? bank->roles : 0);
    else if (bank->must_sync && lends)
        sync_directory(bank);
    else if (bank->must_import && lends)
        bank->must_import = !bank_import_afresh(bank, false) && err->fault != FAULT_HOME &&
                            !bank_import_afresh(bank, true);
    else
        return false;
    return true;
}

/* A revoked bank takes its time over coming back. */
void event_chore(void)
{
    struct bank *bank = any_bank();
    if (!bank_do_chore(bank) && bank->revoked && one_in(4))
        rotate(bank, 0);
}

void event_join(void)
{
    struct bank *bank = any_bank();
    if (!has_home(bank))
        bank_make_keys(bank);
    else if (!home_has_role(bank, ROLE_LENDER) || !home_has_role(bank, ROLE_ORIGINATOR))
        rotate(bank, ROLE_MEMBER);
}

void event_rotate(void)
{
    struct bank *bank = any_bank();
    if (has_home(bank))
        rotate(bank, 0);
}

void event_accept_old_reply(void)
{
    const struct order *order = &world.orders[any_below(world.order_count)];
    if (order->verb == ENROL)
        accept_reply(order);
}

void event_activate(void)
{
    struct bank *bank = any_bank();
    if ((bank->pending || bank->retired) && !bank->revoked)
        activate(bank);
}

void event_retire(void)
{
    struct bank *bank = any_bank();
    if (!bank->enrolled_roles || !give_order((struct order){RETIRE, bank}))
        return;
    bank->retired = true;
    seen[SEEN_RETIREMENT]++;
}

void event_revoke(void)
{
    struct bank *bank = any_bank();
    if (!bank->enrolled_roles || !give_order((struct order){REVOKE, bank}))
        return;
    bank->revoked = bank->barred = true;
    oracle_revoked(bank_index(bank));
    seen[SEEN_REVOCATION]++;
}
