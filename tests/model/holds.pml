/* The life of holds, for SPIN: three banks, one borrower, and one application to each bank.
 *
 * The assertions are the three promises of octo-live(7). Each event is one command, and so one
 * transaction. A crash undoes a command or loses its output, so any event may be put off, repeated
 * or never happen. The operator keeps the manual's duties, marked DUTY, and does anything else.
 *
 * Left out: amounts, repayment, pruning, and that a response gives the largest figure since the
 * opening, which only counts more. A bank's later loans appear only as a way to date a ledger.
 *
 * The file `searches` sets the bounds, and `run` does the rest. */
#include "guards.pml"

#define BANKS 3
#define BIT(bank) (1 << (bank))
#define IN(set, bank) ((((set) >> (bank)) & 1) == 1)
#define ON(guard) (WITHOUT != guard)

/* Time goes in ticks from 0 to TICKS, and the booking delay is one tick. */
#define DELAY 1

/* A hold's states. Released, lapsed and reversed are all ENDED. */
#define NO_HOLD 0
#define OPEN 1
#define PAID 2
#define BOOKED 3
#define ENDED 4

/* An inquiry's stages. */
#define UNOPENED 0
#define OPENED 1
#define MATCHED 2
#define AUTHORIZED 3
#define ANSWERED 4

/* A member's standing. */
#define PENDING 0
#define CURRENT 1
#define REVOKED 2

/* All that a backup copies, and a restore puts back. */
typedef Home {
    unsigned hold : 3;
    unsigned paid_at : 3;
    unsigned restored_at : 3;
    unsigned shows_before : 3; /* the book has every loan that was paid before this */
    unsigned certificate : 2;
    bit may_ask;
    bit begun;
    bit begun_before_restore;
    bit once_booked;
    bit misfiled;
    bit in_book; /* her balance includes the loan */
    bit restored;
    bit unimported;
    bit lost_holds
}

/* What the exchanger has on a member, and what has happened to that member's inquiry. */
typedef Member {
    unsigned standing : 2;
    unsigned certificate : 2;
    unsigned stage : 3;
    unsigned roster : 3;
    unsigned answered : 3;
    unsigned keyed : 3;  /* lenders that had the roster's keys at the opening */
    unsigned barred : 3; /* lenders that were revoked or restored after it */
    unsigned consent_date : 3;
    bit id_known;
    bit may_ask;
    bit before_restore; /* the certificate is older than its member's restore */
    bit was_revoked /* the certificate before this one */
}

/* The truth, which no party reads. */
typedef World {
    unsigned paid_at : 3;
    unsigned counted : 3; /* the banks whose loans or holds its inquiry counted */
    bit pay_succeeded;
    bit lent;
    bit told_lapsed;
    bit seen_misspelt;
    bit revoked_while_owed;
    bit backed_up
}

Home home[BANKS], backup[BANKS], no_home;
Member member[BANKS];
World world[BANKS];
byte now, restores, rekeyings, revocations;
byte earliest_consent; /* that the exchanger takes, after its restore */
bit exchanger_restored;

#define ME home[b]
#define COUNTS (ME.hold == OPEN || ME.hold == PAID || ME.in_book)
#define SILENT (ME.unimported || (ME.lost_holds && ME.restored_at >= ME.shows_before))
#define HAS_KEYS (ME.certificate == member[b].certificate)
#define TAKES_PART (member[b].standing == CURRENT && HAS_KEYS)
#define ON_ROSTER(bank) (member[bank].standing == CURRENT -> BIT(bank) : 0)
#define ROSTER (ON_ROSTER(0) | ON_ROSTER(1) | ON_ROSTER(2))
#define KEYED(bank) (home[bank].certificate == member[bank].certificate -> BIT(bank) : 0)

/* The promises. -DONLY=NAME_id checks just that one. */
#define never_counted_zero_times_id 1
#define never_paid_twice_id 2
#define never_paid_once_lapsed_id 3
#define one_counted_the_other_id 4
#define two_loans_are_never_paid_id 5 /* false, unless the model can do nothing */
#ifdef ONLY
#define PROMISE(name, holds) name = name##_id != ONLY || (holds); assert(name)
#else
#define PROMISE(name, holds) name = name##_id == two_loans_are_never_paid_id || (holds); assert(name)
#endif

inline check_counted() {
    PROMISE(never_counted_zero_times, !world[b].lent || !TAKES_PART || SILENT || COUNTS)
}

inline check_payment() {
    PROMISE(never_paid_twice, !world[b].pay_succeeded);
    PROMISE(never_paid_once_lapsed, !world[b].told_lapsed);
    for (i : 0 .. BANKS - 1) {
        /* DUTY: retire a lender that is owed money, and do not revoke it. */
        PROMISE(one_counted_the_other, i == b || !world[i].lent || world[i].revoked_while_owed ||
                                       IN(world[b].counted, i) || IN(world[i].counted, b));
        PROMISE(two_loans_are_never_paid, i == b || !world[i].lent)
    }
}

#include "inquiry.pml"
#include "ledger.pml"
#include "upkeep.pml"

proctype bank(byte b)
{
    /* These last for one event. */
    byte i, shows;
    bit never_counted_zero_times, never_paid_twice, never_paid_once_lapsed, one_counted_the_other;
    bit two_loans_are_never_paid;
    bit has_loan, column, misspelt, dated, whole, replaced, changed, follows;
end:
    do
    :: atomic {
        if
        :: open_inquiry()
        :: match()
        :: authorize()
        :: respond(0)
        :: respond(1)
        :: respond(2)
        :: pay()
        :: end_hold()
        :: import_ledger()
        :: back_up()
        :: restore()
        :: activate()
        :: revoke()
        :: replace_keys()
        :: accept_certificate()
        fi;
        check_counted();
        d_step {
            i = 0; shows = 0;
            never_counted_zero_times = 0; never_paid_twice = 0; never_paid_once_lapsed = 0;
            one_counted_the_other = 0; two_loans_are_never_paid = 0;
            has_loan = 0; column = 0; misspelt = 0; dated = 0; whole = 0; replaced = 0;
            changed = 0; follows = 0
        }
    }
    od
}

init
{
    byte i;
    atomic {
        for (i : 0 .. BANKS - 1) {
            member[i].standing = (IN(JOINING, i) -> PENDING : CURRENT);
            home[i].may_ask = !IN(LENDING_ONLY, i);
            member[i].may_ask = home[i].may_ask;
            run bank(i)
        }
        i = 0
    }
end:
    do
    :: atomic { now < TICKS -> now++ }
    :: atomic { restore_exchanger() }
    od
}
