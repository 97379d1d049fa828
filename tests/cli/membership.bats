#!/usr/bin/env bats
# Members and users come and go, and inquiries expire.
# shellcheck disable=SC2154 # bats sets stderr

load helpers
load shell

rotate() {
    octo-keygen rotate -H "$1" | octo-enroll member -H ex --replace |
        octo-keygen accept -H "$1" >"$1.cert"
}

@test "a revoked lender leaves the roster, and a revoked originator opens nothing" {
    world
    octo-enroll revoke -H ex zenith
    [[ $(octo-enroll members -H ex | cut -f 1,3 | xargs) == 'acme current bank current zenith revoked' ]]
    run -0 inquire alice sum
    holds '.sum == "1000.00" and .lenders_total == 1'

    octo-enroll revoke -H ex bank
    expect 3 'revoked' 'ask alice sum | octo-verify query -H ex >/dev/null'
    expect 2 "no member is named 'nobody'" octo-enroll revoke -H ex nobody
}

@test "replaced keys stop working, and statements signed with them stay good" {
    world
    ask alice sum >stale.octo
    octo-keygen rotate -H acme >request.octo
    expect 3 '--replace' 'octo-enroll member -H ex request.octo >/dev/null'
    rotate acme
    rotate bank
    expect 3 'revoked or replaced' 'octo-verify query -H ex stale.octo >/dev/null'
    run -0 inquire alice sum
    holds '.sum == "1250.00" and .lenders_answered == 2'
}

@test "an inquiry that is closed without a lender whose name went to new keys still audits" {
    world
    ask alice sum | octo-verify query -H ex >opened.octo
    octo-enroll revoke -H ex zenith
    octo-keygen lender -H anew --name zenith <charter.octo | octo-enroll member -H ex --replace |
        octo-keygen accept -H anew >/dev/null
    sync_to anew
    lend anew U37,250.00
    octo-pir -H acme opened.octo | octo-pir -H anew | octo-noise close -H ex |
        consent alice --min-coverage 0.5 | conclude --min-coverage 0.5 --evidence evidence
    [[ $(types evidence) == *'response response'* ]]
    expect 0 '' octo-verify audit --charter charter.octo --json evidence
    holds -s '.[-1].sum == "1000.00" and .[-1].missing == ["zenith"]'
}

@test "a reissued kit works, and the lost one does not" {
    world
    octo-enroll kit -H ex --reissue U37 | octo-keygen borrower -H found
    for lender in acme zenith; do octo-book statement -H "$lender" U37 | octo-wallet add -H found; done
    run -3 --separate-stderr inquire alice sum
    no_answer
    run -0 inquire found sum
    holds '.sum == "1250.00"'
}

@test "status shows each open inquiry and each pool" {
    world
    octo-noise fill -H ex --inquiries 3
    opened opened.octo
    octo-pir -H acme opened.octo | octo-noise collect -H ex >/dev/null || [[ $? == 75 ]]
    run -0 octo-enroll status -H ex --json
    # shellcheck disable=SC2016 # $id is jq's
    holds --arg id "$(id_of opened.octo)" '
        (.inquiries | map([.inquiry, .originator, .lenders_answered, .lenders_total])
            == [[$id, "bank", 1, 2]])
        and .pools[0].originator == "bank" and .pools[0].inquiries >= 3'
}

@test "an expired inquiry is pruned, and can never be replayed" {
    nowhere
    build_world "${SMALL[@]}" --lifetime 1s
    ask alice sum >query.octo
    octo-verify query -H ex query.octo >opened.octo
    id=$(id_of opened.octo)
    mkdir -p "ex/records/bank/$id"
    cp opened.octo "ex/records/bank/$id/opening.octo"
    sleep 2
    for step in 'octo-pir -H acme' 'octo-prove consent -H alice' 'octo-verify query -H ex'; do
        expect 3 expired "$step opened.octo >/dev/null"
    done

    octo-shell prune -H ex --keep 1
    [[ -e ex/records/bank/$id ]]
    octo-shell prune -H ex
    octo-enroll prune -H ex
    [[ ! -e ex/records/bank/$id ]]
    [[ $(sqlite3 ex/state.db 'SELECT count(*) FROM inquiries; SELECT count(*) FROM outputs' | xargs) == '0 0' ]]
    expect 3 expired 'octo-verify query -H ex query.octo >/dev/null'
    SSH_ORIGINAL_COMMAND="open $id 1" expect 3 expired \
        'octo-shell originator -H ex --name bank <query.octo >/dev/null'
}
