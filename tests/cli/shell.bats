#!/usr/bin/env bats
# What octo-shell lets each caller do, and the command line that the scripts share.
# shellcheck disable=SC2030,SC2031,SC2154 # each test has its own request, and bats sets stderr

load helpers
load shell

setup() {
    connected_world
}

# as NAME REQUEST [FLAG...]: a call from that originator.
as() {
    SSH_ORIGINAL_COMMAND=$2 octo-shell originator -H ex --name "$1" --tries 1 "${@:3}"
}

@test "only exact requests are served, and no part of one is run" {
    local request
    # shellcheck disable=SC2016 # these must reach the shell as text
    for request in '' 'directory 0; touch ran' 'directory $(touch ran)' 'directory -o ran' \
        $'directory 0\ntouch ran' 'respond'; do
        SSH_ORIGINAL_COMMAND=$request expect 2 'may ask only' octo-shell lender -H ex --name acme
    done
    expect 2 'may ask only' as bank 'record ../..'
    SSH_ORIGINAL_COMMAND='directory 0' expect 2 'may ask only' octo-shell borrower -H ex
    SSH_ORIGINAL_COMMAND='directory 0' expect 3 'not a current lender' \
        octo-shell lender -H ex --name bank
    [[ ! -e ran ]]
    SSH_ORIGINAL_COMMAND='directory 999' expect 4 'octo-shell lender: ' \
        'octo-shell lender -H ex --name acme | octo-book sync -H acme'
}

@test "a lender fetches the directory, through a link and in an empty environment" {
    printf 'id\nnew\n' | octo-enroll users -H ex
    ln -s "$OCTO_BUILD/bin/octo-shell" octo-shell
    env -i SSH_ORIGINAL_COMMAND='directory 0' ./octo-shell lender -H ex --name acme |
        octo-book sync -H acme
    [[ $(octo-book status -H acme --serial) == 231 ]]
}

@test "a call is limited in size and in time" {
    export SSH_ORIGINAL_COMMAND=respond
    expect 4 'past the limit of 1 MiB' 'octo-shell exchanger -H acme --size-limit 1 </dev/zero'
    expect 4 'no readable frames' 'octo-shell exchanger -H acme <<<hello'
    mkfifo stalled
    expect 75 'limit of 1 s' 'octo-shell exchanger -H acme --time-limit 1 <>stalled'
}

@test "a member's key serves the roles that it has, and no other" {
    local id=0000000000000000000000000000000000000000000000000000000000000000
    enrol originator both --lender
    export SSH_ORIGINAL_COMMAND='directory 0'
    [[ $(octo-shell member -H ex --name both | types) == directory ]]
    expect 3 'not a current lender' octo-shell member -H ex --name bank
    SSH_ORIGINAL_COMMAND="record $id"
    expect 3 'no such inquiry' octo-shell member -H ex --name both
    expect 3 'not a current originator' octo-shell member -H ex --name acme
    SSH_ORIGINAL_COMMAND=respond expect 2 'may ask only' octo-shell member -H ex --name both

    SSH_ORIGINAL_COMMAND=vitals
    expect 2 'may ask only' octo-shell borrower -H ex
    octo-enroll retire -H ex bank
    [[ $(octo-shell member -H ex --name bank) ]]
    octo-enroll revoke -H ex bank
    expect 3 'octo-shell member: bank' octo-shell member -H ex --name bank
}

@test "a key at its limit of calls is turned away until one ends, and other keys are served" {
    local held
    SSH_ORIGINAL_COMMAND="consent $(printf %064d 0)"
    export SSH_ORIGINAL_COMMAND
    mkfifo stalled
    octo-shell borrower -H ex --max-calls 1 <stalled 2>/dev/null 3>&- &
    exec {held}>stalled
    timeout 60 bash -c 'until [[ -s ex/calls.log ]]; do sleep 0.05; done'
    expect 75 'limit of 1 calls at a time' 'octo-shell borrower -H ex --max-calls 1 </dev/null'
    expect 3 'no such inquiry' 'octo-shell borrower -H ex --max-calls 2 </dev/null'
    expect 3 'no such inquiry' 'octo-shell member -H ex --name bank --max-calls 1 </dev/null'
    exec {held}>&-
    wait $! || [[ $? == 3 ]]
    expect 3 'no such inquiry' 'octo-shell borrower -H ex --max-calls 1 </dev/null'
}

@test "a caller is never sent to a log that could not be written" {
    export SSH_ORIGINAL_COMMAND=respond
    mkdir acme/calls.log
    ln -s /dev/full zenith/calls.log
    for lender in acme zenith; do
        expect 5 'cannot write in its home' "octo-shell exchanger -H $lender <<<hello"
        [[ ${#stderr_lines[@]} == 1 && $stderr != *calls.log* ]]
    done
}

@test "sync waits, tries again in silence, and says why it gives up" {
    printf '#!/bin/sh\necho "$@" >>slept\n' >mock/sleep
    chmod +x mock/sleep
    printf 'id\nnew\n' | octo-enroll users -H ex
    host exchanger '[[ -e tried ]] || { touch tried; exit 255; }; octo-shell member -H ex --name acme'
    run -0 octo-shell sync -H acme --spread 600
    [[ -z $output && $(wc -l <slept) == 2 && $(octo-book status -H acme --serial) == 231 ]]

    host exchanger 'echo Welcome; octo-shell member -H ex --name acme'
    expect 4 'a start-up file' octo-shell sync -H acme
    rm calls
    host exchanger 'octo-shell member -H ex --name bank'
    expect 3 'not a current lender' octo-shell sync -H acme
    expect 75 'no route to nowhere' octo-shell sync -H acme --exchanger nowhere --tries 3
    [[ $(wc -l <calls) == 4 ]]
}

@test "the list of statements keeps one line for each file that is still to be sent" {
    octo-book statement -H acme --changed "$PWD/due" >list
    lend acme U37,1.00
    octo-book statement -H acme --changed "$PWD/due" >>list
    printf 'U9\telsewhere/U9.octo\n' >>list
    rm due/U5-*
    chmod 640 list
    octo-shell prune -H acme --to-send list
    [[ $(cut -f 1 list | xargs) == 'U125 U37 U47 U9' && $(stat -c %a list) == 640 ]]
}

@test "an originator reaches only its own inquiries, and a refused call spoils none" {
    enrol originator rival
    ask alice sum >query.octo
    id=$(id_of query.octo)
    expect 3 'not made with the current certificate of rival' "as rival 'open $id 1' <query.octo"
    as bank "open $id 1" <query.octo >opening.octo
    [[ $(types opening.octo) == 'roster challenge' ]]
    expect 3 'not made with' "as rival 'open $id 1' <query.octo"
    expect 3 'no such inquiry' as rival "record $id"

    cat query.octo opening.octo | consent alice >consented.octo
    octo-frames select --type consent consented.octo | spoil-signature >forged.octo
    SSH_ORIGINAL_COMMAND="consent $id" expect 3 'octo-shell borrower: ' \
        'octo-shell borrower -H ex <forged.octo >/dev/null'
    expect 75 'has not arrived' "as bank 'consent $id' </dev/null"
    SSH_ORIGINAL_COMMAND="consent $id" run -0 octo-shell borrower -H ex <consented.octo
    [[ -z $output ]]
    [[ $(as bank "record $id" | types) != *refusal* ]]
    [[ $(as bank "consent $id" </dev/null | types) == table ]]

    octo-shell prune -H ex
    [[ -d ex/records/bank/$id && -s ex/calls.log.old ]]
    octo-enroll revoke -H ex bank
    expect 3 'not a current originator' as bank "record $id"
}

@test "an inquiry is closed no sooner than the exchanger allows" {
    rm hosts/zenith
    ask alice sum >query.octo
    id=$(id_of query.octo)
    expect 75 'when the inquiry may be closed' "as bank 'open $id 0.5' <query.octo >/dev/null"
    [[ $stderr != *'no route'* && $(<ex/calls.log) == *'no route to zenith'* ]]
    expect 75 'lower --min-coverage' "as bank 'open $id 0.51' --close-after 0 </dev/null >/dev/null"
    [[ $(as bank "open $id 0.5" --close-after 0 </dev/null | types) == *closure* ]]
}

@test "the examples in the scripts' pages work as written" {
    example() {
        python3 -B "$ROOT/tests/cli/manual.py" blocks "$ROOT/man/octo-$1.1" EXAMPLES >script
        HOME=$PWD run -0 bash -e -o pipefail script </dev/null
    }
    mkdir .ssh
    echo ssh-ed25519 AAAA >exchanger.pub
    example shell
    [[ $(<.ssh/authorized_keys) == 'restrict,command="octo-shell exchanger'*'" ssh-ed25519 AAAA' ]]
    ask alice sum | tee query.octo | octo-verify query -H ex >opened.octo
    example spool
    [[ $output == response* ]]
    example fanout
    [[ $(types closed.octo) == *'response response' ]]

    octo-keygen rotate -H bank --lender | octo-enroll member -H ex --replace |
        octo-keygen accept -H bank -o bank.cert
    sync_to bank
    lend bank U1,5.00
    host bank 'octo-shell exchanger -H bank'
    echo 'bank ssh bank' >>ex/lenders
    example inquire
    [[ $output == *'within the limit'*'send 400 to U37' ]]
    [[ $(octo-book holds -H bank) == *$'U37\t400.00\t0.00\tpaid'* ]]
}

@test "each mistake on a script's command line gets one message" {
    mistake() {
        expect 2 "$1" "${*:2} </dev/null >/dev/null"
        [[ ${#stderr_lines[@]} == 1 ]]
    }
    mistake 'a subcommand must come first' octo-shell -H ex
    mistake "unknown subcommand 'lend'" octo-shell lend
    mistake '--name is needed' octo-shell lender -H ex
    mistake 'unknown flag --trys' octo-fanout --trys=3
    mistake "'soon' is not a valid SECONDS" octo-spool -H acme --settle soon a b
    mistake "--deadline takes a whole number, not 'soon'" octo-fanout -H ex --deadline soon
    mistake 'needs its FILE' octo-health exchanger -H ex --lenders
    mistake 'there is no home at nope' octo-spool -H nope a b
    mistake 'this takes INBOX OUTBOX' octo-spool -H acme a
    mistake 'is the home of a borrower' octo-spool -H alice mock hosts
    mistake 'is not a valid HOST' octo-inquire originator -H bank --exchanger -oProxyCommand=x --ask sum d
    mistake 'give one question' octo-inquire originator -H bank --exchanger exchanger d
    mistake 'would tell the exchanger who you are' \
        octo-inquire borrower -H alice --to bank.cert --exchanger exchanger d
    [[ $(octo-spool --version) == "$(octo-pir --version | sed s/pir/spool/)" ]]
}
