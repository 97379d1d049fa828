#!/usr/bin/env bats
# Earlier releases among members that have adopted a members' key, or switched to it.
# shellcheck disable=SC2034,SC2154 # plans.bash reads LENDERS; bats sets output

load helpers
load live
load passes
load plans

LENDERS=(acme bank)

setup() {
    nowhere
}

# on_passes VERSION HOME: that party runs that release, and every other member has adopted a key.
on_passes() {
    local member maker=acme
    mixed_consortium "$@"
    [[ $2 != acme ]] || maker=bank
    make_key $maker members
    for member in "${LENDERS[@]}"; do [[ $member == "$2" ]] || adopt "$member" members; done
}

# sum_found KIND
sum_found() {
    rm -f stream
    "$1_plan" alice bank '--id U7 --ask sum' | sed '$s/$/ --evidence evidence/' >plan
    expect 0 '' take_steps stream <plan && holds '.sum == "1250.00"'
}

@test "0.2.0 takes any place until a lender switches, and then any but a wallet's or an originator's" {
    for place in ex acme bank alice; do
        mkdir $place.world && cd $place.world
        on_passes 0.2.0 $place
        sum_found live
        for lender in "${LENDERS[@]}"; do [[ $lender == "$place" ]] || octo-book passes -H "$lender" on; done
        if [[ $place == @(ex|acme) ]]; then
            sum_found live
            "$RELEASES/0.2.0/bin/octo-verify" audit --charter charter.octo --evidence evidence </dev/null
        else
            rm stream
            expect 75 'cannot read' take_steps stream <plan
        fi
        cd ..
    done
}

@test "0.1.0 takes any place in a statement inquiry, though the others have switched" {
    slow
    for place in ex acme bank alice; do
        mkdir $place.world && cd $place.world
        on_passes 0.1.0 $place
        for lender in "${LENDERS[@]}"; do [[ $lender == "$place" ]] || octo-book passes -H "$lender" on; done
        sum_found statement
        cd ..
    done
}

@test "a wallet that upgrades halfway repeats its claim, but examines no items a second way" {
    on_passes 0.2.0 alice
    sum_found live
    mv stream claimed
    octo-book passes -H acme on
    expect 75 'cannot read' take_steps stream <plan

    expect 3 'without this one' 'octo-prove claim -H alice stream >out'
    octo-frames select --except live_claim,live_answer claimed | octo-prove claim -H alice |
        cmp - <(octo-frames select claimed)
}

@test "0.2.0's exchanger reads the vitals of a lender on passes" {
    on_passes 0.2.0 ex
    octo-book passes -H acme on
    gather_vitals
    run as ex octo-vitals exchanger --min-free 1 --json replies
    [[ $(<replies/acme/vitals) == *' passes 1 1 '* ]]
    holds -s 'any(.check == "keys" and .subject == "acme" and .level == "ok")'
}
