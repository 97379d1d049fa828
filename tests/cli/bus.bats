#!/usr/bin/env bats
# The bus with one node: what it carries, who may use it, and its limits.
# shellcheck disable=SC2154 # bats sets stderr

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
