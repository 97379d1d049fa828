#!/usr/bin/env bats
# octo-spool, with files that are late, cut short or bad.
# shellcheck disable=SC2154 # bats sets stderr

load helpers
load shell

setup() {
    world
    mkdir inbox outbox
    opened opened.octo
}

spool() {
    octo-spool -H acme inbox outbox "$@"
}

@test "one bad file stops no other, and is reported once and set aside" {
    octo-frames select --for lender -a -o 'inbox/-to day.octo' opened.octo
    echo hello >inbox/$'\033bad.octo'
    ln -s ../acme/key.1 inbox/link.octo
    cp opened.octo inbox/copying.octo.part
    expect 4 'inbox/?bad.octo: ' env -i "$OCTO_BUILD/bin/octo-spool" -H acme --settle 0 inbox outbox
    [[ ${#stderr_lines[@]} == 1 && -e inbox/rejected/$'\033bad.octo' ]]
    [[ $(types 'outbox/-to day.octo') == response && $(<outbox/serial) == 230 ]]
    [[ $(echo inbox/*) == 'inbox/copying.octo.part inbox/link.octo inbox/rejected' ]]
    run -0 spool --settle 0
    [[ -z $output ]]
}

@test "a file that is copied in place is answered in full, wherever the copy stalls" {
    opened second.octo
    head -c 1000 opened.octo >inbox/day.octo
    run -75 spool
    [[ -z $output && ! -e outbox/day.octo ]]
    tail -c +1001 opened.octo >>inbox/day.octo
    spool
    [[ $(types outbox/day.octo) == response ]]
    cat second.octo >>inbox/day.octo
    spool
    [[ $(types outbox/day.octo) == 'response response' ]]
    rm outbox/day.octo
    spool --settle 0
    [[ ! -e outbox/day.octo && -z $(find inbox -type f) ]]
}

@test "a run that overlaps another leaves the inbox to it" {
    cp opened.octo inbox
    run -75 flock inbox octo-spool -H acme inbox outbox
    [[ -z $(ls outbox) ]]
    spool --settle 0 3>&- &
    spool --settle 0 || [[ $? == 75 ]]
    wait $! || [[ $? == 75 ]]
    [[ $(types outbox/opened.octo) == response && ! -e inbox/opened.octo ]]
}

@test "an inquiry waits in the inbox for its directory entries, and for room on the disk" {
    printf 'id\nnew\n' | octo-enroll users -H ex
    wallet carol new
    ask carol sum | octo-verify query -H ex >inbox/carol.octo
    expect 75 'directory at acme is out of date' spool --settle 0
    octo-enroll list -H ex --since "$(<outbox/serial)" >inbox/00.octo
    mkdir full
    printf '#!/bin/sh\necho "dd: No space left on device" >&2; exit 1\n' >full/dd
    chmod +x full/dd
    PATH=$PWD/full:$PATH expect 5 'No space left' spool --settle 0
    [[ -e inbox/carol.octo ]]
    spool --settle 0
    [[ $(types outbox/carol.octo) == response && $(<outbox/serial) == 231 ]]
}
