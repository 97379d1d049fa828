#!/usr/bin/env bats
# octo-inquire when things go wrong. Calls reach the real octo-shell, through a mock of ssh.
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
    octo-inquire originator -H bank --exchanger exchanger --json "$@"
}

@test "it goes on after each lost reply, and shows no child the limit or the exchanger the application" {
    # shellcheck disable=SC2016 # the host expands these
    host exchanger 'tee -a received | octo-shell originator -H ex --name bank >reply
        lost=lost.${SSH_ORIGINAL_COMMAND%% *}
        [[ -e $lost ]] || { touch "$lost"; head -c 100 reply; exit 255; }
        cat reply'
    expect 75 "put the borrower's application.octo" originator --limit 1249.99 -- '-my loan'
    expect 75 'application.octo to the originator' borrower -- '-my loan'
    expect 75 'connection was lost' originator --limit 1249.99 -- '-my loan'
    expect 75 'challenge.octo to the borrower' originator --limit 1249.99 -- '-my loan'
    borrower -- '-my loan'
    expect 75 'connection was lost' originator --limit 1249.99 -- '-my loan'
    expect 75 'connection was lost' originator --limit 1249.99 -- '-my loan'
    run -1 --separate-stderr originator --limit 1249.99 -- '-my loan'
    holds '.status == "verified" and .within_limit == false'
    [[ $(types received) != *application* && $(types received) != *answer* ]]

    rm hosts/exchanger
    ASAN_OPTIONS=${ASAN_OPTIONS-}:detect_leaks=0 run -1 strace --seccomp-bpf -fqv -s 9999 -e trace=execve -o programs \
        octo-inquire originator -H bank --exchanger exchanger --limit 1249.99 -- '-my loan'
    grep -q 'octo-cmp", "ask' programs
    [[ $(grep -F 1249.99 programs | grep -vc octo-inquire) == 0 ]]
}

@test "a refusal, a wrong person and a damaged or stale file are each explained" {
    expect 75 application.octo borrower --allow count loan
    expect 3 'not of U38' originator --ask sum --id U38 loan
    expect 75 challenge.octo originator --ask sum loan
    expect 3 'octo-prove consent: ' borrower --allow count loan
    run -3 --separate-stderr originator --ask sum loan
    no_answer

    expect 75 application.octo borrower --allow sum other
    cp loan/challenge.octo other
    expect 75 'is not for this inquiry' borrower --allow sum other
    truncate -s -1 other/challenge.octo
    expect 4 'cut short' borrower --allow sum other
    expect 75 'another run' flock other/.borrower.lock \
        octo-inquire borrower -H alice --to bank.cert other
}
