#!/usr/bin/env bats
# What pruning deletes from each kind of home, what it keeps, and the space that it gives back.
# shellcheck disable=SC2154 # bats sets stderr

load helpers
load live

setup() {
    live_world
}

# rows HOME TABLE...: how many each has, on one line.
rows() {
    local table
    for table in "${@:2}"; do sqlite3 "$1/state.db" "SELECT count(*) FROM $table"; done | xargs
}

@test "a member keeps its paid holds and its inquiries' ids, and no application serves again" {
    apply_live alice east >application.octo
    octo-query -H east --live --case one --hold 5 --ask sum application.octo | open_live east |
        respond_live | itemise east | claim alice >claimed.octo
    decide east claimed.octo
    ask_hold bob east 7 --public --limit 10 | finish_live bob east >result
    octo-book pay -H east "$(jq -r .inquiry result)"

    octo-book prune -H east
    faketime -f +90d octo-book prune -H east
    [[ $(hold_states east) == 'lapsed paid' && $(rows east asked outputs) == '2 0' ]]
    faketime -f +95d octo-book prune -H east
    [[ $(hold_states east) == paid && $(rows east asked cases asked_ids) == '1 0 2' ]]
    expect 3 'has expired' octo-query -H east --live --case two --ask sum -o again application.octo
    expect 3 'prune has deleted its secrets' decide east claimed.octo
}

@test "a wallet keeps its balances, its secrets, and the consents that count as repeats" {
    ask alice sum | octo-verify query -H ex | respond_live | consent alice >/dev/null
    figures_of alice east sum
    lend acme U37,900.00
    octo-book statement -H acme U37 | octo-wallet add -H alice
    octo-wallet prune -H alice --keep 0
    [[ $(rows alice applications live_applications statements) == '1 1 4' ]]
    faketime -f +92d octo-wallet prune -H alice
    [[ $(rows alice applications live_applications statements outputs) == '1 0 3 0' ]]
    faketime -f +366d octo-wallet prune -H alice
    [[ $(rows alice applications rosters) == '0 2' ]]
    # Each lender's secret, and the link of the hold that she allowed east.
    [[ $(sqlite3 alice/state.db 'SELECT lender FROM lender_secrets' | xargs) == 'acme east east zenith' ]]
    run -0 --separate-stderr figures_of alice east sum
    holds '.sum == "1150.00"'
}

@test "pruning gives the disk its space back, and copies nothing out of the home" {
    local before
    before=$(stat -c %s ex/state.db)
    sqlite3 ex/state.db "INSERT INTO outputs VALUES (x'00', 0, x'00', 1, zeroblob(9000000)),
        (x'01', 0, x'00', 9e18, zeroblob(4000000))"
    ASAN_OPTIONS=${ASAN_OPTIONS-}:detect_leaks=0 strace -fq -e trace=openat -o opened octo-enroll prune -H ex
    (($(stat -c %s ex/state.db) < before + 4100000))
    grep -q "$PWD/ex/etilqs.*O_CREAT" opened
    [[ $(grep O_CREAT opened | grep -vc "$PWD/ex/") == 0 && $(rows ex outputs) == 1 ]]
}
