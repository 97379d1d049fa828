/* Events: time passing, wrong clocks, crashes, pruning, backups and restores. */
#include "inquiry/prune.h"
#include "role/exchanger/enroll_status.h"
#include "role/lender/book.h"
#include "sim/world.h"

static struct error *const err = &command.err;

/* The exchanger's, or a bank's that has a home. */
static struct machine *any_server(void)
{
    struct bank *bank = any_bank();
    return has_home(bank) && !one_in(BANKS + 1) ? &bank->machine : &world.exchanger;
}

static uint64_t any_while(void)
{
    return 1 + any_below(one_in(6) ? ANY_OF(2 * world.lifetime, 5 * DAY)
                                   : ANY_OF(MINUTE, 2 * CLOCK_SLACK, 2 * world.booking_delay));
}

void let_time_pass(uint64_t time)
{
    trace_step(0, "%s pass", duration_text(time).text);
    true_time += time;
}

void event_wait(void)
{
    let_time_pass(any_while());
}

void event_upset_clock(void)
{
    struct machine *machine = one_in(8) ? &world.wallets[any_below(BORROWERS)] : any_server();
    bool slow = one_in(2);
    machine_set_clock(machine, (slow ? -1 : 1) * (int64_t)any_while());
    seen[slow ? SEEN_SLOW_CLOCK : SEEN_FAST_CLOCK]++;
}

/* Where a bank's clock was ahead, its operator may have to import with --redate. */
void event_correct_clock(void)
{
    struct bank *bank = any_bank();
    bank->must_import |= bank->machine.clock_error > 0;
    machine_set_clock(&bank->machine, 0);
    if (one_in(BANKS))
        machine_set_clock(&world.exchanger, 0);
    machine_set_clock(&world.wallets[any_below(BORROWERS)], 0);
}

void event_reboot(void)
{
    struct machine *machine = any_server();
    machine->booted = true_time;
    trace_step(0, "%s: crashes, and boots again", machine->name);
    machine_reopen(machine);
    seen[SEEN_REBOOT]++;
}

void event_prune(void)
{
    struct machine *machine = any_server();
    /* Duty: a bank's clock is right, or at least not fast, since that would shorten --keep. */
    if (machine != &world.exchanger && machine->clock_error > 0)
        return;
    seen[SEEN_PRUNING] +=
        RUN(machine,
            machine == &world.exchanger ? exchanger_prune(&machine->home, err)
                                        : prune_home(&machine->home, world.keep / SECOND, err),
            0, "prune") == DONE;
}

/* The oldest stays first, and the newest goes last. */
static void back_up(struct machine *machine, struct backups *backups)
{
    if (backups->count == MAX_BACKUPS) {
        backups->count--;
        backups->list[1 + any_below(MAX_BACKUPS - 2)] = backups->list[backups->count];
    }
    backups->list[backups->count++] =
        (struct backup){machine_back_up(machine, &world.arena), true_time, world.order_count,
                        home_newest_keys(&machine->home)->roles};
    trace_step(0, "%s: back up", machine->name);
}

void bank_back_up(struct bank *bank)
{
    back_up(&bank->machine, &bank->backups);
}

void event_back_up(void)
{
    struct bank *bank = any_bank();
    if (has_home(bank) && !one_in(BANKS + 1))
        bank_back_up(bank);
    else
        back_up(&world.exchanger, &world.exchanger_backups);
}

/* It may be a snapshot of the whole machine, whose clock then resumes from where it was. */
static const struct backup *put_back(struct machine *machine, const struct backups *backups)
{
    size_t some = any_below(backups->count);
    const struct backup *backup = &backups->list[ANY_OF(0, some, backups->count - 1)];
    trace_step(0, "%s: the backup of %s is put back", machine->name,
               moment_text(backup->made).text);
    if (one_in(3)) {
        machine_set_clock(machine, -(int64_t)(one_in(2) ? true_time - backup->made : any_while()));
        seen[SEEN_SLOW_RESTORE]++;
    }
    machine_put_back(machine, backup->files);
    return backup;
}

static bool say_restored(struct machine *machine)
{
    return INSIST(machine, lender_restored(&machine->home, err), 0, "restored");
}

/* The home no longer knows that these were paid, so someone may try to pay them again. */
static void forget_loans(const struct bank *bank, uint64_t since)
{
    for (struct dossier *loan = world.dossiers; loan < world.dossiers + world.dossier_count;
         loan++) {
        if (loan->deal->bank != bank_index(bank) || loan->deal->paid <= since)
            continue;
        /* Duty: a loan whose hold is lost is in the ledger under her right id. */
        if (loan->misspelt_until > true_time)
            loan->misspelt_until = true_time;
        if (one_in(2))
            bank_decide(loan);
    }
}

/* Duty: `restored` comes before all else, and a slow clock is then corrected at once. */
void event_restore_bank(void)
{
    struct bank *bank = any_bank();
    struct machine *machine = &bank->machine;
    if (!bank->backups.count)
        return;
    const struct backup *backup = put_back(machine, &bank->backups);
    bool done = say_restored(machine);
    if (!done || machine->clock_error < 0)
        machine_set_clock(machine, 0);
    must(done || say_restored(machine) || !home_has_role(bank, ROLE_LENDER) ||
             (bank_import_afresh(bank, true) && say_restored(machine)),
         "restore a bank");

    forget_loans(bank, backup->made);
    bank->must_accept = bank->enrolled_roles;
    bank->must_sync = bank->must_import = true;
    world.busiest = bank;
    seen[SEEN_MEMBER_RESTORE]++;
    seen[SEEN_ROLE_RESTORE] += backup->roles != bank->roles;
}

/* Duty: the same, and each change to the members since the backup is repeated before it serves. */
void event_restore_exchanger(void)
{
    struct machine *machine = &world.exchanger;
    if (!world.exchanger_backups.count)
        return;
    const struct backup *backup = put_back(machine, &world.exchanger_backups);
    must(INSIST(machine, exchanger_restored(&machine->home, err), 0, "restored"),
         "restore the exchanger");
    if (machine->clock_error < 0)
        machine_set_clock(machine, 0);
    exchanger_repeat_orders(backup->orders);
    seen[SEEN_EXCHANGER_RESTORE]++;
}
