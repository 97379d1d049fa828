#!/usr/bin/env bats
# Live inquiries under every parameter of the charter, and in a consortium of 0.1.0.
# shellcheck disable=SC2034,SC2119,SC2154 # live.bash reads LENDERS; flags are optional; bats sets stderr

load helpers
load live

VECTORS=$ROOT/tests/vectors

setup() {
    nowhere
}

thaw() {
    cp -r "$VECTORS/$1" "$2"
    chmod -R u+w,go= "$2"
}

# begin WALLET QUERY-FLAG...: an inquiry by zenith, up to the question.
begin() {
    apply_live "$1" zenith --min-group 1 | octo-query -H zenith --live "${@:2}"
}

# works FLAG...: in a world with these parameters, a lender that she owes and one that she does not
# give the right answers. The long run tries a private limit too.
works() {
    found --epsilon 1000 --repeats 2 "$@"
    enrol lender acme
    enrol originator zenith --lender
    register 9
    LENDERS=(acme zenith)
    sync_to acme
    sync_to zenith
    book acme U7,1000.00,100.00,0.01 U6,5.00,1.00,1.00 U8,6.00,0,0
    book zenith U6,19.99,2.00,0
    wallet alice U7 acme
    expect 0 '' 'begin alice --ask sum,count,instalment,arrears | open_live zenith | finish_live alice zenith'
    says '"sum":"1000.00","count":1,"instalment":"100.00","arrears":"0.01"'
    if long_run; then
        expect 1 '' 'begin alice --hold 1 | octo-cmp ask -H zenith --limit 1001 --public-limit count=1 |
            open_live zenith | finish_live alice zenith'
        holds '[.limits[].within] == [true, false]'
    fi
    rm -r ex acme zenith alice
}

@test "four dimensions, and a replace iteration that live inquiries ignore" {
    works --bits 1024 --insecure --shape 2x1x3x2 --replace 4
}

@test "3072-bit keys" {
    slow
    thaw exchanger-3072 ex # its safe primes can take a minute to find
    works --bits 3072 --shape 2x2 --repeats 100
}

@test "the default charter, and the other shapes and replace iterations" {
    slow
    works
    works --bits 1024 --insecure --shape 9
    works --bits 1024 --insecure --shape 1x7
    works --bits 1024 --insecure --shape 2x3x2 --replace 2
    works --bits 1024 --insecure --shape 7x6 --replace 2
    works --bits 1024 --insecure --shape 3x2x2x4 --replace 3
}

# The frozen homes, a day after they were made.
first_consortium() {
    local home
    for home in ex acme zenith bank alice; do thaw "homes/$home" $home; done
    advance $(($(<"$VECTORS/made") + DAY - EPOCHSECONDS))
    octo-enroll request -H ex zenith | octo-frames select --type certificate >zenith.cert
    LENDERS=(acme zenith)
}

@test "0.1.0's homes and statements serve, once each lender has imported" {
    first_consortium
    lend acme U7,1000.07
    lend zenith U7,250.00
    expect 0 '' 'begin alice --hold 100 | octo-cmp ask -H zenith --public --limit 1350.07 |
        open_live zenith | finish_live alice zenith'
    octo-book pay -H zenith "$(newest_hold zenith)"
    expect 0 '' 'begin alice --ask sum,count | open_live zenith | finish_live alice zenith'
    says '"sum":"1350.07","count":2'
}

@test "a book that 0.1.0 imported answers as it is" {
    first_consortium
    expect 0 '' 'begin alice --ask sum | open_live zenith | finish_live alice zenith'
    says '"sum":"1250.00"' '"lenders_answered":2'
}
