#!/usr/bin/env bats
# Each step of a live inquiry, and each change of a hold, is killed, meets a full disk, and races itself.

load helpers
load crash
load live

setup() {
    strace -qq -o /dev/null true || skip 'strace cannot trace here'
    live_world
    only_lenders acme east
}

@test "every step of a live inquiry, which places one hold" {
    applied() { [[ $(types out) == 'live_application live_consent' ]]; }
    held() { repeats && [[ $(hold_states east) == open ]]; }
    decided() { grep -q '"within_limit":true.*"hold_state":"open"' out; }

    # The steps that a statement inquiry has too are interrupted only in the long run.
    shared_stage() {
        if exhaustive; then stage "$@"; else "${@:2}" -H "$1" -o stream stream; fi
    }
    survives alice applied octo-wallet apply --to east.cert --live --max-hold 400
    mv out stream
    shared_stage east octo-query --live --hold 400
    local question=(--limit 1400)
    exhaustive || question+=(--public)
    shared_stage east octo-cmp ask "${question[@]}"
    stage ex octo-verify query
    survives east held octo-prove match --new stream
    cat out >>stream
    shared_stage ex octo-verify match
    shared_stage east octo-pir
    octo-pir -H acme -o stream stream
    shared_stage ex octo-noise mix
    stage east octo-verify bundle
    stage alice octo-prove claim
    shared_stage alice octo-cmp answer
    survives east decided octo-verify result --json stream
}

@test "a hold is paid at most once, and is released or booked whole" {
    # An interrupted payment did not exit 0. It either took effect, or can be made now.
    paid_once() {
        local before status=0
        before=$(hold_states east)
        "$@" 2>/dev/null || status=$?
        [[ $before/$status == @(open/0|paid/3) && $(hold_states east) == paid ]]
    }
    booked_whole() {
        [[ $(hold_states east)/$(octo-book show -H east U37 | cut -f 2) == @(paid/|booked/400.00) ]]
        "$@" >/dev/null
        [[ $(hold_states east) == booked ]]
    }
    released() { [[ $(hold_states east) == 'booked released' ]]; }

    assess alice east 400
    id=$(newest_hold east)
    faults east paid_once octo-book pay "$id"
    octo-book pay -H east "$id"
    printf '%s\n' id,balance,monthly,inquiry U1,1.00,0, "U37,400.00,40.00,$id" >loans.csv
    local import=(octo-book import --inquiry-column inquiry --instalment-column monthly loans.csv)
    faults east booked_whole "${import[@]}"
    "${import[@]}" -H east
    ask_hold alice east 30 --public --limit 5000 >/dev/null
    survives east released octo-book release "$(newest_hold east)"
}
