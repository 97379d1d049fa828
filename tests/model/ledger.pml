/* Bank b imports a ledger of any age: whole or an update, dated or not, with the inquiry column or
 * without, and with her id spelt rightly or not. */

inline either(flag, allowed) {
    if
    :: flag = 0
    :: allowed -> flag = 1
    fi
}

/* The ledger is known to show the loans paid before the tick `shows`: by --as-of if it is dated, and
 * else by a later loan's row. DUTY: --as-of is no later than the export, and a loan is in every
 * ledger that is exported after the booking delay. */
inline choose_ledger() {
    select(shows : 0 .. (now > DELAY -> now - DELAY : 0));
    /* A choice that cannot matter is not made. */
    either(dated, ME.hold == PAID || ME.hold == BOOKED);
    either(has_loan, world[b].lent && world[b].paid_at >= shows);
    has_loan = has_loan || (world[b].lent && world[b].paid_at < shows);
    either(column, has_loan || ME.misfiled || world[b].seen_misspelt);
    /* DUTY: a wrong id comes with the inquiry, at least at first, and never at a restored bank. */
    either(misspelt, has_loan && !IN(RESTORING, b) && (column || world[b].seen_misspelt));
    /* DUTY: an update that lists her has all her loans. */
    either(whole, true);
    either(replaced, !whole);
    replaced = replaced || whole
}

#define NAMED (replaced && has_loan && column && !misspelt)
#define LATE_ENOUGH (ME.paid_at < shows + (ON(BOOKING_DELAY) || shows == 0 -> 0 : DELAY))

inline judge_hold() {
    if
    :: column && misspelt -> ME.misfiled = ON(MISFILED_ROW_KEEPS_HOLD)
    :: else -> ME.misfiled = ME.misfiled && ON(MISFILED_ROW_IS_REMEMBERED) && !NAMED &&
                             !(column && whole)
    fi;
    if
    :: NAMED -> ME.hold = BOOKED
    :: !NAMED && (replaced || !ON(UPDATE_MUST_LIST_HER)) ->
        ME.hold = (!ME.misfiled && LATE_ENOUGH && (dated || ME.once_booked) -> BOOKED
                   : (!dated && !ON(UNDATED_LEDGER_PROVES_NOTHING) -> ME.hold : PAID))
    :: else
    fi;
    ME.once_booked = ME.once_booked || ME.hold == BOOKED
}

inline note_what_book_shows() {
    ME.lost_holds = ME.lost_holds || (ON(BANK_WAITS_AFTER_RESTORE) && ME.unimported && ME.may_ask);
    ME.unimported = ME.unimported && !whole;
    if
    :: !ME.restored /* nothing will read it */
    :: ME.restored && whole && shows > ME.shows_before -> ME.shows_before = shows
    :: ME.restored && changed && shows < ME.shows_before && ON(OLD_LEDGER_SILENCES_AGAIN) ->
        ME.shows_before = shows
    :: else
    fi
}

inline import_ledger() {
    IN(IMPORTING, b) ->
    choose_ledger();
    d_step {
        changed = replaced && ME.in_book && (!has_loan || misspelt);
        ME.in_book = (replaced -> has_loan && !misspelt : ME.in_book);
        world[b].seen_misspelt = (column && misspelt) ||
                                 (world[b].seen_misspelt && !NAMED && !(column && whole));
        if
        :: ME.hold == PAID || ME.hold == BOOKED -> judge_hold()
        :: else
        fi;
        note_what_book_shows()
    }
}
