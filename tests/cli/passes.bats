#!/usr/bin/env bats
# Passes: the members' key, switching to it and replacing it, and what a forged card gains by them.
# shellcheck disable=SC2016,SC2119,SC2120,SC2154 # jq has variables; flags are optional; bats sets stderr

load helpers
load live
load passes

setup() {
    live_world
    only_lenders acme east zenith
    wallet phone U37
}

# sum_is SUM WALLET ID [ORIGINATOR]
sum_is() {
    expect 0 '' "items_for $2 ${4-bank} --id $3 | claim $2 | decide ${4-bank}" && holds ".sum == \"$1\""
}

@test "a lost wallet needs a reissued kit and nothing else" {
    switch_all
    ask_with_id alice east --id U37 --hold 400 | finish_live alice east >/dev/null
    octo-book pay -H east "$(newest_hold east)"
    rm -r alice phone
    octo-enroll kit -H ex --reissue U37 | octo-keygen borrower -H new
    sum_is 1650.00 new U37
    run -0 octo-wallet show -H new --json
    holds '[.reports[] | [.lender, .balance]] == [["acme", "1000.00"], ["east", "400.00"], ["zenith", "250.00"]]'
    sum_is 0.00 bob U38 east
}

@test "a backup holds the keys and the switch" {
    switch_all
    for member in acme bank; do
        octo-backup -H $member $member.backup
        rm -r $member && mv $member.backup $member
    done
    sum_is 1250.00 phone U37
}

@test "lenders switch one at a time, and back, and statement inquiries do not change" {
    share_key
    sum_is 1250.00 alice U37
    octo-book passes -H acme on
    sum_is 1250.00 alice U37
    expect 75 'cannot read what zenith sent' 'items_for phone bank --id U37 | claim phone >out'
    octo-book statement -H zenith U37 | octo-wallet add -H phone
    sum_is 1250.00 phone U37
    run -0 eval 'ask alice sum | octo-verify query -H ex | respond_live | consent alice | conclude'
    holds '.sum == "1250.00"'

    octo-book passes -H acme off
    expect 75 'cannot read what acme sent' 'items_for phone bank --id U37 | claim phone >out'
    expect 0 'gets no pass' figures_of alice bank sum
}

@test "a consortium with no members' key has no new frame, word or check" {
    expect 0 '' 'items_for alice east --id U37 >items'
    [[ -z $stderr && " $(types items) " != *' pass '* ]]
    [[ $(octo-vitals write -H acme | wc -w) == 8 ]]
    report
    [[ $output != *pass* ]]
    expect 2 'holds no members' octo-book passes -H acme on
    octo-book passes -H acme off
}

@test "only an inquiry with --id gives a pass" {
    switch_all
    expect 2 'needs --id' 'apply_live phone east | octo-query -H east --live --ask sum >out'
    for borrower in phone bob; do
        expect 75 'gets no pass' "items_for $borrower bank | tee items | claim $borrower >out"
        [[ " $(types items) " != *' pass '* ]]
    done

    apply_live phone bank >application
    octo-query -H bank --live --ask sum application >/dev/null 2>&1
    run -0 eval 'octo-query -H bank --live --ask sum --id U37 application | open_live bank |
        finish_live phone bank'
    holds '.sum == "1250.00"'
}

@test "a key is replaced with no inquiry lost, and is dropped only on request" {
    switch_all
    octo-book prepare -H acme
    ask_with_id phone bank --id U37 | respond_live >early
    share_key
    octo-book passes -H acme on
    sum_is 1250.00 phone U37
    run -0 octo-book passes -H zenith --json
    holds '.on and [.keys[] | [.number, .answering]] == [[1, true], [2, false]]'
    expect 3 'still answers under' octo-keygen drop -H zenith 1

    for lender in east zenith; do octo-book passes -H $lender on; done
    run -0 eval 'itemise bank <early | claim phone | decide bank'
    holds '.sum == "1250.00"'
    make_key acme third
    expect 3 'octo-keygen drop 1' adopt bank third
    for member in bank "${LENDERS[@]}"; do octo-keygen drop -H "$member" 1; done
    expect 2 'holds no members' octo-keygen drop -H bank 1
    expect 2 "the key's number" octo-keygen drop -H bank first
    sum_is 1250.00 phone U37

    octo-keygen drop -H bank 2
    adopt bank third
    expect 75 'cannot read' 'items_for phone bank --id U37 | claim phone >out'
    [[ $(octo-book passes -H bank | cut -c 1-5 | xargs) == 'passe key 3' ]]
}

@test "adopt takes only the file with that fingerprint, and never shows the right one" {
    make_key acme members
    make_key zenith rival
    [[ $(stat -c %a members.key) == 600 ]]
    before=$(fingerprint bank)
    expect 3 'does not have that fingerprint' octo-keygen adopt -H bank --fingerprint "$(<members.hex)" rival.key
    [[ $stderr != *"$(<rival.hex)"* ]]
    expect 3 'does not have that fingerprint' octo-keygen adopt -H bank --fingerprint "$(<members.hex)" members.key rival.key
    expect 2 'all 64' octo-keygen adopt -H bank --fingerprint "$(cut -c 1-62 members.hex)" members.key
    expect 2 '--fingerprint' octo-keygen adopt -H bank members.key
    expect 4 'holds no members' octo-keygen adopt -H bank --fingerprint "$(<members.hex)" bank.cert
    for field in k:zero k:all-ones number:zero; do
        altered_key "${field%:*}" "${field#*:}"
        expect 3 'out of range' adopt bank altered
    done
    altered_key header.charter bit-flipped
    expect 3 'another consortium' adopt bank altered
    [[ $(fingerprint bank) == "$before" ]]

    expect 2 'home of' adopt ex members
    expect 2 'home of' 'octo-keygen members-key -H bank >out'
    adopt bank members
    adopt bank members
    expect 3 'another members' adopt bank rival
    [[ $(cat members.key bank.cert | octo-frames select | types) == certificate ]]
}

@test "a member takes only one directory key, from a file or from the exchanger" {
    make_key acme members
    altered_key directory_key bit-flipped
    expect 3 'another directory key' adopt zenith altered
    adopt bank altered
    adopt acme members
    make_key acme second
    expect 3 'another directory key' adopt bank second
    octo-keygen rotate -H bank --lender | octo-enroll member -H ex --replace >reply
    expect 3 'another directory key' 'octo-keygen accept -H bank reply >out'
}

@test "a forged card gets no pass but its applicant's own, which opens nobody else's item" {
    switch_all
    false_wallet U38 u37 37
    for asker in bank east; do
        expect 3 'its tag is not that of its id' "ask_with_id mallory $asker --id U38 >out"
    done
    false_wallet U37 u37 37
    expect 3 'not of U38' 'ask_with_id mallory bank --id U38 >out'

    # bank has no directory, so the exchanger learns what the design admits: whom alice owes.
    false_wallet U38 u38 37
    expect 75 'cannot read what acme, zenith sent' 'items_for mallory bank --id U38 | claim mallory >out'
    run -0 octo-wallet show -H mallory --json
    holds '.reports == []'
    expect 3 'at its serial' 'ask_with_id mallory east --id U38 --hold 1 >out'
}

@test "a hold that 0.2.0 placed at a false serial counts in its own tag's slot" {
    lend east U37,7.00
    for hold in 10 20; do ask_hold bob east $hold --public --limit 5000 >/dev/null; done
    sqlite3 east/state.db 'UPDATE holds SET serial = 37'
    switch_all
    sum_is 1257.00 phone U37
    sum_is 30.00 bob U38
    false_wallet U38 u38 37
    expect 75 'cannot read what acme, east, zenith sent' 'items_for mallory bank --id U38 | claim mallory >out'
}

@test "a hold whose tag the directory lacks counts in no slot until a sync brings it" {
    ask_hold bob east 10 --public --limit 5000 >/dev/null
    cp -a east behind
    register 231
    for lender in "${LENDERS[@]}"; do sync_to "$lender"; done
    wallet dora U230
    ask_hold dora east 20 --public --limit 5000 >/dev/null
    sqlite3 behind/state.db "ATTACH 'east/state.db' AS later; DELETE FROM holds;
        INSERT INTO holds SELECT * FROM later.holds; UPDATE holds SET serial = 38"
    rm -r east && mv behind east
    switch_all
    sum_is 10.00 bob U38
    sync_to east
    sum_is 20.00 dora U230
}

@test "the pass reaches her alone, and an audit says that it cannot be checked" {
    switch_all
    items_for phone bank --id U37 >items
    for role in lender exchanger originator; do
        [[ " $(octo-frames select --for $role items | types) " != *' pass '* ]]
    done
    octo-frames select --for borrower items | claim phone >answered
    cat items answered | decide bank --evidence evidence >/dev/null
    audit() { octo-verify audit --charter charter.octo "$@" </dev/null; }
    run -0 audit --json --evidence evidence
    [[ $output == *'pass -> live_challenge'*'the pass is hers'* ]]
    run -0 audit --explain --evidence evidence
    [[ $output == *'evidence does not open it'*sound* ]]
    audit --gp --evidence evidence | gp -q >verdicts
    grep -q '^holds' verdicts
    run -1 grep FAILS verdicts
    cheat alter -H bank --type pass --field K --change zero items >other
    run -3 audit --evidence evidence other
    [[ $output == *'two different pass frames'* ]]
}

@test "health checks name who has not adopted or switched" {
    make_key acme members
    adopt acme members
    report
    passes_are 'note acme passes on' 'note bank ask it' 'note east not adopted' 'note zenith not adopted'
    octo-book passes -H acme on
    make_key zenith rival
    adopt zenith rival
    report
    passes_are 'warning acme different key' 'note bank ask it' 'failed east cannot finish' \
        'warning zenith different key'
    [[ $status == 1 ]]

    octo-keygen drop -H zenith 1
    for lender in east zenith; do adopt $lender members && octo-book passes -H $lender on; done
    report
    passes_are
    [[ $(cat replies/*/vitals) != *"$(cut -c 1-8 members.hex)"* ]]

    make_key acme second
    adopt east second
    mkdir replies/exchanger
    run octo-vitals member -H east --json replies
    passes_are 'note east passes on'
}
