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
    host acme 'exec sleep 6000'
    host zenith 'exec sleep 6000'
    hurried() { faketime -f '+0 x50' octo-fanout -H ex --tries 1 -o asked.octo "$@" opened.octo; }
    expect 75 'zenith: no answer in 24 s; try again later, or raise --timeout (3 inquiries wait' hurried
    [[ ${#stderr_lines[@]} == 2 ]]
    expect 75 'no answer in 5 s' hurried --timeout 5
    expect 75 'raise --deadline' hurried --deadline 9
}

@test "once enough have answered, a lender that hangs is given up at --close-after" {
    host zenith 'exec sleep 6000'
    ask alice sum >query.octo
    id=$(id_of query.octo)
    SSH_ORIGINAL_COMMAND="open $id 0.5" octo-shell originator -H ex --name bank \
        --close-after 1 --timeout 6000 --deadline 6000 --time-limit 120 <query.octo >opening.octo
    [[ $(types opening.octo) == 'roster challenge closure' ]]
    [[ $(<ex/calls.log) == *'zenith: no answer in '*' so it was given up'* ]]
}

@test "a lender that is slow is waited for, however long ago the inquiry was opened" {
    host zenith 'sleep 1; octo-shell exchanger -H zenith'
    opened asked.octo
    faketime -f +1h octo-fanout -H ex --close-after 50 --min-coverage 0.5 -o asked.octo asked.octo
    [[ $(types asked.octo) == *'response response' ]]
}

@test "a lender that is about to be left out is tried until then" {
    # shellcheck disable=SC2016 # the host expands it
    host zenith '(($(grep -c zenith calls) > 2)) || exit 255; octo-shell exchanger -H zenith'
    opened asked.octo
    octo-fanout -H ex --tries 1 --close-after 50 --min-coverage 0.5 -o asked.octo asked.octo
    [[ $(types asked.octo) == *'response response' ]]
}

@test "one bad response among many costs only its own lender" {
    local name
    for name in l1 l2 l3; do
        enrol lender $name
        sync_to $name
        host $name "octo-shell exchanger -H $name"
        echo "$name ssh $name" >>ex/lenders
    done
    host l2 'octo-pir -H l2 --new | spoil-signature'
    opened asked.octo
    expect 75 'l2: its response was dropped' octo-fanout -H ex --tries 1 --jobs 2 -o asked.octo asked.octo
    [[ $(octo-frames status --json asked.octo | jq -c .missing) == '["l2"]' ]]
}

@test "a spool's reply is taken as soon as it is there" {
    sed -i 's/^zenith .*/zenith spool spool/' ex/lenders
    opened asked.octo
    octo-fanout -H ex --tries 30 --deadline 600 -o answered.octo asked.octo 3>&- &
    await "ex/spool/inbox/$(id_of asked.octo).octo" .
    octo-spool -H zenith ex/spool/inbox ex/spool/outbox
    wait $!
    [[ $(types answered.octo) == *'response response' ]]
    [[ $(octo-fanout -H ex --list) == $'acme ssh acme\nzenith spool ex/spool' ]]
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
