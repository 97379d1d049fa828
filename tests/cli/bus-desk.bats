#!/usr/bin/env bats
# A desk that reaches the exchanger over the bus.
# shellcheck disable=SC2154 # desk.bash sets the variables

load helpers
load desk
load bus

setup() {
    desk_world
    start_broker 1
}

teardown() {
    halt_all
    close_desk
}

@test "a loan goes through the desk and the bus, and waits out the exchanger's service" {
    expect 2 'give octo-bus join' octo-desk setup -H east --bus
    for lender in acme east; do
        octo-bus join -H $lender bus.octo
        serve $lender
    done
    expect 2 'only one of' octo-desk setup -H east --bus --exchanger exchanger
    octo-desk setup -H east --bus

    invite
    apply alice
    await east/desk/log 'is not on the bus'
    serve ex
    fetch alice
    answer alice
    reaches answered
    holds '.result.within_limit and .result.lenders_answered == 2'
    pay P-1 && gave 200
    [[ ! -e calls ]]
}
