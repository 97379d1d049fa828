#!/usr/bin/env bats
# The subcommands and flags with which the tools make the scripts' decisions.
# shellcheck disable=SC2154 # bats sets stderr

load helpers
load shell

setup() {
    world
    opened one
    opened two
}

@test "octo-frames id takes one application" {
    octo-wallet apply -H alice --to bank.cert >application
    [[ $(octo-frames id application) == "$(id_of application)" ]]
    expect 4 "one application" octo-frames id one
    expect 4 "one application" "octo-wallet apply -H alice --to bank.cert | cat - application | octo-frames id"
}

@test "octo-frames awaited, expired and reasons print bare facts" {
    octo-pir -H acme --new one >response
    [[ $(octo-frames awaited one response) == zenith$'\t'"$(id_of one)" ]]
    [[ $(octo-frames awaited one two | wc -l) == 4 && -z $(octo-frames expired one) ]]
    [[ -z $(faketime -f +25h octo-frames awaited one) ]]
    [[ $(faketime -f +25h octo-frames expired one) == "$(id_of one)" ]]
    [[ -z $(faketime -f +25h octo-frames expired --ago 2h one) ]]
    expect 3 "" "consent bob <one >refused"
    [[ $(octo-frames reasons refused) == *"no record of the inquiry"* ]]
    [[ -z $(octo-frames reasons one)$(octo-frames awaited refused) ]]
}

@test "octo-frames replies passes only a lender's own responses to what it was sent" {
    cp -a acme copy
    octo-pir -H acme one >reply
    [[ $(octo-frames replies --from acme --to one reply | types) == response ]]
    expect 3 "not asked for" "octo-frames replies --from zenith --to one reply >out"
    expect 3 "not asked for" "octo-frames replies --from acme --to two reply >out"
    expect 3 "not asked for" "octo-pir -H copy reply | octo-frames replies --from acme --to one >out"
}

@test "octo-noise close waits for its share and its time" {
    octo-pir -H acme one | octo-noise collect -H ex --partial >/dev/null
    expect 75 "lower --min-coverage" "octo-noise close -H ex --min-coverage 0.51 one >out"
    expect 75 "may be closed" "octo-noise close -H ex --min-coverage 0.5 --after 1h one >out"
    [[ $(faketime -f +1h octo-noise close -H ex --min-coverage 0.5 --after 1h --new one | types) == closure ]]
}

@test "the exchanger checks a member and a query's sender, and names each stage as octo-frames does" {
    octo-enroll check -H ex --role lender acme
    expect 3 "not a current originator" octo-enroll check -H ex --role originator acme
    expect 3 "not a current lender" octo-enroll check -H ex --role lender ACME
    expect 3 "certificate of acme" "octo-verify query -H ex --from acme one >out"
    octo-verify query -H ex --from bank one | consent alice | octo-verify consent -H ex >locked
    run octo-enroll status -H ex --json
    holds '.inquiries[0] | .stage == "consented" and .reached == "locked"'
    [[ $(octo-frames status --json locked | jq -r .stage) == locked ]]
    octo-enroll revoke -H ex zenith
    [[ $(octo-enroll members -H ex --current | xargs) == "acme bank" ]]
    [[ $(octo-enroll status -H ex --serial) == 230 ]]
}
