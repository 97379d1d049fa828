#!/usr/bin/env bats
# What members check for themselves, though the exchanger has signed it: certificates, queries, cards.
# shellcheck disable=SC2119,SC2154 # the helpers' arguments are optional; bats sets stderr

load helpers
load live

setup() {
    live_world
}

# ask_east WALLET [FLAG...]: up to the challenge.
ask_east() {
    apply_live "$1" east | octo-query -H east --live --ask sum "${@:2}" | octo-verify query -H ex
}

@test "a certificate must have all that was requested" {
    octo-keygen originator -H new --name new --lender charter.octo | octo-enroll member -H ex >reply
    before=$(fingerprint new)
    while IFS=: read -r field change what; do
        # shellcheck disable=SC2086 # a flag and its value
        cheat alter -H ex --type certificate --field "$field" $change reply |
            cheat-exchanger relink -H ex --was reply >altered
        expect 3 "certified another $what than new requested" 'octo-keygen accept -H new altered >out'
    done <<END
name:--text old:name
roles:--text $(printf '\2'):set of roles
signing_key:--change bit-flipped:signing key
sealing_key:--change bit-flipped:sealing key
n:--change bit-flipped:Paillier key
END
    [[ $(fingerprint new) == "$before" ]]
    octo-keygen accept -H new reply >new.cert
}

@test "a lender checks the query's signature, certificate and group, in both kinds of inquiry" {
    ask alice sum | octo-verify query -H ex >bank.opened
    apply_live alice east | octo-query -H east --live --ask sum | open_live east >east.opened
    for asker in bank east; do
        while IFS=: read -r signer type field change reason; do
            [[ $type$asker != challengeeast ]] || type=live_challenge
            cheat alter -H "$signer" --type "$type" --field "$field" --change "$change" $asker.opened |
                cheat-exchanger relink -H ex --was $asker.opened >altered
            expect 3 "$reason" 'octo-pir -H acme altered >out'
        done <<END
ex:query:ciphertexts:neighbour:signature on the query frame is not that of $asker
$asker:query:certificate:bit-flipped:made for another certificate
ex:challenge:group:one:another group than the query
END
        octo-pir -H acme $asker.opened >out
    done
}

@test "a bank refuses a card with another person's id, tag or serial" {
    while read -r id owner serial reason; do
        false_wallet "$id" "$owner" "$serial"
        expect 3 "$reason" "apply_live mallory east | octo-query -H east --live --id $id --ask sum >out"
        expect 3 "$reason" "octo-wallet apply -H mallory --to east.cert --allow sum |
            octo-query -H east --id $id --ask sum >out"
    done <<END
U38 u37 38 its tag is not that of its id
U38 u37 37 its tag is not that of its id
U37 u37 38 does not have her at its serial
U37 u37 150 does not have her at its serial
U37 u37 235 does not have her at its serial
END
}

@test "a hold waits for the directory, whichever slot of the group is hers" {
    wallet carol U200
    register 232
    wallet dora U231
    for borrower in carol dora; do
        ask_east $borrower --hold 10 >$borrower.opened
        expect 75 'list --since 230' "octo-prove match -H east $borrower.opened >out"
    done
    [[ -z $(hold_states east) ]]
    sync_to east
    for borrower in carol dora; do octo-prove match -H east $borrower.opened >out; done
    [[ $(hold_states east) == 'open open' ]]
}

@test "a card that passed while the directory was behind gets neither a hold nor a statement" {
    only_lenders east 2>/dev/null
    register 232
    false_wallet U231 u231 230
    ask_east mallory --hold 10 >held
    ask_east mallory >asked
    sync_to east
    expect 3 'does not have her at its serial' 'octo-prove match -H east held >out'
    [[ -z $(hold_states east) ]]
    octo-prove match -H east asked | octo-verify match -H ex | respond_live >responded
    expect 3 'does not have her at its serial' 'itemise east <responded >out'
    [[ $(types out) != *sealed_statement* ]]
}

@test "a bank whose directory is behind can still ask, and seals no statement" {
    only_lenders acme east 2>/dev/null
    register 232
    sync_to acme
    wallet dora U231
    ask_east dora | octo-prove match -H east | octo-verify match -H ex | respond_live acme |
        itemise east --min-coverage 0 >items
    [[ $(types items) != *sealed_statement* ]]
    run -0 eval 'claim dora --min-coverage 0 <items | decide east --min-coverage 0'
    holds '.sum == "0.00"'
}

@test "a card may have the tag of either form in which its id was ever stored" {
    # The rule drops U+11A7 after this syllable, and 0.1.0 kept it under a newer utf8proc.
    syllable=$'\xea\xb0\x80' vowel=$'\xe1\x86\xa7'
    for form in "0 $syllable" "0 $syllable$vowel" "3 $vowel"; do
        false_wallet "$syllable$vowel" "${form#* }" 230
        expect "${form% *}" '' 'apply_live mallory east | octo-query -H east --live --ask sum >out'
    done
}

@test "a reissued card passes" {
    only_lenders east 2>/dev/null
    octo-enroll kit -H ex --reissue U38 | octo-keygen borrower -H bob
    ask_hold bob east 10 --public --limit 5000 | respond_live | itemise east >items
    [[ $(types items) == *sealed_statement* && $(hold_states east) == open ]]
}
