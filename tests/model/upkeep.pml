/* Backups and restores, and changes to bank b's membership. */

/* Without what a restore overwrites. */
inline copy_home(to, from) {
    to.hold = from.hold;
    to.paid_at = from.paid_at;
    to.certificate = from.certificate;
    to.may_ask = from.may_ask;
    to.begun = from.begun;
    to.begun_before_restore = from.begun_before_restore;
    to.once_booked = from.once_booked;
    to.misfiled = from.misfiled;
    to.in_book = from.in_book;
    to.lost_holds = from.lost_holds
}

/* No inquiry that is already open takes a response from this bank any more. */
inline bar_from_open_inquiries() {
    for (i : 0 .. BANKS - 1) {
        member[i].barred = member[i].barred | (member[i].roster & BIT(b))
    }
    i = 0
}

inline back_up() {
    IN(RESTORING, b) && restores < RESTORES && !world[b].backed_up ->
    d_step {
        copy_home(backup[b], ME);
        world[b].backed_up = 1
    }
}

/* DUTY: octo-book restored runs before anything else. The clock may be slow then, by any amount. */
inline restore() {
    world[b].backed_up && restores < RESTORES ->
    select(i : (ON(RESTORE_FOLLOWS_CLOCK) -> now : 0) .. now);
    restores++;
    d_step {
        copy_home(ME, backup[b]);
        ME.hold = (ME.hold == OPEN && ON(RESTORE_RELEASES) -> ENDED : ME.hold);
        ME.begun_before_restore = ME.begun;
        ME.restored = 1;
        ME.restored_at = i;
        ME.shows_before = 0;
        ME.unimported = 1;
        member[b].before_restore = !HAS_KEYS;
        if
        :: restores == RESTORES -> copy_home(backup[b], no_home) /* nothing will read it */
        :: else
        fi;
        if
        :: ON(NO_ANSWER_FROM_BEFORE_RESTORE) -> bar_from_open_inquiries()
        :: else
        fi
    }
}

/* At worst it forgets every id. DUTY: each change of membership is repeated before it serves. */
inline restore_exchanger() {
    EXCHANGER_RESTORES && !exchanger_restored ->
    exchanger_restored = 1;
    select(earliest_consent : (ON(EXCHANGER_FOLLOWS_CLOCK) -> now + 1 : 0) .. now + 1);
    for (i : 0 .. BANKS - 1) {
        member[i].id_known = 0;
        member[i].barred = member[i].roster
    }
    i = 0
}

inline activate() {
    member[b].standing == PENDING -> member[b].standing = CURRENT
}

inline revoke() {
    IN(MOVING, b) && revocations < REVOCATIONS && member[b].standing == CURRENT ->
    d_step {
        revocations++;
        member[b].standing = REVOKED;
        world[b].revoked_while_owed = world[b].revoked_while_owed || world[b].lent;
        bar_from_open_inquiries()
    }
}

/* A plain rotation, gaining the second role, or enrolling again after a revocation. */
inline replace_keys() {
    IN(MOVING, b) && rekeyings < REKEYINGS ->
    rekeyings++;
    member[b].certificate++;
    member[b].was_revoked = member[b].standing == REVOKED;
    member[b].standing = (member[b].standing == PENDING -> PENDING : CURRENT);
    if
    :: skip
    :: !ME.may_ask -> ME.may_ask = 1
    fi;
    member[b].may_ask = ME.may_ask;
    member[b].before_restore = 0
}

/* The reply may lack its succession frame, as an older exchanger's does. A restored home may be
 * given its lost key files again, and an old reply. */
inline accept_certificate() {
    !HAS_KEYS ->
    either(follows, ME.certificate + 1 == member[b].certificate);
    ME.certificate = member[b].certificate;
    if
    :: ME.hold == OPEN && ON(BREAK_RELEASES) && (!follows || member[b].was_revoked) ->
        ME.hold = ENDED
    :: else
    fi;
    ME.may_ask = ME.may_ask || member[b].may_ask;
    ME.lost_holds = ME.lost_holds || (ON(LOST_ROLE_WAITS) && ME.restored && !follows) ||
                    (ON(REGAINED_ROLE_WAITS) && member[b].before_restore && member[b].may_ask)
}
