/* The guards. -DWITHOUT=GUARD takes one guard out.
 *
 * Beside each guard are the search that must then fail, the assertion that it must break, and the
 * function of libcore that implements it. `run` reads these lines, and checks all three. */

#define ID_OPENS_ONCE 1                  /* replays never_paid_twice open_inquiry */
#define EXCHANGER_PAUSES 2               /* replays never_paid_twice exchanger_check_pause */
#define EXCHANGER_FOLLOWS_CLOCK 3        /* replays never_paid_twice latest_restore */
#define HOLD_STORED_WITH_PROOF 4         /* races one_counted_the_other prove_match */
#define NO_HOLD_FROM_BEFORE_RESTORE 5    /* replays never_paid_twice place_hold */
#define ROSTER_IS_WHOLE 6                /* joining one_counted_the_other check_roster */
#define RESPONSE_AFTER_AUTHORIZATION 7   /* races one_counted_the_other respond */
#define RESPONSE_STORES_LAPSE 8          /* races one_counted_the_other make_items */
#define FULL_COVERAGE 9                  /* races one_counted_the_other live_bundle_check_coverage */
#define PAY_NEEDS_RESULT 10              /* races one_counted_the_other check_payable */
#define PAY_NEEDS_OPEN_HOLD 11           /* races never_paid_twice check_payable */
#define PAY_COMMITS_FIRST 12             /* races never_paid_twice lender_pay */
#define REPORT_STORES_LAPSE 13           /* races never_paid_once_lapsed holds_commit_lapses */
#define REVERSAL_IS_FINAL 14             /* races never_paid_twice holds_reverse */
#define UNDATED_LEDGER_PROVES_NOTHING 15 /* ledgers never_counted_zero_times accounts_for */
#define BOOKING_DELAY 16                 /* ledgers never_counted_zero_times less_delay */
#define UPDATE_MUST_LIST_HER 17          /* ledgers never_counted_zero_times judge_hold */
#define MISFILED_ROW_KEEPS_HOLD 18       /* ledgers never_counted_zero_times paid_holds_see_row */
#define MISFILED_ROW_IS_REMEMBERED 19    /* ledgers never_counted_zero_times holds_note_misfiled */
#define RESTORE_RELEASES 20              /* replays never_paid_twice lender_restored */
#define BANK_WAITS_AFTER_RESTORE 21      /* restores never_counted_zero_times book_is_behind */
#define OLD_LEDGER_SILENCES_AGAIN 22     /* restores never_counted_zero_times note_what_book_shows */
#define RESTORE_FOLLOWS_CLOCK 23         /* restores never_counted_zero_times clock_follow */
#define LOST_ROLE_WAITS 24               /* roles never_counted_zero_times may_have_lost_holds */
#define NO_ANSWER_FROM_BEFORE_RESTORE 25 /* roles one_counted_the_other check_dates */
#define BREAK_RELEASES 26                /* revoking one_counted_the_other succession_accept */
#define REGAINED_ROLE_WAITS 27           /* roles never_counted_zero_times may_have_lost_holds */

#ifndef WITHOUT
#define WITHOUT 0
#endif
