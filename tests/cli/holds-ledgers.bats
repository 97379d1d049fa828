#!/usr/bin/env bats
# A paid loan never counts less than once, whichever ledgers come, and in whatever order.

load helpers
load live

setup() {
    live_world
}

# borrow AMOUNT INSTALMENT: bob, from east, whose inquiry is then $inquiry.
borrow() {
    apply_live bob east --max-hold "$1" | octo-query -H east --live --ask count --hold "$1" \
        --hold-instalment "$2" | open_live east | finish_live bob east >result
    inquiry=$(jq -r .inquiry result)
    octo-book pay -H east "$inquiry"
}

@test "a ledger from before the one that booked a loan makes its hold count again" {
    printf '%s\n' id,balance U1,1.00 >older.csv
    touch -d '1 hour ago' older.csv
    borrow 400 0
    printf '%s\n' id,balance,q "U38,400,$inquiry" >feed.csv
    for flags in '' "--as-of $(date -u -d '1 hour ago' +%FT%TZ)"; do
        octo-book import -H east --update --inquiry-column q feed.csv
        [[ $(hold_states east) == booked ]]
        # shellcheck disable=SC2086 # none, or two words
        expect 0 'still counts beside the ledger' octo-book import -H east --force $flags older.csv
        [[ $(hold_states east) == paid ]]
        run figures_of bob bank sum
        holds '.sum == "400.00"'
    done
}

@test "a ledger from after the booking delay, or an older update about others, leaves a booked hold as it is" {
    printf '%s\n' id,balance U1,2.00 >older.csv
    touch -d '1 hour ago' older.csv
    borrow 400 0
    printf '%s\n' id,balance,q "U38,400,$inquiry" | octo-book import -H east --update --inquiry-column q
    octo-book import -H east --update older.csv
    [[ $(hold_states east) == booked ]]
    printf '%s\n' id,balance U38,100.00 | octo-book import -H east --update --as-of now --booking-delay 0
    run figures_of bob bank sum
    holds '.sum == "100.00"'
}

@test "a book loses its instalments when an update without them ends a hold that had one" {
    printf '%s\n' id,balance,m U38,10,1 | octo-book import -H east --force --instalment-column m
    borrow 400 50
    printf '%s\n' id,balance,q "U38,410,$inquiry" >feed.csv
    expect 0 'does not have the instalment' octo-book import -H east --update --inquiry-column q feed.csv
}

@test "a hold that takes a balance past the largest amount cannot be paid" {
    borrow 2814749767106.55 0
    apply_live bob east | octo-query -H east --live --ask sum --hold 0.01 | open_live east |
        finish_live bob east >result
    jq -e '.sum == "2814749767106.55"' result
    expect 3 'no inquiry can count' octo-book pay -H east "$(jq -r .inquiry result)"
}

@test "a question about instalments warns of a hold that has none" {
    apply_live bob east >application
    expect 0 'give octo-query --hold-instalment' \
        'octo-query -H east --live --ask instalment --hold 5 <application >query'
}

@test "a refused result says whether its hold still counts" {
    ask_hold bob east 5 --public --limit 9 | respond_live | itemise east | claim bob >answered
    expect 3 'not of U1' octo-verify result -H east --id U1 answered
    [[ $output == *'hold      open, and counts as her debt'* ]]
    octo-book release -H east "$(inquiry_of answered)"
    expect 3 'no longer open' decide east answered
    holds '.hold_state == "released"'
}

@test "a consent for keys that the originator has replaced opens nothing" {
    apply_live bob bank >application
    octo-keygen rotate -H bank | octo-enroll member -H ex --replace |
        octo-keygen accept -H bank >bank.cert
    expect 3 'has since replaced' octo-query -H bank --live --ask sum -o query application
}
