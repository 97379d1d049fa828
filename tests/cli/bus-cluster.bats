#!/usr/bin/env bats
# A cluster of three nodes, and what dies in the middle of an inquiry. Each time acme has the inquiry
# and has yet to answer.
# shellcheck disable=SC2034,SC2154 # bus.bash reads the variables, and bats sets stderr

load helpers
load live
load bus

NODE_FLAGS=()

setup() {
    bus_world 3
    serve_all
}

teardown() {
    halt_all
}

until_acme_is_asked() {
    stall acme
    begin_loan
    await acme/calls.log respond
}

# The total has each loan once, there is one hold, and the exchanger's record is sound.
ends_rightly() {
    end_loan 1750.00 4
    its_side --wait 60 --evidence evidence >/dev/null
    octo-verify audit --charter charter.octo --evidence evidence </dev/null >/dev/null
    octo-book pay -H east "$(octo-frames id loan/application.octo)" >/dev/null
    [[ $(octo-book holds -H east | grep -c U37) == 1 ]]
}

@test "the nodes of the exchanger and of a lender die" {
    until_acme_is_asked
    for node in $(printf '%s\n' "$(node_of ex)" "$(node_of acme)" | sort -u); do halt "$node"; done
    halt lock
    ends_rightly
    (($(cat ex.log acme.log | grep -c 'connected to') >= 4))
}

@test "every node dies, and one comes back" {
    until_acme_is_asked
    for node in 1 2 3; do halt node$node; done
    halt lock
    start_node 2
    ends_rightly
}

@test "a lender's service dies" {
    until_acme_is_asked
    halt acme
    halt lock
    serve acme
    ends_rightly
    (($(grep -c respond acme/calls.log) >= 2))
}

@test "the exchanger's service dies" {
    until_acme_is_asked
    halt ex
    halt lock
    serve ex
    ends_rightly
    (($(grep -c 'east: bundle' ex/calls.log) >= 2))
}

@test "one member's flood starves no other" {
    background flood misbehave zenith flood
    await flood.log begun
    await ex/calls.log 'zenith: directory'
    begin_loan
    end_loan 1750.00 4
    kill -0 "$(pid flood)"
    [[ $(grep -c 'connected to' ex.log) == 1 ]]
}
