#!/usr/bin/env bats
# Books that are empty, old or restored, and rosters that change, mislead nobody.
# shellcheck disable=SC2154 # bats sets stderr

load helpers
load shell

setup() {
    connected_world
}

send() {
    octo-book statement -H "$1" "$2" | octo-wallet add -H "$3"
}

restore() {
    rm -r acme && cp -a backup acme
}

@test "a lender that never imported warns once, and refuses with --max-age" {
    enrol lender idle
    sync_to idle
    opened first
    opened second
    expect 75 "has had no import" "octo-pir -H idle --max-age 7d first >out"
    expect 0 "had imported no ledger" "octo-pir -H idle first second >out"
    [[ $(wc -l <<<"$stderr") == 1 ]]
    expect 75 "has had no import" "octo-pir -H idle --max-age 7d first >out"
    expect 0 "" "octo-pir -H acme first >out"
    [[ -z $stderr ]]
}

@test "an old book answers after an import only if that confirms the group's balances" {
    faketime -f +2d bash -c 'octo-wallet apply -H alice --to bank.cert --allow sum |
        octo-query -H bank --ask sum | octo-verify query -H ex' >opened
    later=(faketime -f +49h)
    for lender in acme zenith; do
        expect 75 "older than its --max-age" "${later[*]} octo-pir -H $lender --max-age 36h opened >out"
    done
    printf 'id,balance\nU37,1000.00\nU125,6\nU7,0\n' | "${later[@]}" octo-book import -H acme --update
    printf 'id,balance\nU37,90000\n' | "${later[@]}" octo-book import -H zenith --update
    later=(faketime -f +50h)
    expect 0 "" "${later[*]} octo-pir -H acme --max-age 36h opened >out"
    expect 75 "has changed since" "${later[*]} octo-pir -H zenith --max-age 36h opened >out"
}

@test "an import after the opening does not stop a book that was fresh" {
    opened stream
    lend acme U37,1.00
    lend acme U37,2.00
    expect 0 "" "octo-pir -H acme --max-age 1h stream | octo-pir -H zenith | consent alice | conclude"
    holds '.sum == "1250.00"'
}

@test "octo-shell and octo-spool pass --max-age on" {
    opened stream
    mkdir inbox outbox
    cp stream inbox/a.octo
    expect 75 "older than its --max-age" faketime -f +2h octo-spool -H acme --max-age 1h inbox outbox
    expect 75 "older than its --max-age" \
        "SSH_ORIGINAL_COMMAND=respond faketime -f +2h octo-shell exchanger -H acme --max-age 1h <stream >out"
    expect 2 "is not a valid AGE" octo-spool -H acme --max-age 0 inbox outbox
}

@test "after octo-book restored, statements replace all earlier ones, time after time" {
    lend acme U37,300.00
    cp -a acme backup
    for amount in 400.00 500.00; do
        lend acme U37,$amount U38,7.00
        send acme U37 alice
        send acme U38 bob
        opened before
        restore
        lend acme U37,300.00
        expect 0 "of 300.00, dated" send acme U37 alice
        [[ $stderr == *"set aside: the wallet keeps $amount"* ]]

        octo-book restored -H acme
        expect 75 "restored from a backup" "octo-pir -H acme before >out"
        [[ $(octo-book statement -H acme --changed due | cut -f 1 | sort | xargs) == "U125 U37 U47 U5" ]]
        expect 0 "" octo-wallet add -H alice due/U37-*
        [[ -z $stderr ]]
        expect 0 "" inquire alice sum
        holds '.sum == "550.00"'
        expect 3 "disagree" inquire bob sum
        send acme U38 bob
        expect 0 "" inquire bob sum
        holds '.sum == "0.00"'
    done
}

@test "a zero is stated for any registered id, and yields to a later loan" {
    send acme U38 bob
    run octo-wallet show -H bob --json
    holds '.loans | map([.lender, .balance]) == [["acme", "0.00"]]'
    lend acme U38,5.00
    send acme U38 bob
    expect 0 "" inquire bob sum
    holds '.sum == "5.00"'
    expect 4 "the directory does not have" "octo-book statement -H acme U999 >out"
}

@test "forget drops a balance and keeps the secret" {
    octo-book statement -H acme U37 >old
    lend acme U37,400.00
    send acme U37 alice
    secret=$(sqlite3 alice/state.db "SELECT DISTINCT hex(tau_i) FROM statements WHERE lender = 'acme'")
    octo-wallet forget -H alice ACME
    octo-wallet forget -H alice acme
    [[ $(sqlite3 alice/state.db 'SELECT hex(secret) FROM lender_secrets') == "$secret" ]]
    run octo-wallet show -H alice --json
    holds '.total == "250.00"'
    expect 3 "disagree" inquire alice sum
    octo-wallet add -H alice old
    run octo-wallet show -H alice --json
    holds '.total == "1250.00"'
    expect 2 "no statement from 'orbit'" octo-wallet forget -H alice orbit
}

@test "the wallet warns of lenders that have left the roster, whether or not she owes them" {
    enrol originator other
    inquire alice sum
    inquire bob sum
    octo-enroll revoke -H ex zenith
    for home in alice bob; do
        ask $home sum | octo-verify query -H ex >opened
        for _ in first again; do
            expect 0 "have left the roster: zenith." "octo-prove consent -H $home opened >consented"
        done
        [[ $(grep -ca 'left the roster' consented) == 0 ]]
    done
    for originator in bank other; do
        expect 0 "" "octo-wallet apply -H alice --to $originator.cert --allow sum |
            octo-query -H $originator --ask sum | octo-verify query -H ex | consent alice >out"
        [[ -z $stderr ]]
    done
}

@test "kits are written in bulk, once for each user" {
    octo-enroll kit -H ex --reissue U5 >reissued
    octo-enroll kits -H ex kits >list
    [[ $(wc -l <list) == 230 && $(stat -c %a kits kits/U5-* | xargs) == "700 600" ]]
    cmp reissued "$(awk '$1 == "U5" { print $2 }' list)"
    [[ -z $(octo-enroll kits -H ex kits) ]]
    printf 'id\n../x\n' | octo-enroll users -H ex
    expect 5 "cannot write" "octo-enroll kits -H ex new >/dev/full"
    [[ $(octo-enroll kits -H ex -a new) == $'../x\tnew/x-'*.octo ]]
    grep -q BEGIN new/*
    octo-keygen borrower -H carol new/*
    [[ $(octo-enroll kits -H ex --since 229 new | cut -f 1 | xargs) == "U229 ../x" ]]
}
