#!/usr/bin/env bats
# A desk whose lenders are on passes.
# shellcheck disable=SC2154 # bats and desk.bash set the variables

load helpers
load desk
load passes

setup() { desk_world; }
teardown() { close_desk; }

@test "a wallet with a kit and nothing else borrows through a desk" {
    make_key acme members
    for lender in acme east; do adopt $lender members && octo-book passes -H $lender on; done
    wallet phone U37
    invite '.limits.sum = "1400"'
    borrow phone
    reaches answered
    holds '.result.within_limit'
    run -0 octo-wallet show -H phone --json
    holds '[.reports[].balance] == ["1000.00", "400.00"]'
}
