#!/usr/bin/env bats
# Members join late, retire and gain roles; and a new group is too small at first.
# shellcheck disable=SC2034,SC2154 # live.bash reads LENDERS, and bats sets stderr

load helpers
load live
load shell

setup() {
    connected_world
}

standing() {
    octo-enroll members -H ex | awk -v name="$1" '$1 == name { print $3 }'
}

# certify NAME [FLAG...]: the exchanger takes the request on standard input.
certify() {
    octo-enroll member -H ex "${@:2}" | octo-keygen accept -H "$1" >"$1.cert"
}

@test "a pending lender syncs and imports, and counts only once it is activated" {
    octo-keygen lender -H late --name late charter.octo | certify late --pending
    SSH_ORIGINAL_COMMAND='directory 0' octo-shell lender -H ex --name late | octo-book sync -H late
    lend late U37,7.00
    octo-book statement -H late U37 | octo-wallet add -H alice
    octo-keygen rotate -H late | certify late --replace
    [[ $(standing late) == pending ]]
    expect 3 'activate it first' octo-enroll retire -H ex late
    run -0 inquire alice sum
    holds '.sum == "1250.00" and .lenders_total == 2'

    octo-enroll retire -H ex acme
    [[ $(standing acme) == retired ]]

    octo-enroll activate -H ex late
    octo-enroll activate -H ex late
    run -0 eval 'ask alice sum | respond | octo-pir -H late | consent alice | conclude'
    holds '.sum == "1257.00" and .lenders_total == 3'
    expect 2 'would drop its loans' 'octo-keygen rotate -H late | octo-enroll member -H ex --replace --pending >reply'
    [[ $(standing late) == current ]]
}

@test "a retired member finishes what it has open, and asks no more" {
    expect 0 '' octo-enroll retire -H ex bank
    expect 3 'bank is retired' octo-enroll check -H ex --role originator bank
    expect 3 'bank is retired' 'opened refused'
    octo-enroll activate -H ex bank
    opened before

    octo-enroll retire -H ex bank
    octo-enroll retire -H ex zenith
    octo-enroll check -H ex --role originator bank
    octo-enroll check -H ex --role lender zenith
    expect 3 'bank is retired' 'opened refused'
    run -0 eval 'octo-fanout -H ex before | consent alice | conclude'
    holds '.sum == "1250.00"'

    octo-enroll revoke -H ex bank
    expect 3 'has been revoked' octo-enroll activate -H ex bank
    octo-keygen rotate -H bank | certify bank --replace
    [[ $(standing bank) == retired ]]
}

@test "revoke says what it drops" {
    opened open
    octo-pir -H zenith open | octo-noise collect -H ex --partial >/dev/null
    expect 0 'the loans and holds of zenith no longer count' octo-enroll revoke -H ex zenith
    [[ $stderr == *'open inquiries: 1.'*'octo-enroll retire'* && -z $output ]]
    expect 0 'can go no further: 1' octo-enroll revoke -H ex bank
    [[ $stderr != *loans* ]]
    expect 0 '' octo-enroll revoke -H ex zenith
    [[ -z $stderr ]]
}

@test "an originator becomes a lender, and its holds outlast new keys" {
    octo-keygen rotate -H bank >plain.request
    octo-keygen rotate -H bank --lender >request
    octo-keygen rotate -H bank --lender | cmp - request
    expect 2 'not enrolled as a lender yet' lend bank U37,1.00
    expect 2 'not enrolled as a lender yet' 'apply_live alice bank | octo-query -H bank --live --hold 5 >query'

    expect 0 'is now a lender and originator' 'certify bank --replace --pending <request'
    expect 3 'bank is pending' 'opened refused'
    sync_to bank
    lend bank U1,1.00
    octo-enroll activate -H ex bank
    LENDERS=(acme bank zenith)
    run -0 eval 'ask_hold alice bank 500 --limit 5000 --public | finish_live alice bank'
    octo-keygen rotate -H bank --lender | certify bank --replace
    run -0 figures_of alice bank sum
    holds '.sum == "1750.00"'
}

@test "a lender becomes an originator, and its statements stay good" {
    octo-keygen rotate -H acme --originator >request
    certify acme --replace <request
    LENDERS=(acme zenith)
    run -0 figures_of alice acme sum
    holds '.sum == "1250.00"'
    run -0 inquire alice sum
    holds '.sum == "1250.00"'
}

@test "both sides hear that a group is too small, in both kinds of inquiry" {
    register 243
    wallet nova U241
    run -0 octo-enroll status -H ex --json
    holds '.newest_group_users == 3 and .group_size == 120'
    [[ $(octo-enroll status -H ex) == *'users 3 of 120; by default their wallets decline'* ]]

    reason="group has only 3 registered users"
    nova() { octo-inquire borrower -H nova --to bank.cert --allow sum "$@"; }
    bank() { octo-inquire originator -H bank --exchanger exchanger --ask sum "$@"; }
    run -75 nova loan
    run -75 bank loan
    expect 3 "$reason" nova loan
    run -3 --separate-stderr bank --json loan
    holds '.code == "declined" and (.reason | contains("only 3 registered users"))'

    run -75 nova --live live
    expect 3 "$reason" bank --live live
    expect 3 "$reason" nova --live live
}
