#!/usr/bin/env bats
# The proof that comes with a charter: who checks it, who keeps it, and what happens without it.
# shellcheck disable=SC2094,SC2154 # files are named for subcommands; bats sets stderr

load helpers

LACKING='comes with no proof that its parameters are well formed'
FAILS="the proof that the charter's parameters are well formed fails"

setup() {
    world
    octo-frames select --type charter charter.octo >stripped.octo
}

quietly() {
    expect 0 '' "$*"
    [[ -z $stderr ]]
}

@test "a new charter comes with its proof, again and again, and a kit goes without" {
    [[ $(types charter.octo) == 'charter charter_proof' ]]
    octo-keygen exchanger -H ex --name test "${SMALL[@]}" | cmp - charter.octo
    [[ $(octo-enroll kit -H ex U1 | types) == 'charter card kit' ]]
    [[ $(octo-frames select --for originator charter.octo | types) == 'charter charter_proof' ]]
    run -0 octo-frames show charter.octo
    [[ $output == *charter_proof*proof.A*proof.z* ]]
    quietly 'octo-keygen originator -H new --name new --require-proof charter.octo >request'
}

@test "crafted parameters would show both primes, and are refused" {
    cheat-exchanger charter -H ex >crafted.octo
    for role in originator lender; do
        expect 3 "$FAILS" "octo-keygen $role -H new --name new crafted.octo >request"
        [[ ! -e new && ! -s request ]]
    done

    octo-frames select --type charter crafted.octo >bare.octo
    expect 4 "$LACKING" 'octo-keygen originator -H new --name new --require-proof bare.octo >request'
    [[ ! -e new && ! -s request ]]
    expect 0 "$LACKING" 'octo-keygen originator -H new --name new bare.octo >request'
    cheat-exchanger factor request
    expect 3 'hides the primes' 'octo-enroll request -H ex bank | cheat-exchanger factor'

    # Nor is a request that was made earlier written again, or a lender's role added to.
    expect 3 "$FAILS" 'octo-keygen originator -H new --name new crafted.octo >again'
    octo-keygen lender -H other --name other bare.octo >/dev/null
    expect 3 "$FAILS" 'octo-keygen rotate -H other --originator --charter crafted.octo >>again'
    [[ ! -s again && ! -e other/key.2 ]]
    expect 3 "$FAILS" octo-verify audit --charter crafted.octo request
}

@test "a proof serves only its own charter, whole and as it was signed" {
    cheat alter -H ex --type charter --field name --text other charter.octo >renamed.octo
    expect 3 'another consortium' 'octo-keygen originator -H new --name new renamed.octo >out'
    cheat-exchanger relink -H ex --was charter.octo renamed.octo >moved.octo
    expect 3 "$FAILS" 'octo-keygen originator -H new --name new moved.octo >out'
    cheat alter -H acme --type charter_proof charter.octo >forged.octo
    expect 3 'is not that of the exchanger' 'octo-keygen originator -H new --name new forged.octo >out'
    expect 3 'two different charter_proof' 'octo-keygen lender -H new --name new charter.octo forged.octo >out'
    expect 3 "not this home's charter" 'octo-keygen rotate -H bank --charter moved.octo >out'
    [[ ! -e new && ! -e bank/key.2 ]]
}

@test "a home keeps the proof for its later keys, and a lender's for when it gains the other role" {
    for _ in 1 2; do
        for home in acme bank; do
            quietly "octo-keygen rotate -H $home --originator --require-proof |
                octo-enroll member -H ex --replace 2>/dev/null | octo-keygen accept -H $home >$home.cert"
        done
    done
    quietly 'octo-keygen rotate -H bank --charter stripped.octo --require-proof >request'
}

@test "without the proof only an originator is warned, until its home is given one" {
    quietly 'octo-keygen lender -H new --name new stripped.octo >request'
    octo-enroll member -H ex request | octo-keygen accept -H new >/dev/null
    quietly 'octo-keygen rotate -H new >request'
    cp -a new warned
    expect 0 "$LACKING" 'octo-keygen rotate -H warned --originator >request'
    expect 4 "$LACKING" 'octo-keygen rotate -H new --originator --require-proof >request'
    [[ ! -e new/key.3 ]]
    quietly 'octo-keygen rotate -H new --originator --charter charter.octo >request'
    quietly 'octo-keygen rotate -H new --require-proof >request'
}

@test "an audit of a request checks the proof, or says that there is none" {
    octo-enroll request -H ex bank >request
    run -0 octo-verify audit --charter charter.octo --json request
    holds -s 'any(.subject == "parameters" and .verdict == "holds")'
    run -0 octo-verify audit --charter stripped.octo --json request
    holds -s 'any(.subject == "parameters" and .verdict == "not checkable")'
    run -0 octo-verify audit --charter charter.octo --explain --proof parameters request
    [[ $output == *'S is a power of T'*'Mod(T, M)^z_127 == A_127 * S^e_127: holds'* ]]
    octo-verify audit --charter charter.octo --gp request | gp -q >verdicts
    [[ $(grep -c '^holds  Mod(T, M)^z_' verdicts) == 128 && $(<verdicts) != *FAILS* ]]
    octo-check --charter charter.octo charter.octo request
}

# takes_no_notice VERSION: each command of that release that reads a charter, given one with a proof.
takes_no_notice() {
    need_release "$1"
    octo-enroll request -H ex bank >request
    octo-enroll kit -H ex U37 >kit
    octo-book statement -H acme U37 >statement
    octo-frames select -a charter.octo >charter.txt
    old() { "$RELEASES/$release/bin/octo-$1" "${@:2}"; }
    release=$1
    for charter in charter.octo charter.txt; do
        rm -rf old-*
        for role in lender originator; do
            old keygen $role -H old-$role --name $role $charter | octo-enroll member -H ex --replace >reply
            old keygen accept -H old-$role $charter reply >$role.cert
        done
        cat $charter kit | old keygen borrower -H old-alice
        cat $charter statement | old wallet add -H old-alice
        octo-enroll list -H ex | cat $charter - | old book sync -H old-lender
        old verify audit --charter $charter $charter request
        old check --charter $charter $charter request
        old frames list $charter
        old frames show $charter
        old frames select --for originator $charter | cmp - charter.octo
    done
    # And the two may travel with an inquiry, through any party.
    octo-book statement -H zenith U37 | old wallet add -H old-alice
    old wallet apply -H old-alice --to originator.cert --allow sum | cat charter.octo - |
        old query -H old-originator --ask sum | respond | old pir -H old-lender |
        old prove consent -H old-alice | octo-verify consent -H ex | old prove match -H old-originator |
        octo-verify match -H ex | octo-noise mix -H ex >done.octo
    [[ $(types done.octo) == *charter_proof* ]]
    old frames status done.octo
    old verify audit --charter charter.octo done.octo
    run -0 old verify result -H old-originator --json done.octo
    holds '.sum == "1250.00"'
}

@test "0.1.0's tools ignore the proof" {
    takes_no_notice 0.1.0
}

@test "0.2.0's tools ignore the proof" {
    takes_no_notice 0.2.0
}
