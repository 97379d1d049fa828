/* Setting a world up, and clearing it away. */
#include <stdio.h>

#include "inquiry/derive.h"
#include "role/borrower/keygen.h"
#include "role/exchanger/enroll_kit.h"
#include "role/exchanger/enroll_users.h"
#include "sim/world.h"
#include "support/paillier_keys.h"

struct world world;
const char *const bank_names[BANKS] = {"acme", "birch", "cedar", "delta"};

static struct error *const err = &command.err;

/* With fixed ring-Pedersen parameters, since safe primes are slow to find. */
static bool make_exchanger(void)
{
    WRITER(key_file);
    struct consortium consortium;
    struct secrets_message secrets = {ROLE_EXCHANGER, {{1}}, {{2}}};
    const struct identity *identity = identity_derive(&world.arena, &secrets.seed);
    struct charter_message charter = {"simulated",
                                      .signing_key = identity->signing_key,
                                      .sealing_key = identity->sealing_key,
                                      .bits = 1024,
                                      .dimensions = 2,
                                      .sides = {2, 2},
                                      .replace = 1,
                                      .epsilon = 1000 * EPSILON_UNIT,
                                      .delta = DELTA_UNIT / 10,
                                      .repeats = 2,
                                      .currency = "JPY",
                                      .lifetime = world.lifetime / SECOND,
                                      .ring = fixed_ring_pedersen(&world.arena, 128),
                                      .ids = "exact"};
    TRY(charter_settle(&charter, err));
    message_write(&key_file, &(struct envelope){.signer = identity},
                  MESSAGE(ids_charter, &charter));
    TRY(consortium_load(&consortium,
                        &(struct frame){span_copy(&world.arena, writer_span(&key_file))}, err));
    message_write(&key_file, &(struct envelope){&consortium}, MESSAGE(secrets, &secrets));
    return home_create(world.exchanger.path, ROLE_EXCHANGER, writer_span(&key_file), err);
}

static const char *const borrowers[BORROWERS] = {"U0", "U1", "U2", "U3"};

static bool register_borrowers(struct home *exchanger)
{
    char path[PATH_MAX];
    struct key directory_key;
    struct register_report report;
    snprintf(path, sizeof path, "%s/users.csv", machines_folder);
    FILE *file = fopen(path, "w");
    TRY(file);
    fputs("id\n", file);
    for (size_t i = 0; i < BORROWERS; i++)
        fprintf(file, "%s\n", borrowers[i]);
    derive_directory_key(&directory_key, &exchanger->keys[0]->secrets.lasting);
    return fclose(file) == 0 &&
           register_users(&(struct registry){&exchanger->db, exchanger->path, &directory_key,
                                             exchanger->consortium.ids},
                          &(struct ledger_options){path, "id"}, &report, err) &&
           remove(path) == 0;
}

static bool make_wallet(struct home *exchanger, const struct machine *wallet)
{
    WRITER(kit);
    STREAM(in);
    return enrol_kit(exchanger, wallet->name, false, NULL, &kit, err) &&
           stream_read_bytes(&in, writer_span(&kit), err) &&
           join_as_borrower(wallet->path, &exchanger->consortium, &in, err);
}

/* The first bank has both roles from the start. The others may lack one, and the last joins later.
 */
static void found_bank(struct bank *bank)
{
    bool leading = bank_index(bank) == 0;
    machine_start(&bank->machine, bank_names[bank_index(bank)]);
    bank->founding_roles =
        leading ? ROLE_MEMBER
                : (unsigned)ANY_OF(ROLE_MEMBER, ROLE_MEMBER, ROLE_LENDER, ROLE_ORIGINATOR);
    if (bank_index(bank) == BANKS - 1)
        return;
    bank_make_keys(bank);
    while (bank_do_chore(bank))
        ;
    bank_back_up(bank);
}

void world_found(void)
{
    trace_start();
    oracle_start();
    world.lifetime = ANY_OF(HOUR, DAY, DAY);
    world.booking_delay = ANY_OF(2 * MINUTE, 10 * MINUTE, 10 * MINUTE, HOUR, DAY);
    world.keep = world.booking_delay + ANY_OF(HOUR, DAY, FOR_GOOD);
    world.dated_one_in = ANY_OF(1, 2, 2, 10);
    world.naming_one_in = ANY_OF(1, 2, 2, 10);
    world.misspelt_one_in = ANY_OF(3, 10, 100);
    world.busiest = &world.banks[any_below(BANKS)];
    commands_per_crash = ANY_OF(0, 200, 30);
    trace_step(0, "inquiries last %s, the booking delay is %s, and prune keeps %s",
               duration_text(world.lifetime).text, duration_text(world.booking_delay).text,
               duration_text(world.keep).text);

    machine_start(&world.exchanger, "exchanger");
    must(make_exchanger(), "found the consortium");
    machine_reopen(&world.exchanger);
    must(register_borrowers(&world.exchanger.home), "register the borrowers");
    for (size_t i = 0; i < BORROWERS; i++) {
        machine_start(&world.wallets[i], borrowers[i]);
        must(make_wallet(&world.exchanger.home, &world.wallets[i]), "make a wallet");
        machine_reopen(&world.wallets[i]);
    }
    for (size_t i = 0; i < BANKS; i++)
        found_bank(&world.banks[i]);
}

void world_end(void)
{
    machine_stop(&world.exchanger);
    for (size_t i = 0; i < BORROWERS; i++)
        machine_stop(&world.wallets[i]);
    for (size_t i = 0; i < BANKS; i++)
        machine_stop(&world.banks[i].machine);
    for (size_t i = 0; i < world.attempt_count; i++)
        stream_release(&world.attempts[i].stream);
    arena_release(&world.arena);
    world = (struct world){0};
}
