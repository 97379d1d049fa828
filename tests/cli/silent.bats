#!/usr/bin/env bats
# Lenders that do not answer, or take their time.
# shellcheck disable=SC2154 # bats sets stderr

load helpers
load shell

setup() {
    world
    opened opened.octo
    octo-pir -H acme opened.octo >half.octo
}

@test "a closed inquiry needs --min-coverage on both sides, and names who was missing" {
    expect 75 'no response yet from zenith' 'octo-noise collect -H ex half.octo >/dev/null'
    octo-noise close -H ex half.octo >closed.octo
    expect 3 '--min-coverage 0.50' 'octo-prove consent -H alice closed.octo >/dev/null'
    expect 3 'without zenith' 'octo-prove consent -H alice --min-coverage 0.51 closed.octo >/dev/null'
    # A late response changes nothing.
    octo-pir -H zenith closed.octo | consent alice --min-coverage 0.5 | authorize |
        octo-noise mix -H ex >bundle.octo
    run -3 --separate-stderr octo-verify result -H bank --json bundle.octo
    no_answer
    run -0 octo-verify result -H bank --json --min-coverage 0.5 bundle.octo
    holds '.sum == "1000.00" and .missing == ["zenith"]
           and .lenders_answered == 1 and .lenders_total == 2'
}

@test "after a consent to the full roster, the inquiry waits for every lender" {
    consent alice <half.octo | authorize >authorized.octo
    expect 75 'must wait for them' 'octo-noise close -H ex authorized.octo >/dev/null'
    expect 75 zenith 'octo-noise mix -H ex authorized.octo >waiting.octo'
    run -0 eval 'octo-pir -H zenith waiting.octo | octo-noise mix -H ex | octo-verify result -H bank --json'
    holds '.sum == "1250.00" and .missing == []'
}

@test "an inquiry that nobody answered cannot be closed" {
    expect 75 'acme, zenith' 'octo-noise close -H ex opened.octo >/dev/null'
}

@test "--respond-after, and its older name --hold, keep back even the first byte of an answer" {
    first_byte_after() {
        local start
        start=$(date +%s%3N)
        "$@" <opened.octo | { head -c 1 >first && date +%s%3N >arrived && cat >>first; }
        [[ $(types first) == response ]]
        (($(<arrived) - start >= 400))
    }
    for flag in --respond-after --hold; do
        first_byte_after octo-pir -H zenith --new $flag 0.4
        SSH_ORIGINAL_COMMAND=respond first_byte_after octo-shell exchanger -H acme $flag 0.4
    done
}
