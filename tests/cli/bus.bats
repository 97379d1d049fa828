#!/usr/bin/env bats
# The bus with one node: what it carries, who may use it, and its limits.
# shellcheck disable=SC2034,SC2154 # bus.bash reads the variables, and bats sets stderr

load helpers
load shell
load live
load bus

setup() {
    bus_world 1
}

teardown() {
    halt_all
}

@test "a loan goes over the bus, with its inquiry published once, and nothing else is needed" {
    serve_all
    [[ ! -e ex/lenders ]]
    run -75 her_side
    run -75 its_side
    her_side
    run -0 --separate-stderr its_side --evidence evidence
    holds '.sum == "1750.00"'
    [[ $(published octo.lenders) == 1 ]]
    octo-verify audit --charter charter.octo --evidence evidence </dev/null
    octo-book pay -H east "$(octo-frames id loan/application.octo)"
}

@test "the bus, ssh and a spool serve one statement inquiry" {
    mock_ssh
    host acme 'printenv SSL_CERT_DIR >trusted; octo-shell exchanger -H acme'
    export SSL_CERT_DIR=/ours
    printf '%s\n' 'acme ssh acme' 'zenith spool spool' 'west bus' >ex/lenders
    serve east
    serve west
    opened asked.octo
    expect 75 'zenith: no response yet' octo-fanout -H ex --tries 1 -o asked.octo asked.octo
    octo-spool -H zenith ex/spool/inbox ex/spool/outbox
    octo-fanout -H ex -o asked.octo asked.octo
    run -0 --separate-stderr eval 'consent alice <asked.octo | conclude'
    holds '.sum == "1250.00" and .lenders_answered == 4'
    [[ $(published octo.lenders) == 1 && $(<calls) == 'acme respond' && $(<trusted) == /ours ]]

    run -0 --separate-stderr octo-health exchanger -H ex --json --min-free 0
    holds -s 'map(select(.check == "reach" and .level == "ok").subject) | length == 4'
}

@test "directories of several messages are fetched, and brought to a lender that is behind" {
    serve_all
    register 110000
    octo-shell sync -H acme --bus
    [[ $(octo-book status -H acme --serial) == 110000 ]]
    octo-health member -H acme --bus --quiet --min-free 0

    wallet carol U109000
    ask carol sum | octo-verify query -H ex | octo-fanout -H ex >asked.octo
    [[ $(octo-book status -H zenith --serial) == 110000 ]]
    expect 4 'past the limit of 1 MiB' "octo-bus call -H acme --size-limit 1 'directory 0' </dev/null"
    expect 4 'past the limit of 16 MiB' 'head -c 17M /dev/zero | octo-bus call -H east vitals'
}

@test "joining is one request and one reply, and a pending lender hears no inquiry" {
    serve_all
    octo-keygen lender -H n.ova --name n.ova charter.octo | octo-enroll member -H ex --pending |
        octo-keygen accept -H n.ova >/dev/null
    background n.ova octo-bus serve -H n.ova
    await n.ova.log 'must run octo-bus config and reload'
    reload_broker
    await n.ova.log 'connected to'
    octo-shell sync -H n.ova --bus
    lend n.ova U1,1.00
    octo-health exchanger -H ex --lender n.ova --quiet
    opened first.octo && octo-fanout -H ex -o first.octo first.octo
    [[ $(<n.ova/calls.log) != *respond* ]]

    # It is asked alone the first time, and from then on hears with the others.
    octo-enroll activate -H ex n.ova
    reload_broker
    opened second.octo && octo-fanout -H ex -o second.octo second.octo
    opened third.octo && octo-fanout -H ex -o third.octo third.octo
    [[ $(grep -acF -- '->> [MSG octo.lenders' node1.log) == $((4 + 4 + 5)) ]]
}

@test "revoking cuts a member off, and so does replacing its keys" {
    serve_all
    expect 0 'hears inquiries on the bus until' octo-enroll revoke -H ex west
    expect 3 'not a current lender' "octo-bus call -H west 'directory 0' </dev/null"
    cp -a acme stolen
    octo-keygen rotate -H acme | octo-enroll member -H ex --replace | octo-keygen accept -H acme >/dev/null
    expect 75 'no answer in 2 s' 'octo-bus call -H stolen --timeout 2 vitals </dev/null'

    reload_broker
    for home in west stolen; do
        expect 75 "does not know this home's keys" "octo-bus call -H $home vitals </dev/null"
    done
    await_count acme.log 'connected to' 2
    opened asked.octo && octo-fanout -H ex -o asked.octo asked.octo
    [[ ! -e west/calls.log ]]
}

@test "a member may use only its own subjects" {
    serve_all
    local subject number=0
    for subject in 'octo.to.acme.*' 'octo.from.*.*' '>' octo.lenders; do
        background "spy$((++number))" misbehave bank listen "$subject"
    done
    for subject in octo.from.acme.service octo.to.acme.service octo.lenders; do
        background "spy$((++number))" misbehave bank send "$subject"
    done
    await_count node1.log 'Subscription Violation' 4
    await_count node1.log 'Publish Violation' 3
    background own misbehave acme listen octo.lenders
    await own.log begun
    opened asked.octo && octo-fanout -H ex -o asked.octo asked.octo
    await own.log octo.lenders
    [[ $(cat spy?.log) != *octo* && ! -e ex/calls.log ]]
}

@test "a broker that lets anyone do anything can still make no call" {
    sed -i -E 's/, permissions: .*/ }/' broker/members.conf
    kill -HUP "$(pid node1)"
    await node1.log 'Reloaded server'
    serve ex
    serve acme
    background one misbehave bank send octo.from.acme.service
    background two misbehave bank send octo.to.acme.service
    background three misbehave bank send octo.from.nobody.service
    for name in one two three; do await "$name.log" begun; done
    octo-bus call -H east vitals </dev/null
    octo-bus call -H ex --to acme serial </dev/null
    [[ $(cat ex/calls.log acme/calls.log | wc -l) == 2 && $(published octo.from.acme.service) == 1 ]]
}

@test "only the notice's broker is trusted, and only the exchanger's latest notice" {
    cp -r broker old
    octo-bus setup -H ex --new-keys >new.octo
    octo-bus join -H acme new.octo
    SSL_CERT_FILE=old/authority.pem expect 75 "is not the exchanger's broker" \
        'octo-bus call -H acme vitals </dev/null'
    expect 0 'has a newer notice' octo-bus join -H acme bus.octo
    expect 3 'signature' 'spoil-signature <new.octo | octo-bus join -H zenith'
    expect 4 'octo-bus setup' octo-bus join -H zenith charter.octo
    reload_broker
    serve ex
    octo-bus call -H acme vitals </dev/null

    halt node1
    background plain nats-server -a 127.0.0.1 -p $((NODE_PORT + 1)) -V
    await plain.log 'Server is ready'
    expect 75 "is not the exchanger's broker" 'octo-bus call -H acme vitals </dev/null'
    [[ $(<plain.log) != *CONNECT* ]]
}

@test "a call that crashes or hangs does not end the service" {
    serve ex
    serve acme --time-limit 2
    opened asked.octo
    octo-frames select --for lender asked.octo >request.octo
    stall acme
    expect 75 'time limit of 2 s' 'octo-bus call -H ex --to acme respond <request.octo'
    rm acme/calls.log
    background caller eval 'octo-bus call -H ex --to acme respond <request.octo'
    await acme/calls.log respond
    pkill -KILL -P "$(pid acme)"
    await caller.log 'ended by signal 9|time limit'
    halt lock
    [[ $(octo-bus call -H ex --to acme respond <request.octo | types) == response ]]
    expect 2 'may ask only' "octo-bus call -H ex --to acme 'serial; touch ran' </dev/null"
    [[ $(grep -c 'connected to' acme.log) == 1 && ! -e ran ]]
}

@test "a burst of calls breaks no connection" {
    serve ex
    for home in acme east west; do
        seq 25 | xargs -P 8 -I {} octo-bus call -H $home --timeout 60 vitals >$home.vitals 3>&- &
        echo $!
    done >callers
    # shellcheck disable=SC2046 # one number a line
    wait $(<callers)
    [[ $(cat ./*.vitals | wc -l) == 75 && $(grep -c 'connected to' ex.log) == 1 ]]
}

@test "every login succeeds, whatever its signature's first byte" {
    slow
    [[ $(misbehave acme reconnect) == '1000 ' ]]
}

@test "no program reads a message's headers, over which libnats can take minutes" {
    run -0 nm -Du "$OCTO_BUILD"/bin/octo-{bus,fanout}
    [[ $output == *natsMsg_GetData* && ! $output =~ natsMsgHeader|IsNoResponders ]]
}

@test "a member that stops reading does not make the broker hold up the exchanger" {
    halt node1
    NODE_FLAGS=(-D)
    start_node 1
    serve ex
    register 200000
    background deaf misbehave zenith listen 'octo.to.zenith.*'
    await deaf.log begun
    kill -STOP "$(pid deaf)"
    for _ in {1..24}; do octo-bus call -H zenith 'directory 0' </dev/null | wc -c; done >sizes
    [[ $(sort -u sizes) -gt 3200000 && $(<node1.log) != *stall* ]]
}

@test "with less coverage agreed, it goes on without a lender that is gone or hangs" {
    serve_all --close-after 3 --timeout 6000 --deadline 6000 --tries 1
    halt west
    run -75 her_side --min-coverage 0.5
    expect 75 'no response yet from west' its_side
    [[ $(<ex/calls.log) == *'west: it is not on the bus'* ]]

    FOLDER=second
    kill -STOP "$(pid zenith)"
    run -75 her_side --min-coverage 0.5
    expect 75 'send second/challenge.octo' its_side --min-coverage 0.5
    her_side --min-coverage 0.5
    run -0 --separate-stderr its_side --min-coverage 0.5
    holds '.missing == ["west", "zenith"]'
}

@test "each mistake in setting up gets its remedy" {
    local node
    for node in example :4222 example:0 example:65000 'a b:1' '[nonsense]:1' $'x\n:1' 'x":1'; do
        expect 2 "is not a node's address" octo-bus setup -H ex --node "$node"
    done
    expect 2 'would share a port' octo-bus setup -H ex --node a:4222 --node A:6222
    expect 2 'is the home of' octo-bus setup -H acme --node a:4222
    expect 2 'is a home' octo-bus config -H ex ex
    expect 2 'single quote' octo-bus config -H ex "it's"
    expect 2 '--to' 'octo-bus call -H ex serial </dev/null'
    serve zenith
    expect 75 'running already' octo-bus serve -H zenith
    expect 2 'give octo-bus join' 'rm west/bus.octo; octo-shell sync -H west --bus'
    expect 2 'only one of' octo-shell sync -H acme --bus --exchanger exchanger
    expect 75 'is not on the bus' 'octo-bus call -H acme vitals </dev/null'
    rm acme/bus.octo
    expect 2 'give octo-bus join' octo-bus serve -H acme
    expect 2 'give octo-bus join' octo-health member -H acme --bus
    halt node1
    expect 75 "cannot reach the broker at 127.0.0.1:" 'octo-bus call -H east vitals </dev/null'

    [[ $(octo-bus setup -H ex | sha256sum) == "$(sha256sum <bus.octo)" ]]
    stat -c '%i %n' broker/* >before
    octo-bus config -H ex broker
    stat -c '%i %n' broker/* | cmp - before
    octo-bus setup -H ex --node '[::1]:4222' --node bus.example:4222 >/dev/null
    # shellcheck disable=SC2016 # this must reach NATS as text
    local folder='a "b" $HOME \n {c}'
    octo-bus config -H ex "$folder"
    nats-server -t -c "$folder/node1.conf"
    nats-server -t -c "$folder/node2.conf"
}

@test "the example in octo-bus(1) works as written" {
    halt node1
    python3 -B "$ROOT/tests/cli/manual.py" blocks "$ROOT/man/octo-bus.1" EXAMPLES |
        sed "s/4222/$((NODE_PORT + 1))/" >script
    background example bash -e -c '. ./script; wait'
    await example.log '^230$'
}
