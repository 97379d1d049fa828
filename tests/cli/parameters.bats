#!/usr/bin/env bats
# Every parameter of the charter, end to end.

load helpers

setup() {
    nowhere
}

# Alice and bob get the right answers in a world with these parameters.
works() {
    mkdir "$BATS_TEST_TMPDIR/$((++worlds))"
    cd "$BATS_TEST_TMPDIR/$worlds" || return
    build_world --bits 1024 --insecure --epsilon 1000 --repeats 2 "$@"
    run eval "ask alice sum | respond | consent alice --min-group 1 | conclude"
    holds '.sum == "1250.00"'
    run eval "ask bob sum | respond | consent bob --min-group 1 | conclude"
    holds '.sum == "0.00"'
}

@test "one to four dimensions, with unequal sides" {
    works --shape 50
    works --shape 1x7
    works --shape 5x4x3
    works --shape 2x3x4x2
}

@test "every replace iteration" {
    works --shape 7x6 --replace 2
    for s in 2 3 4; do
        works --shape 3x2x2x4 --replace $s
    done
}

@test "3072-bit keys" {
    # A frozen exchanger, since its safe primes can take a minute to find.
    cp -r "$ROOT/tests/vectors/exchanger-3072" ex
    chmod -R u+w,go= ex
    found --bits 3072 --shape 2x2 --epsilon 1000 --repeats 100
    enrol lender acme
    enrol lender zenith
    enrol originator bank
    register 4
    sync_to acme
    sync_to zenith
    lend acme U2,12.34
    lend zenith U1,1.00
    wallet alice U2 acme
    run eval "ask alice sum | respond | consent alice --min-group 1 | conclude"
    holds '.sum == "12.34"'
}

@test "the charter holds the noise's mean for its epsilon, delta and repeats" {
    mean() {
        rm -rf ex
        found --bits 1024 --insecure "$@"
        octo-frames show --json charter.octo | jq '.fields[] | select(.name == "noise_mean").value'
    }
    [[ $(mean) == 157 ]]
    [[ $(mean --shape 10x10x10x10 --replace 2) == 1877 ]]
    [[ $(mean --replace 2) == 22038 ]]
    [[ $(mean --epsilon 1.4 --delta 0.01 --repeats 1) == 8 ]]
}

@test "a currency with no decimals" {
    build_world "${SMALL[@]}" --currency JPY --decimals 0
    expect 0 "" inquire alice sum,variance
    holds '.sum == "1250" and .variance == "140625"'
    expect 2 "more decimals than the currency's 0" "ask_limit alice --limit 10.5 >/dev/null"
}

@test "parameters that are impossible, unsafe or too large make no home" {
    while IFS=: read -r message flags; do
        expect 2 "$message" "found $flags"
        [[ ! -e ex ]]
    done <<'CASES'
--shape takes:--shape 0x5
--shape takes:--shape 2x2x2x2x2
--shape takes:--shape 1001x1000
--shape takes:--shape 10x
--shape takes:--shape 99999999999999999999x2
--replace must be from 1 to 2:--replace 3 --insecure
--insecure:--replace 2
--insecure:--bits 1024
--bits must be:--bits 4096
--epsilon must be:--epsilon 0
--epsilon takes:--epsilon -1
--epsilon takes:--epsilon nan
--delta must be:--delta 1
--repeats must be:--repeats 0
--currency takes:--currency usd
--decimals must be:--decimals 9
--lifetime takes:--lifetime 1w
--lifetime must be:--lifetime 0s
256 MiB:--shape 1000000
256 MiB:--shape 10x10x10x10 --replace 4 --insecure
256 MiB:--epsilon 0.000001
--name takes:--name 'a b'
CASES
}

@test "a real ledger, at the paper's size" {
    ledger=$ROOT/../shared/ledgers/homecredit_bureau.csv
    [[ -e $ledger ]] || skip "the public ledgers are not here"
    found --epsilon 20
    enrol lender acme
    enrol lender zenith
    enrol originator bank
    octo-enroll users -H ex "$ledger" --id-column SK_ID_CURR
    register 8790
    sync_to acme
    sync_to zenith
    octo-book import -H acme "$ledger" --id-column SK_ID_CURR --amount-column AMT_CREDIT_SUM_DEBT
    lend zenith 433174,1000.00
    wallet alice 433174 acme zenith
    expect 0 "" inquire alice sum
    holds '.sum == "949713.85" and .group_size == 10000'
}
