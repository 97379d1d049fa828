#!/usr/bin/env bats
# The borrower's side of a live inquiry: the statements that she needs, and what her consent is good for.
# shellcheck disable=SC2119,SC2154 # the helpers' flags are optional; bats sets stderr

load helpers
load live

setup() {
    live_world
    only_lenders acme east
}

query() {
    octo-query -H bank --live --ask sum "$@"
}

@test "after thirty days of interest and no new statement, every answer is exact" {
    local cents=100000 day balance
    for day in {1..30}; do
        advance "$DAY"
        cents=$((cents + cents * 7 / 100000))
        printf -v balance %d.%02d $((cents / 100)) $((cents % 100))
        lend acme "U37,$balance"
        if long_run || ((day % 15 == 0)); then
            lend east U1,1.00
            owes alice "$balance"
        fi
    done
}

@test "a loan made through a live inquiry needs no statement, even once its hold is long gone" {
    borrow bob east 400
    advance $((40 * DAY))
    printf 'id,balance\nU38,412.34\n' | octo-book import -H east --force --as-of "$(moment)"
    lend acme U1,1.00
    [[ $(hold_states east) == booked ]]
    owes bob 412.34
}

@test "a second wallet reads a hold that the first applied for, with the links beside a statement" {
    wallet twin U37 acme east
    borrow alice east 400
    apply_live twin bank | query | open_live bank | respond_live | itemise bank >items
    expect 75 'cannot read what east sent' 'claim twin <items >out'
    octo-book statement -H east U37 >issued
    [[ $(types issued) == *'statement links' ]]
    octo-wallet add -H twin issued
    expect 0 '' 'claim twin <items | decide bank'
    says '"sum":"1400.00"'
}

@test "a missing statement is named to her alone, and the same items serve once she has it" {
    lend acme U38,10.00
    lend east U39,20.00
    wallet carol U39
    for pair in bob:acme carol:east; do
        who=${pair%:*}
        apply_live "$who" bank | query | open_live bank | respond_live | itemise bank >"$who.items"
        expect 75 "cannot read what ${pair#*:} sent" "octo-prove claim -H $who --new $who.items | cat >$who.out"
        [[ $stderr == *'Tell the originator nothing'* ]]
        [[ $(octo-frames reasons "$who.out") == 'the borrower has not answered yet' ]]
        expect 75 'has not answered yet' decide bank "$who.items" "$who.out"
        [[ $output$stderr != *"${pair#*:}"* ]]
    done
    [[ $(wc -c <bob.out) == $(wc -c <carol.out) ]]
    octo-book statement -H acme U38 | octo-wallet add -H bob
    expect 0 '' 'cat bob.items bob.out | claim bob | decide bank'
    says '"sum":"10.00"'
}

@test "the wallet says in plain words what she allows" {
    expect 0 'other lenders will count as your debt' 'octo-wallet apply -H alice --to east.cert --live \
        --allow count,limit:arrears --max-hold 400 --max-hold-instalment 40 >out'
    [[ $stderr == *'400.00 USD, at up to 40.00 a month'* && $stderr == *'is within a limit'* ]]
    expect 2 '--live' 'octo-wallet apply -H alice --to east.cert --max-hold 400 >out'
    expect 2 '--live' 'octo-wallet apply -H alice --to east.cert --allow arrears >out'
}

@test "a group that is smaller than she allows gets no match, and no hold" {
    expect 3 'only 120 registered users' 'apply_live alice east --min-group 121 |
        octo-query -H east --live --hold 5 --ask sum | open_live east >out'
    [[ -z $(hold_states east) ]]
}

@test "a consent opens one inquiry, even after that has been pruned" {
    apply_live alice bank >applied
    cp -a bank twin
    query applied | octo-verify query -H ex >opened
    octo-query -H twin --live --ask sum applied >replayed
    expect 3 'query' 'octo-verify query -H ex replayed >out'
    advance $((400 * DAY))
    apply_live alice bank | query | octo-verify query -H ex >/dev/null # this prunes
    advance $((-400 * DAY))
    expect 3 '' 'octo-verify query -H ex replayed >out'
    [[ $(types out) != *table* ]]
}

@test "a consent that is postdated or too old opens nothing" {
    apply_live alice bank | query >old
    advance $((12 * MINUTE))
    apply_live alice bank | query >early
    advance $((-12 * MINUTE))
    expect 75 'still to come' 'octo-verify query -H ex early >out'
    advance $((3 * MINUTE))
    octo-verify query -H ex early >out
    advance "$DAY"
    expect 3 'longer ago than an inquiry may last' 'octo-verify query -H ex old >out'
}

@test "an application serves neither another originator nor the other kind of inquiry" {
    apply_live alice bank >live
    octo-wallet apply -H alice --to bank.cert --allow sum >plain
    expect 3 'another originator' 'octo-query -H east --live --ask sum live >out'
    expect 3 'give --live' 'octo-query -H bank --ask sum live >out'
    expect 3 'have her apply with --live' 'query plain >out'
    query live | octo-frames select --except live_consent >bare
    apply_live alice east | octo-frames select --type live_consent >other
    expect 3 'belongs to another inquiry' 'octo-verify query -H ex bare other >out'
    [[ $(types out) != *table* ]]
}

@test "a restored exchanger takes no consent from before the restore, or the ten minutes after" {
    cp -a ex backup
    apply_live alice bank | query | tee before | octo-verify query -H ex >/dev/null
    rm -r ex && mv backup ex
    octo-enroll restored -H ex
    expect 3 'restored from a backup' 'octo-verify query -H ex before >out'
    advance $((9 * MINUTE))
    expect 3 'restored from a backup' figures_of alice bank sum
    advance $((3 * MINUTE))
    expect 3 'restored from a backup' 'octo-verify query -H ex before >out'
    owes alice 1000.00
}

@test "no lender responds before the authorization" {
    apply_live alice bank | query | octo-verify query -H ex | octo-prove match -H bank >matched
    expect 4 'authorization' 'octo-pir -H acme --new matched | cat >out'
    [[ $(types out) != *response* ]]
    expect 0 '' 'octo-verify match -H ex matched | finish_live alice bank'
}
