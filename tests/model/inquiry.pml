/* The events of bank b's inquiry, from its opening to the payment. */

#define CONSENT_DATE (member[b].stage == UNOPENED -> now : member[b].consent_date)

/* The same application may be offered again, with a new query if the bank has forgotten it. */
inline open_inquiry() {
    IN(ASKING, b) && ME.may_ask && TAKES_PART && !(ON(ID_OPENS_ONCE) && member[b].id_known) &&
    (member[b].stage == UNOPENED || !ME.begun) &&
    !(ON(EXCHANGER_PAUSES) && CONSENT_DATE < earliest_consent) ->
    d_step {
        member[b].consent_date = (EXCHANGER_RESTORES -> CONSENT_DATE : 0);
        member[b].id_known = 1;
        member[b].stage = OPENED;
        member[b].roster = ROSTER;
        member[b].keyed = KEYED(0) | KEYED(1) | KEYED(2);
        member[b].answered = 0;
        member[b].barred = 0;
        world[b].counted = 0;
        ME.begun = 1
    }
}

/* A bank that was restored can run this again on the old stream. */
inline match() {
    member[b].stage >= OPENED && ME.begun && ME.hold == NO_HOLD &&
    !(ON(NO_HOLD_FROM_BEFORE_RESTORE) && ME.begun_before_restore) ->
    member[b].stage = (member[b].stage == OPENED -> MATCHED : member[b].stage);
    if
    :: ME.hold = OPEN
    :: !ON(HOLD_STORED_WITH_PROOF) /* a crash comes between the two */
    fi
}

inline authorize() {
    member[b].stage == MATCHED && !(ON(ROSTER_IS_WHOLE) && (ROSTER & ~member[b].roster) != 0) ->
    member[b].stage = AUTHORIZED
}

/* Bank b responds to the inquiry of bank a. DUTY: a result needs every lender. */
inline respond(a) {
    (member[a].stage == AUTHORIZED ||
     (!ON(RESPONSE_AFTER_AUTHORIZATION) && member[a].stage == OPENED)) &&
    IN(member[a].roster & ~member[a].answered & ~member[a].barred, b) &&
    (IN(member[a].keyed, b) || HAS_KEYS) && !SILENT ->
    if
    :: world[a].counted = world[a].counted | (a != b && COUNTS -> BIT(b) : 0)
    :: !ON(RESPONSE_STORES_LAPSE) && ME.hold == OPEN /* by a clock that is later set back */
    fi;
    member[a].answered = member[a].answered | BIT(b);
    if
    :: member[a].stage == AUTHORIZED &&
       (member[a].answered == member[a].roster || !ON(FULL_COVERAGE)) ->
        member[a].stage = ANSWERED;
        member[a].roster = 0;
        member[a].answered = 0;
        member[a].keyed = 0;
        member[a].barred = 0
    :: else
    fi
}

/* DUTY: money goes only after this succeeds, and a bank that has been revoked pays nothing until it
 * takes part again. */
inline pay() {
    TAKES_PART && (member[b].stage == ANSWERED || !ON(PAY_NEEDS_RESULT)) &&
    (ME.hold == OPEN || (ME.hold == PAID && !ON(PAY_NEEDS_OPEN_HOLD))) ->
    check_payment();
    world[b].pay_succeeded = 1;
    world[b].paid_at = now;
    if
    :: ME.hold = PAID; ME.paid_at = now
    :: !ON(PAY_COMMITS_FIRST) /* a crash loses what was not yet on disk */
    fi;
    if
    :: world[b].lent = 1
    :: IN(ENDING, b) /* the payout fails, or a crash hides that pay succeeded */
    fi
}

/* A clock can say anything, so an open hold may lapse at any time. That stands for a release too.
 * DUTY: reverse a payment only if the money did not go. */
inline end_hold() {
    IN(ENDING, b) &&
    (ME.hold == OPEN || ((ME.hold == PAID || ME.hold == BOOKED) && !world[b].lent)) ->
    if
    :: ME.hold == OPEN && !ON(REPORT_STORES_LAPSE) -> world[b].told_lapsed = 1
    :: ME.hold != OPEN && !ON(REVERSAL_IS_FINAL) -> ME.hold = OPEN
    :: else -> ME.hold = ENDED; ME.paid_at = 0
    fi
}
