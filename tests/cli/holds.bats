#!/usr/bin/env bats
# A hold's life: how it opens, lapses, is released or paid, and leaves for the ledger.
# shellcheck disable=SC2016,SC2119,SC2154 # jq has variables too; flags are optional; bats sets stderr

load helpers
load live

# Alice owes acme 1000.00, and applies to east.
setup() {
    live_world
    only_lenders acme east
}

pay() {
    octo-book pay -H east "$(newest_hold east)"
}

# answered AMOUNT: leaves in `answered` an inquiry that lacks only its result.
answered() {
    ask_hold alice east "$1" --public --limit 5000 | respond_live | itemise east | claim alice >answered
}

# import ROW FLAG...: east's ledger, with U1 and that row.
import() {
    printf '%s\n' id,balance,inquiry U1,1.00, "$1" | octo-book import -H east "${@:2}" >/dev/null
}

@test "a hold is placed once, at the match, counts for others, and is paid once" {
    book acme U37,1000.00,100.00,0
    book east
    apply_live alice east | octo-query -H east --live --hold 400 --hold-instalment 40 |
        octo-cmp ask -H east --public --limit 1400 --limit instalment=140 | octo-verify query -H ex >opened
    [[ -z $(hold_states east) ]]
    octo-prove match -H east opened | octo-prove match -H east | octo-verify match -H ex >authorized
    [[ $(hold_states east) == open ]]
    expect 3 'no verified result' pay
    expect 0 '' finish_live alice east <authorized
    says '"hold":"400.00"' '"hold_instalment":"40.00"' '"hold_state":"open"'
    run -0 octo-book holds -H east --json
    holds 'del(.placed, .lapses) == {inquiry: $id, borrower: "U37", amount: "400.00", instalment: "40.00",
           state: "open", payable: true} and (.lapses | fromdate) - now > 71 * 3600' \
        --arg id "$(inquiry_of opened)"

    expect 0 '' figures_of alice bank sum,count,instalment
    says '"sum":"1400.00","count":2,"instalment":"140.00"'
    expect 0 '' pay
    expect 3 'already paid' pay
    expect 3 'only an import ends a paid hold' octo-book release -H east "$(newest_hold east)"
    expect 0 '' 'ask alice sum | octo-verify query -H ex | respond_live | consent alice | conclude'
    says '"sum":"1000.00"' # a statement inquiry counts no hold

    run -0 octo-wallet show -H alice --json
    holds '.holds == [{inquiry: $id, originator: "east", amount: "400.00", instalment: "40.00"}]
           and (.reports | map([.lender, .balance]) == [["acme", "1000.00"], ["east", "400.00"]])
           and all(.reports[]; now - (.reported | fromdate) < 3600)' --arg id "$(inquiry_of opened)"
    run -0 octo-wallet show -H alice
    says 'placed a hold of 400.00 USD, at 40.00 a month' 'is at most 140.00' 'What each lender last reported'
}

@test "pay and release name what is wrong with their operand" {
    expect 3 'has no hold here' octo-book pay -H east 0123abcd
    for operand in '' % ABCD; do
        expect 2 INQUIRY octo-book release -H east "$operand"
    done
}

@test "a result over a limit releases the hold, unless it is kept, and nothing opens it again" {
    answered 4000.01
    expect 1 '' decide east answered
    says '"hold_state":"released"'
    expect 1 '' decide east --keep-hold answered
    octo-prove match -H east answered >/dev/null
    expect 3 'was released' pay
    owes alice 1000.00

    answered 4000.01
    expect 1 '' decide east --keep-hold answered
    pay
    expect 1 '' decide east answered
    [[ $(hold_states east) == 'released paid' ]]
}

@test "an answer after its hold was released gives no result, unless that is on record" {
    answered 400
    octo-book release -H east "$(newest_hold east)"
    expect 3 'no longer open' decide east answered
    no_answer
    expect 3 'was released' pay

    answered 400
    decide east answered
    octo-book release -H east "$(newest_hold east)"
    expect 0 '' decide east answered
    says '"hold_state":"released"'
    expect 3 'was released' pay
}

@test "her refusal releases the hold, and a failure that a flag can mend does not" {
    ask_hold alice east 400 --public --limit 5000 | respond_live east | itemise east --min-coverage 0.5 >items
    run -3 eval 'claim alice <items | cat >refused'
    claim alice --min-coverage 0.5 <items >answered
    expect 3 'acme (silent)' decide east answered
    expect 3 '' decide east --min-coverage 0.5 --id U38 answered
    [[ $(hold_states east) == open ]]
    expect 3 '' decide east refused
    [[ $(hold_states east) == released ]]
    expect 3 'no longer open' decide east --min-coverage 0.5 answered
}

@test "a result without the asker's own response pays nothing" {
    ask_hold alice east 4500 --public --limit 5000 | respond_live acme | itemise east --min-coverage 0.5 |
        claim alice --min-coverage 0.5 | decide east --min-coverage 0.5
    expect 3 "without this lender's own response" pay
}

@test "with no result it lapses with its inquiry, on disk before a response leaves it out" {
    answered 400
    advance $((DAY - MINUTE))
    owes alice 1400.00
    advance $((2 * MINUTE))
    [[ $(hold_states east) == lapsed ]]
    owes alice 1000.00
    advance $((-DAY)) # a clock that is set back does not open it again
    expect 3 'no longer open' decide east answered
    expect 3 lapsed pay
}

@test "it lapses 72 hours after its first result, but a paid one never does" {
    borrow alice east 30
    answered 400
    advance "$HOUR"
    decide east answered
    advance $((72 * HOUR - MINUTE))
    decide east answered
    owes alice 1430.00
    advance $((2 * MINUTE))
    expect 3 lapsed pay
    owes alice 1030.00
    [[ $(hold_states east) == 'paid lapsed' ]]
}

@test "imports leave a paid hold, and say so, until one names its inquiry in her row" {
    borrow alice east 400
    id=$(newest_hold east)
    assess alice east 30
    expect 0 "inquiry $id, paid at" import U37,400.00,
    owes alice 1830.00
    expect 0 'still counts' import "U38,400.00,$id" --inquiry-column inquiry
    import "U37,400.00,$id" --inquiry-column inquiry --dry-run
    import "U37,400.00,$(newest_hold east)" --inquiry-column inquiry
    [[ $(hold_states east) == 'paid open' ]]
    expect 0 '' import "U37,400.00,$id" --inquiry-column inquiry
    [[ -z $stderr && $(hold_states east) == 'booked open' ]]
    owes alice 1430.00 # she has added no statement from east
    expect 3 'already paid' octo-book pay -H east "$id"
}

@test "--as-of ends a paid hold only after the booking delay, and an update only if it lists her" {
    borrow alice east 400
    advance $((25 * HOUR))
    expect 0 'still counts' import U37,400.00,
    expect 0 'still counts' import U37,400.00, --as-of "$(moment $((-HOUR - MINUTE)))"
    expect 0 'still counts' import U37,400.00, --as-of "$(moment "-$HOUR")" --booking-delay 2d
    expect 0 'still counts' import U38,1.00, --as-of "$(moment "-$MINUTE")" --update
    expect 3 'still to come' import U37,400.00, --as-of "$(moment "$HOUR")"
    expect 3 'earlier than' import U37,400.00, --as-of "$(moment "-$HOUR")"
    [[ $(hold_states east) == paid ]]
    import U37,400.00, --as-of "$(moment)" --update
    [[ $(hold_states east) == booked ]]

    borrow alice east 30
    advance $((2 * HOUR))
    import U38,1.00, --as-of "$(moment)" --booking-delay 1h # she has repaid everything
    [[ $(hold_states east) == 'booked booked' ]]
    owes alice 1000.00
}

@test "a bad instalment or arrears is not blamed on --amount-column, and changes nothing" {
    before=$(fingerprint east)
    for figure in instalment arrears; do
        expect 4 'column 3 "inquiry": "soon" is not' import U37,400.00,soon --$figure-column inquiry
        [[ $stderr != *--amount-column* ]]
    done
    [[ $(fingerprint east) == "$before" ]]
}

@test "a loan counts at least once for an inquiry that was open while it was booked or released" {
    borrow alice east 400
    assess alice east 30
    apply_live alice bank | octo-query -H bank --live --ask sum | open_live bank >authorized
    octo-book release -H east "$(newest_hold east)"
    import "U37,399.00,$(octo-book holds -H east | head -1 | cut -f 1)" --inquiry-column inquiry
    expect 0 '' finish_live alice bank <authorized
    says '"sum":"1430.00"'
}

@test "holds survive new keys" {
    borrow alice east 400
    answered 30
    octo-keygen rotate -H east | octo-enroll member -H ex --replace | octo-keygen accept -H east >east.cert
    decide east answered
    pay
    expect 1 '' assess alice east 3570.01
    owes alice 1430.00
}

@test "a restored lender pays no earlier inquiry, and answers none until its ledger shows what it paid" {
    assess alice east 400
    apply_live alice east | octo-query -H east --live --hold 30 --ask sum | octo-verify query -H ex >opened
    cp -a east backup
    pay
    rm -r east && mv backup east
    octo-book restored -H east
    expect 3 'was released' pay
    expect 3 'restored from a backup' 'octo-prove match -H east opened >out'

    advance "$HOUR"
    expect 0 'still answers no live inquiry' import U37,400.00, --as-of "$(moment)"
    expect 75 'restored from a backup' figures_of alice bank sum
    advance "$DAY"
    expect 0 'still answers no live inquiry' import U37,400.00, --as-of "$(moment)" --update
    import U37,400.00, --as-of "$(moment)"
    owes alice 1400.00
}
