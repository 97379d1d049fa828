#!/usr/bin/env bats
# octo-inquire --live on both sides, through an exchanger that reaches lenders by ssh and by spool.
# shellcheck disable=SC2119,SC2120,SC2154 # the flags are optional; bats sets stderr

load helpers
load live
load passes
load shell

setup() {
    live_world
    only_lenders acme east
    mock_ssh
    host acme 'octo-shell exchanger -H acme'
    host east 'octo-shell exchanger -H east'
    host exchanger 'octo-shell originator -H ex --name east --tries 1 --close-after 0'
    printf '%s\n' 'acme ssh acme' 'east ssh east' >ex/lenders
    mkdir hers its
    who=alice
}

# Each side has its own folder, and only the three files pass between them.
borrower() {
    local status=0
    [[ ! -e its/challenge.octo ]] || cp its/challenge.octo hers
    octo-inquire borrower -H "$who" --to east.cert --live --allow limit,limit:count,sum --max-hold 400 \
        "$@" hers || status=$?
    cp hers/application.octo its
    [[ ! -e hers/consent.octo ]] || cp hers/consent.octo its
    return $status
}

originator() {
    octo-inquire originator -H east --exchanger exchanger --live --json "$@" its
}

@test "three files make an inquiry, any run can be repeated, and its record is pruned" {
    # shellcheck disable=SC2317 # expect calls it
    lend_400() { originator --hold 400 --limit 1400 --public-limit count=2 --id U37 "$@"; }
    expect 75 'application.octo' lend_400
    expect 75 'challenge.octo' borrower -a
    expect 75 'consent.octo' lend_400
    cp its/challenge.octo first
    rm calls
    expect 75 'consent.octo' lend_400
    cmp first its/challenge.octo
    [[ ! -e calls ]]
    borrower
    cp hers/consent.octo first
    borrower
    cmp first hers/consent.octo
    [[ $(cd hers && echo *) == 'application.octo challenge.octo consent.octo' ]]

    rm -r its/record-* # the exchanger and the home repeat what was lost
    expect 0 '' lend_400 --evidence evidence
    holds '.live and .hold == "400.00" and [.limits[].within] == [true, true]'
    octo-verify audit --charter charter.octo --evidence evidence </dev/null
    octo-book pay -H east "$(newest_hold east)"
    [[ $(hold_states east) == paid ]]

    octo-shell prune -H ex
    [[ $(ls ex/records/east) ]]
    advance $((25 * HOUR))
    octo-shell prune -H ex
    [[ -z $(ls ex/records/east) ]]
}

@test "a spool's lender answers between two runs, and a result over the limit exits 1" {
    printf '%s\n' 'acme spool ../spool' 'east ssh east' >ex/lenders
    lend_400() { originator --hold 400 --public --limit 1399.99 --limit count=2 --hold-for 1h; }
    run -75 borrower
    expect 75 acme lend_400
    [[ ! -e its/challenge.octo && $(hold_states east) == open ]]
    octo-book holds -H east --json | jq -e '(.lapses | fromdate) - now < 3601'
    octo-spool -H acme --settle 0 spool/inbox spool/outbox
    expect 75 'consent.octo' lend_400
    borrower
    expect 1 '' lend_400
    holds '[.limits[].within] == [false, true] and .hold_state == "released"'
}

@test "a silent lender is left out only with --min-coverage on both sides" {
    rm hosts/acme
    run -75 borrower
    expect 75 acme originator --ask sum
    expect 75 'consent.octo' originator --ask sum --min-coverage 0.5
    expect 3 'acme (silent)' borrower
    [[ $(types hers/consent.octo) == refusal ]]
    borrower --min-coverage 0.5
    expect 0 '' originator --ask sum --min-coverage 0.5
    holds '.sum == "0.00" and .missing == ["acme"]'
}

@test "without a statement she writes no file, and with one the same challenge serves" {
    who=bob
    lend acme U38,10.00
    run -75 borrower
    expect 75 'consent.octo' originator --ask sum
    expect 75 'cannot read what acme sent' borrower
    [[ $(cd hers && echo *) == 'application.octo challenge.octo' ]]
    octo-book statement -H acme U38 | octo-wallet add -H bob
    borrower
    expect 0 '' originator --ask sum
    says '"sum":"10.00"'
}

@test "her refusal ends the inquiry and releases the hold" {
    rm hosts/acme
    run -75 borrower
    expect 75 'consent.octo' originator --ask sum --hold 400 --min-coverage 0.5
    run -3 borrower
    expect 3 '' originator --ask sum --hold 400 --min-coverage 0.5
    no_answer
    [[ $(hold_states east) == released ]]
}

@test "until she sends her refusal, she can lower --min-coverage and keep the hold" {
    rm hosts/acme
    run -75 borrower
    expect 75 'consent.octo' originator --ask sum --hold 400 --min-coverage 0.5
    run -3 borrower
    borrower --min-coverage 0.5
    expect 0 '' originator --ask sum --hold 400 --min-coverage 0.5
    [[ $(hold_states east) == open ]]
}

@test "both sides must give --live" {
    run -75 borrower
    expect 3 'give --live' octo-inquire originator -H east --exchanger exchanger --ask sum its
    expect 3 'made with --live' octo-inquire borrower -H alice --to east.cert hers
    expect 2 'leave --exchanger out' borrower --exchanger exchanger
    [[ ! -e calls ]]
}

@test "a hold about a new user fetches the directory, to check her card" {
    host exchanger 'octo-shell member -H ex --name east --tries 1 --close-after 0'
    register 232
    wallet dora U231
    who=dora
    expect 75 'challenge.octo' borrower
    expect 75 'consent.octo' originator --hold 400 --ask sum
    [[ $stderr != *'out of date'* && $(hold_states east) == open ]]
    borrower
    expect 0 '' originator --hold 400 --ask sum
    holds '.sum == "400.00"'
}

@test "the three files carry her pass" {
    make_key acme members
    for lender in acme east; do adopt $lender members && octo-book passes -H $lender on; done
    wallet phone U37
    who=phone
    expect 75 'challenge.octo' borrower
    expect 75 'consent.octo' originator --id U37 --ask sum
    borrower
    expect 0 '' originator --id U37 --ask sum --evidence evidence
    holds '.sum == "1000.00"'
    [[ " $(types evidence) " == *' pass '* ]]
}
