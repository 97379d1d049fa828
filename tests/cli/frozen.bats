#!/usr/bin/env bats
# Today's tools carry on where each earlier release left off, in the homes that it wrote.
# shellcheck disable=SC2016,SC2154 # jq has variables too; bats sets output

load helpers
load live
load plans
load frozen

# finish NAME STATUS FILTER: each inquiry stopped under that name repeats its last step to the byte,
# and then goes on to a result of which the filter is true.
finish() {
    local plan name last
    for plan in "stopped/$1"-*.plan; do
        name=${plan%.plan}
        echo "$name"
        read -ra last <"$name.done"
        if [[ ${last[2]-} != apply ]]; then
            head -c "-$(stat -c %s "$name.octo.last")" "$name.octo" >before
            step_output before "${last[@]}" | cmp - "$name.octo.last"
        fi
        expect "$2" '' take_steps "$name.octo" <"$plan"
        holds ".status == \"verified\" and .lenders_answered == 3 and $3"
    done
}

finish_statement_inquiries() {
    finish statement-figures 0 '.sum == "1290.00" and .count == 3 and (.variance | startswith("169800"))'
    finish statement-limit 0 '.limit == "1290.00" and .within_limit'
    finish statement-private 1 '.limit == "1289.99" and .within_limit == false'
}

# asks PLANNER WALLET ORIGINATOR FIGURES: all of a new inquiry.
asks() {
    rm -f stream
    "$1_plan" "$2" "$3" "--ask $4" | take_steps stream
}

# hold_of AMOUNT: the inquiry of that hold of carol's.
hold_of() {
    octo-book holds -H bank | awk -v amount="$1" '$2 == "U8" && $3 == amount { print $1 }'
}

# carol_owes SUM INSTALMENT
carol_owes() {
    expect 0 '' asks live carol shop sum,instalment
    holds '[.sum, .instalment] == $ARGS.positional' --args "$@"
}

# What both releases stored of members and users is still acted on.
members_carry_on() {
    expect 3 '' 'octo-enroll check -H ex --role lender gone'
    octo-enroll member -H ex fresh.request | octo-keygen accept -H fresh >fresh.cert
    printf 'id\nU30\n' | octo-enroll users -H ex
    for lender in "${LENDERS[@]}" fresh; do sync_to "$lender"; done
    lend fresh U30,3.00
    wallet dave U30 acme fresh
    LENDERS+=(fresh)
    for kind in statement live; do
        expect 0 '' asks $kind dave bank sum,count
        holds '.sum == "80.00" and .count == 2 and .lenders_answered == 4'
    done
}

@test "0.1.0: every listing is as it was" {
    thaw 0.1.0
    stop_clock
    same_listings
}

@test "0.2.0: every listing is as it was" {
    thaw 0.2.0
    stop_clock
    same_listings
}

@test "0.1.0: an inquiry finishes from any stage" {
    thaw 0.1.0
    finish_statement_inquiries
}

@test "0.2.0: a statement inquiry finishes from any stage" {
    thaw 0.2.0
    finish_statement_inquiries
}

@test "0.2.0: a live inquiry finishes from any stage, and its hold is paid once" {
    thaw 0.2.0
    finish live-figures 0 '[.sum, .count, .instalment, .arrears] == ["1290.00", 3, "129.00", "20.50"]'
    finish live-repaid 0 '[.sum, .instalment, .arrears] == ["900.00", "90.00", "9.00"]'
    finish live-private 1 '[.limits[].within] == [false, true] and .hold_state == "released"'
    finish live-hold 0 '[.limits[] | .limit, .within] == ["1400.00", true, "140.00", true]
        and [.hold, .hold_instalment, .hold_state] == ["400.00", "40.00", "open"]'
    for stream in stopped/live-hold-*.octo; do
        octo-book pay -H bank "$(inquiry_of "$stream")"
        expect 3 'already paid' octo-book pay -H bank "$(inquiry_of "$stream")"
    done
    expect 0 '' asks live U15 shop sum,count,instalment
    holds '[.sum, .count, .instalment] == ["1400.00", 2, "140.00"]'
}

@test "0.2.0: open and paid holds count, ended ones do not, and only the open one can be paid" {
    thaw 0.2.0
    carol_owes 660.00 66.00
    expect 3 lapsed octo-book pay -H bank "$(hold_of 7.00)"
    expect 3 'was released' octo-book pay -H bank "$(hold_of 30.00)"
    expect 3 'already paid' octo-book pay -H bank "$(hold_of 200.00)"
    expect 3 'already paid' octo-book pay -H bank "$(hold_of 400.00)"
    expect 3 'no verified result' octo-book pay -H bank "$(inquiry_of stopped/live-hold-10.octo)"
    expect 3 'was released' octo-book pay -H bank-restored "$(hold_of 50.00)"
    octo-book pay -H bank "$(hold_of 50.00)"
    carol_owes 660.00 66.00

    printf '%s\n' id,balance,monthly,inquiry "U8,590.00,59.00,$(hold_of 400.00)" |
        octo-book import -H bank --update --force --instalment-column monthly --inquiry-column inquiry \
            --as-of now
    [[ $(hold_states bank) == 'lapsed booked booked released paid '* ]]
    carol_owes 650.00 65.00
}

@test "0.2.0: an open hold lapses when it was going to" {
    thaw 0.2.0
    lapses=$(octo-book holds -H bank --json | jq 'select(.amount == "50.00").lapses | fromdate')
    use_clock "+$((FAKETIME + lapses - $(date +%s) - MINUTE))"
    lend bank U7,250.00 # or their books are too old to answer
    lend zenith U7,40.00
    carol_owes 660.00 66.00
    use_clock "+$((FAKETIME + 2 * MINUTE))"
    carol_owes 610.00 61.00
}

@test "0.1.0: a member joins, and a user who was waiting in a book is found" {
    thaw 0.1.0
    members_carry_on
}

@test "0.2.0: a member joins, and a user who was waiting in a book is found" {
    thaw 0.2.0
    members_carry_on
}

@test "0.2.0: retired, pending and restored members stay so, until they are changed" {
    thaw 0.2.0
    expect 3 retired asks live alice zenith sum
    expect 75 'restored from a backup' 'octo-pir -H bank-restored stopped/live-figures-05.octo >out'
    octo-enroll activate -H ex nova
    octo-enroll activate -H ex zenith
    octo-book statement -H nova U7 | octo-wallet add -H alice
    LENDERS+=(nova)
    expect 0 '' asks live alice zenith sum
    holds '.sum == "1293.00" and .lenders_answered == 4'
}

@test "0.2.0: a bank that had caught up after a restore is silenced again by an older ledger" {
    thaw 0.2.0
    behind() { octo-book status -H zenith --json | jq .behind_restore; }
    [[ $(behind) == false ]]
    printf 'id,balance\nU1,1\n' | octo-book import -H zenith --force
    [[ $(behind) == true ]]
}

@test "0.2.0: what may happen only once does not happen again" {
    thaw 0.2.0
    expect 3 case 'octo-query -H shop --ask sum --case loan-18 case.octo >out'
    expect 3 '' 'octo-query -H shop --ask count stopped/statement-figures-02.octo >out'
    expect 3 '' 'octo-query -H bank --live --hold 399 stopped/live-hold-02.octo >out'
    run -0 --separate-stderr octo-enroll kits -H ex kits
    [[ -z $output ]]
}
