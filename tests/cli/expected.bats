#!/usr/bin/env bats
# No answer is taken for that of another question, case, person or day.
# shellcheck disable=SC2154 # bats sets stderr

load helpers
load shell

setup() {
    connected_world
}

borrower() {
    octo-inquire borrower -H alice --to bank.cert "$@"
}

originator() {
    octo-inquire originator -H bank --exchanger exchanger --json --public --limit 2000 "$@"
}

finish_in() {
    expect 75 application.octo borrower "$1"
    expect 75 challenge.octo originator "$1"
    borrower "$1"
    expect 0 "" originator "$1"
}

@test "old files get no answer in any other folder, and their own folder resumes" {
    finish_in loan
    lend zenith U37,90000.00
    mkdir again
    cp loan/{application,consent}.octo again
    expect 3 "another case" originator again
    [[ -z $output ]]
    cp -r loan/record-* again
    expect 3 "another case" originator again
    cp -a loan copy
    expect 3 "another case" originator copy

    mv loan renamed
    expect 0 "" originator renamed
    mv copy loan
    expect 0 "" originator loan
    expect 3 "longer ago than" faketime -f +2h octo-inquire originator -H bank \
        --exchanger exchanger --json --public --limit 2000 --opened-within 1h loan
    no_answer
    rm -r loan
    mkdir loan
    cp again/*.octo loan
    expect 3 "another case" originator loan
}

@test "a folder that was begun with no case resumes, and then no other does" {
    finish_in loan
    rm loan/.case
    sqlite3 bank/state.db 'DELETE FROM cases'
    mkdir again
    cp loan/*.octo again
    expect 3 "another case" originator again
    expect 0 "" originator loan
    cp -r loan/record-* again
    expect 3 "another case" originator again
}

@test "octo-query gives an application to one case" {
    octo-wallet apply -H alice --to bank.cert >application
    octo-query -H bank --case "loan '1'; --" application >first
    octo-query -H bank --case "loan '1'; --" application | cmp - first
    octo-query -H bank application | cmp - first
    expect 3 "another case" "octo-query -H bank --case 2 application >out"
    expect 3 "another case" "octo-query -H bank --case 2 --adopt first >out"
    expect 2 "goes with --case" "octo-query -H bank --adopt application >out"
    [[ $(grep -ca loan first) == 0 ]]
}

@test "a result is given only for the person, inquiry and age that the flags name" {
    ask_limit alice --public --limit 5 | respond | consent alice | authorize |
        octo-noise mix -H ex >over
    ask bob sum | respond | consent bob | authorize | octo-noise mix -H ex >other
    id=$(id_of over)
    result=(octo-verify result -H bank --json)
    expect 1 "" "${result[@]}" --id u-37 --inquiry "$id" --opened-within 10m over
    expect 1 "" "${result[@]}" --inquiry "${id:0:12}" over
    expect 3 "card of U38, not of U37" "${result[@]}" --id U37 other
    no_answer
    expect 3 "that --inquiry names" "${result[@]}" --inquiry "$id" other
    no_answer
    expect 3 "that --inquiry names" "${result[@]}" --inquiry "$id" over other
    expect 3 "longer ago" faketime -f +11m "${result[@]}" --opened-within 10m over
    no_answer
    expect 75 "which is in the future" faketime -f -1d "${result[@]}" --opened-within 10m over
    expect 2 "takes a time" "${result[@]}" --opened-within soon over

    sqlite3 bank/state.db "UPDATE asked SET inquiry = x'${id:0:12}$(printf %052d 0)'
                           WHERE borrower = 'U38'"
    expect 3 "give --inquiry the whole id" "${result[@]}" --inquiry "${id:0:12}" over
    expect 1 "" "${result[@]}" --inquiry "$id" over
}

@test "a borrower's folder serves one originator, one --allow and one wallet" {
    finish_in loan
    enrol originator other
    expect 3 "made to bank, not to other" borrower --to other.cert loan
    expect 3 "allows more than this --allow" borrower --allow sum loan
    expect 3 "did not make that application" octo-inquire borrower -H bob --to bank.cert loan
    octo-keygen rotate -H bank | octo-enroll member -H ex --replace |
        octo-keygen accept -H bank >bank.cert
    borrower --allow limit loan
}

@test "the plain result says what its time means, and inconsistent blames nobody" {
    ask alice sum | respond | consent alice | authorize | octo-noise mix -H ex >mixed
    run -0 octo-verify result -H bank mixed
    [[ $output == *"when the inquiry was opened"*"last import"*"not counted"* ]]
    lend acme U37,1000.07
    expect 3 "does not show that she lied: an old statement, or a fault at a lender" inquire alice sum
}
