#!/usr/bin/env bats
# octo-fanout against lenders that are behind, flaky or dishonest.
# shellcheck disable=SC2154 # bats sets stderr

load helpers
load shell

setup() {
    connected_world
}

@test "a lender gets only its frames, the entries that it lacks, and another try" {
    printf 'id\nnew\n' | octo-enroll users -H ex
    wallet carol U229
    host acme 'tee -a to-acme | octo-shell exchanger -H acme'
    host zenith '[[ -e tried ]] || { touch tried; exit 255; }; octo-shell exchanger -H zenith'
    { ask alice sum && ask carol sum; } | octo-verify query -H ex >-opened.octo
    expect 0 '' octo-fanout -H ex -o -asked.octo -- -opened.octo
    [[ -z $stderr && $(types ./-asked.octo | grep -o response | wc -l) == 4 ]]
    [[ $(types to-acme | tr ' ' '\n' | sort -u | xargs) == 'certificate challenge directory query' ]]
    [[ $(octo-frames select --type directory to-acme | wc -c) -lt 300 ]]
    [[ $(octo-book status -H zenith --serial) == 231 ]]
}

@test "a bad reply makes its lender silent, and stays out of the stream" {
    silent_after() {
        host zenith "$2"
        expect 75 "zenith: $1" octo-fanout -H ex --tries 1 -o asked.octo asked.octo
        [[ $(octo-frames status --json asked.octo | jq -c '[.stage, .missing]') == \
            '["opened",["zenith"]]' ]]
    }
    opened asked.octo
    silent_after 'its response was dropped' 'octo-pir -H zenith --new | spoil-signature'
    silent_after 'it sent responses that it was not asked for' 'octo-pir -H acme --new'
    silent_after 'its reply is not frames; a start-up file' 'echo Welcome; octo-pir -H zenith --new'
    silent_after 'its reply is past the limit of 1 MiB' 'yes'
    # This one sends a final refusal, which would end the inquiry if it were passed on.
    octo-prove consent -H alice --min-group 999 --new asked.octo >refusal.octo || [[ $? == 3 ]]
    silent_after 'it said ?[2J' "cat refusal.octo; printf 'it said \\033[2J' >&2; exit 3"

    rm calls
    host zenith 'octo-shell exchanger -H zenith'
    octo-fanout -H ex -o asked.octo asked.octo
    [[ $(<calls) == 'zenith respond' ]]
    run -0 --separate-stderr eval 'consent alice <asked.octo | conclude'
    holds '.sum == "1250.00"'
}

@test "the deadline ends a hanging call, and the inquiry can be closed without it" {
    host zenith 'exec sleep 600'
    ask alice sum >query.octo
    expect 75 'octo-fanout: zenith: ' \
        'octo-verify query -H ex query.octo | octo-fanout -H ex --timeout 600 --deadline 2 -o asked.octo'
    [[ $stderr == *'no answer in '[12]' s'* || $stderr == *'deadline passed'* ]]
    sed -i /zenith/d ex/lenders
    expect 75 'zenith: ex/lenders does not list it' octo-fanout -H ex -o asked.octo asked.octo
    octo-noise close -H ex -o closed.octo asked.octo
    [[ $(types closed.octo) == *closure* ]]
}

@test "a batch gets more time, and a silent lender one line" {
    { ask alice sum && ask bob sum && ask bob count; } | octo-verify query -H ex >opened.octo
    # shellcheck disable=SC2016 # the mock expands these
    printf '#!/bin/sh\necho "$4" >>allowed; exit 124\n' >mock/timeout
    chmod +x mock/timeout
    expect 75 'zenith: no answer in 24 s; try again later, or raise --timeout (3 inquiries wait' \
        octo-fanout -H ex --tries 1 -o asked.octo opened.octo
    [[ ${#stderr_lines[@]} == 2 && $(sort -u allowed) == 24 ]]
    expect 75 'no answer in 5 s' octo-fanout -H ex --tries 1 --timeout 5 -o asked.octo opened.octo
    expect 75 'raise --deadline' octo-fanout -H ex --tries 1 --deadline 9 -o asked.octo opened.octo
}

@test "each lender's response is timed by its own arrival" {
    sed -i 's/^zenith .*/zenith spool spool/' ex/lenders
    opened asked.octo
    mkdir -p ex/spool/outbox
    octo-pir -H zenith --new asked.octo >reply
    cp reply "ex/spool/outbox/$(id_of asked.octo).octo"
    NO_FAKE_STAT=1 faketime -f +1h octo-fanout -H ex -o asked.octo asked.octo
    run -0 eval 'faketime -f +1h octo-enroll usage -H ex --json | jq -s "INDEX(.member)"'
    holds '(.acme.longest_seconds | tonumber) >= 3600 and (.zenith.longest_seconds | tonumber) < 3000'
}

@test "a failure upstream is passed on, and no lender is called" {
    expect 4 'stopped at octo-verify query' \
        'ask alice sum | octo-verify query -H nope | octo-fanout -H ex | cat >out'
    [[ $(types out) == refusal && ! -e calls ]]
}

@test "nothing in the list of lenders becomes a flag or a command" {
    opened opened.octo
    echo 'acme ssh -oProxyCommand=x' >list
    expect 2 'list, line 1' octo-fanout -H ex --lenders list -o out opened.octo
    # shellcheck disable=SC2016 # this must reach the script as text
    local folder='-a {} $(touch ran); "b'
    printf '# spools\n\nacme spool %s\r\nzenith ssh zenith' "$folder" >list
    expect 75 'no response yet from acme' octo-fanout -H ex --lenders list --tries 1 -o out opened.octo
    octo-spool -H acme -- "$folder/inbox" "$folder/outbox"
    [[ $(octo-fanout -H ex --lenders list --new -a out | types) == response && ! -e ran ]]
}
