#!/usr/bin/env bats
# The exchanger's report of what each member asked and answered.

load helpers
load live
load shell

counts() {
    octo-enroll usage -H ex --csv "$@" | tail -n +2 | cut -d , -f 1-5 | xargs
}

@test "both kinds count, each step counts once, and pruning changes nothing" {
    world
    ask alice sum | respond | consent alice | authorize | octo-noise mix -H ex >whole
    octo-verify query -H ex whole | octo-noise mix -H ex >/dev/null

    opened late
    octo-pir -H acme late | octo-noise close -H ex >/dev/null
    octo-pir -H zenith late | octo-noise collect -H ex >/dev/null

    apply_live alice bank | octo-query -H bank --live --ask sum | octo-verify query -H ex >live
    [[ $(counts) == 'acme,0,0,2,2 bank,3,1,0,0 zenith,0,0,2,1' ]]
    open_live bank <live | octo-verify match -H ex | octo-pir -H zenith |
        octo-noise mix -H ex --min-coverage 0.5 >/dev/null
    [[ $(counts) == 'acme,0,0,3,2 bank,3,2,0,0 zenith,0,0,3,2' ]]

    opened unanswered
    octo-enroll revoke -H ex zenith
    before=$(octo-enroll usage -H ex)
    sqlite3 ex/state.db 'UPDATE inquiries SET expires = 1'
    octo-enroll prune -H ex
    [[ $(octo-enroll usage -H ex) == "$before" && $before == *zenith* ]]
    [[ $(sqlite3 ex/state.db 'SELECT count(*) FROM awaited') == 0 ]]
}

@test "each lender has its own times, on the day that its response was due" {
    world
    for seconds in 2.5 10.5; do
        opened open
        sqlite3 ex/state.db "UPDATE awaited SET since = $(date -ud '2020-02-29 23:59:59' +%s)000000"
        printf '%s\n' "zenith $((1583020799 + 60))" "acme $((1583020799 + ${seconds%.*})).5" >arrivals
        octo-pir -H acme open | octo-pir -H zenith | octo-noise collect -H ex --arrivals arrivals >/dev/null
    done
    run -0 octo-enroll usage -H ex --json --from 2020-02-29 --to 2020-02-29
    holds -s 'map([.member, .answered, .mean_seconds, .longest_seconds])
              == [["acme", 2, 6.5, 10.5], ["bank", 0, null, null], ["zenith", 2, 60, 60]]'
    [[ $(counts --to 2020-02-28) == 'acme,0,0,0,0 bank,0,0,0,0 zenith,0,0,0,0' ]]
    [[ $(counts --from 2020-03-01) == 'acme,0,0,2,0 bank,2,0,0,0 zenith,0,0,2,0' ]]

    expect 2 'takes a date' octo-enroll usage -H ex --from 2021-02-29
    expect 2 'is after --to' octo-enroll usage -H ex --from 2021-02-02 --to 2021-02-01
    echo 'acme soon' >arrivals
    expect 4 'must have lines like' 'octo-noise collect -H ex --arrivals arrivals open >out'
}
