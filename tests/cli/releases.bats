#!/usr/bin/env bats
# Parties upgrade one at a time: each earlier release takes each place, with a home of its own making,
# while all the others run today's tools.
# shellcheck disable=SC2016,SC2034,SC2154 # jq has variables too; plans.bash reads LENDERS; bats sets output

load helpers
load live
load plans
load shell

LENDERS=(acme bank)

setup() {
    nowhere
}

# inquiry STATUS KIND QUERY-FLAGS [CMP-FLAGS]: bank asks about alice. Auditors of both releases accept
# its evidence.
inquiry() {
    local auditor
    rm -f stream
    "$2_plan" alice bank "${@:3}" | sed '$s/$/ --evidence evidence/' >plan
    expect "$1" '' take_steps stream <plan
    for auditor in "$OCTO_BUILD" "$RELEASES/$version"; do
        "$auditor/bin/octo-verify" audit --charter charter.octo --evidence evidence </dev/null >/dev/null
    done
}

# A private limit takes longest, and only the originator and the borrower work on it.
tries_private_limits() {
    long_run || [[ $place == @(bank|alice) ]]
}

statement_inquiries() {
    inquiry 0 statement '--ask sum,count,variance'
    holds '.sum == "1250.00" and .count == 2 and (.variance | startswith("140625"))'
    inquiry 0 statement '' '--public --limit 1250'
    holds .within_limit
    if tries_private_limits; then
        inquiry 1 statement '' '--limit 1249.99'
        holds '.within_limit == false'
    fi
}

live_inquiries() {
    inquiry 0 live '--hold 400' '--public --limit 1650 --limit count=2'
    as bank octo-book pay "$(jq -r .inquiry <<<"$output")"
    inquiry 0 live '--ask sum,count'
    holds '.sum == "1650.00" and .count == 2'
    if tries_private_limits; then
        inquiry 1 live '--hold 1' '--limit 1650.99'
        holds '.hold_state == "released"'
    fi
}

# by_scripts SUM [FLAG]: octo-inquire on both sides, and octo-shell at the exchanger and the lenders.
by_scripts() {
    local folder=case${2-}
    local borrower=(as alice octo-inquire borrower --to bank.cert --allow sum --min-group 1 "${@:2}" "$folder")
    local originator=(as bank octo-inquire originator --exchanger ex --ask sum --json "${@:2}" "$folder")
    expect 75 '' "${borrower[@]}"
    expect 75 consent.octo "${originator[@]}"
    expect 0 '' "${borrower[@]}"
    expect 0 '' "${originator[@]}"
    holds '.sum == $sum and .lenders_answered == 2' --arg sum "$1"
}

connect() {
    mock_ssh
    host acme 'acme.tools/octo-shell exchanger -H acme'
    host bank 'bank.tools/octo-shell exchanger -H bank'
    host ex 'ex.tools/octo-shell originator -H ex --name bank --tries 1'
    printf '%s\n' 'acme ssh acme' 'bank ssh bank' >ex/lenders
}

# takes_place VERSION HOME
takes_place() {
    local version=$1 place=$2
    mixed_consortium "$version" "$place"
    connect
    statement_inquiries
    by_scripts 1250.00
    if [[ $version != 0.1.0 ]]; then
        live_inquiries
        by_scripts 1650.00 --live
    fi
    # Had today's tools opened its home, they would have migrated it.
    (($(sqlite3 "$place/state.db" 'PRAGMA user_version') == 1))
}

@test "0.1.0 is the exchanger" { takes_place 0.1.0 ex; }
@test "0.1.0 is a lender" { takes_place 0.1.0 acme; }
@test "0.1.0 is the originator" { takes_place 0.1.0 bank; }
@test "0.1.0 is the borrower" { takes_place 0.1.0 alice; }
@test "0.2.0 is the exchanger" { takes_place 0.2.0 ex; }
@test "0.2.0 is a lender" { takes_place 0.2.0 acme; }
@test "0.2.0 is the originator" { takes_place 0.2.0 bank; }
@test "0.2.0 is the borrower" { takes_place 0.2.0 alice; }

# joins_beside_a_bus VERSION
joins_beside_a_bus() {
    need_release "$1"
    ln -s "$RELEASES/$1/bin" acme.tools
    octo-keygen exchanger -H ex --name test "${SMALL[@]}" --shape 3x2 >charter.octo
    octo-bus setup -H ex --node bus.example:4222 >/dev/null
    register 9
    as acme octo-keygen lender --name acme charter.octo | octo-enroll member -H ex >reply.octo
    [[ $(types reply.octo) == *bus_notice* ]]
    expect 0 '' 'as acme octo-keygen accept reply.octo >acme.cert'
    [[ $(types acme.cert) == certificate ]]
    octo-enroll list -H ex | as acme octo-book sync
    printf '%s\n' id,balance U7,5 >loans.csv
    expect 0 '' as acme octo-book import --json loans.csv
    holds '.unregistered == 0'
}

@test "0.1.0 accepts a reply that has a notice of the bus" { joins_beside_a_bus 0.1.0; }
@test "0.2.0 accepts a reply that has a notice of the bus" { joins_beside_a_bus 0.2.0; }

@test "each tool of 0.1.0 refuses a live inquiry, and adds nothing to it" {
    local step home old
    mixed_consortium 0.1.0 ex acme bank alice
    mkdir old
    cp -a ex acme bank alice ./*.tools old
    rm ./*.tools
    live_plan alice bank '' '--public --limit 1250' >plan
    head -n 1 plan | take_steps stream
    while read -ra step; do
        case ${step[*]} in
        *octo-query*) old=(octo-query) ;;
        *claim) old=(octo-prove consent) ;;
        *bundle) old=() ;;
        *) old=("${step[@]:1}") ;;
        esac
        if [[ ${old-} ]]; then
            run --separate-stderr eval "(cd old && step_output ../stream ${step[0]} ${old[*]}) >out"
            echo "${old[*]}: exit $status: $stderr"
            [[ $status == 4 || $status/$stderr == 3/*'did not begin the inquiry'* ]]
            [[ ! -s out || $(types out 2>/dev/null) == refusal || $(jq -r .status out) != verified ]]
        fi
        expect 0 '' take_steps stream <<<"${step[*]}"
    done < <(tail -n +2 plan)
    holds .within_limit
}
