#!/usr/bin/env bats
# A wrong clock, a copied home or a cut listing gives no wrong answer.

load helpers

setup() {
    world
}

@test "an inquiry from the future is refused, and leaves the lender's book working" {
    ask bob sum | faketime -f +1y octo-verify query -H ex >postdated
    expect 75 "in the future by this machine's clock" "octo-pir -H acme postdated >out"
    lend acme U37,2000.00
    wallet alice U37 acme
    expect 0 "" inquire alice sum
    holds '.sum == "2250.00"'
}

@test "a book that a fast clock has dated answers nothing until its dates are reset" {
    printf 'id,balance\nU37,2000.00\n' >ledger.csv
    faketime -f +2h octo-book import -H acme --update ledger.csv
    octo-book statement -H acme U37 >postdated
    expect 75 "which is in the future" octo-wallet add -H alice postdated
    ask alice sum | octo-verify query -H ex >opened
    expect 75 "dated in the future" "octo-pir -H acme opened >out"
    expect 75 "add --redate" octo-book import -H acme --update ledger.csv

    printf 'id,balance\nU37,3000.00\n' | octo-book import -H acme --update --redate
    expect 75 "dates were reset with import --redate" "octo-pir -H acme opened >out"
    wallet alice U37 acme
    expect 0 "" inquire alice sum
    holds '.sum == "3250.00"'

    faketime -f +3h octo-wallet add -H alice postdated
    run octo-wallet show -H alice --json
    holds '.total == "3250.00"'
}

@test "a slow clock changes no book" {
    before=$(fingerprint acme)
    expect 75 "correct the clock" "printf 'id,balance\nU37,1\n' |
        faketime -f -7d octo-book import -H acme --update"
    [[ $(fingerprint acme) == "$before" ]]
}

@test "a copy of the originator's home gives no result for the other copy's query" {
    octo-wallet apply -H bob --to bank.cert --allow sum >application
    cp -a bank copy
    octo-query -H copy --ask sum application >/dev/null
    octo-query -H bank --ask sum application | respond | consent bob | authorize |
        octo-noise mix -H ex >mixed
    expect 3 "made for another query" octo-verify result -H copy --json mixed
    no_answer
}

@test "a restored exchanger spends no noise again, and takes no second consent" {
    octo-noise fill -H ex
    ask alice sum | respond >opened
    cp -a ex backup
    expect 0 "" "consent alice <opened | conclude"
    rm -r ex && mv backup ex
    octo-enroll restored -H ex
    run octo-enroll status -H ex --json
    holds '.inquiries == [] and .pools[0].pieces == [0, 0]'
    expect 3 "expired" "consent alice <opened | octo-verify consent -H ex >out"
    expect 0 "" inquire alice sum
}

@test "a revoked lender's stored response no longer counts" {
    ask alice sum | respond | octo-noise collect -H ex >collected
    octo-enroll revoke -H ex zenith
    expect 75 "no response yet from zenith" "consent alice <collected | conclude"
}

@test "a directory that is cut between frames is noticed, and one can be sent in parts" {
    register 70000
    octo-enroll list -H ex >listing
    first=$(octo-frames list --json listing | jq -s '.[0].length')
    expect 4 "cut short" "head -c $first listing | octo-book sync -H acme"
    [[ $(octo-book status -H acme --serial) == 230 ]]
    octo-enroll list -H ex --since 230 --count 70 | octo-book sync -H acme
    [[ $(octo-book status -H acme --serial) == 300 ]]
}
