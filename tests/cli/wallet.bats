#!/usr/bin/env bats
# The wallet does only what the borrower has agreed to.
# shellcheck disable=SC2154 # bats sets stderr

load helpers

setup() {
    world
}

@test "it answers no question that the application did not allow" {
    expect 3 "did not allow this question" "octo-wallet apply -H alice --to bank.cert --allow count |
        octo-query -H bank --ask sum,count | respond | consent alice | tee declined | conclude"
    no_answer
    [[ $(types declined) != *answer* && $(types declined) != *claim* ]]
    expect 3 "did not allow this question" "octo-wallet apply -H alice --to bank.cert |
        octo-query -H bank --ask sum | respond | consent alice >/dev/null"
}

@test "it refuses past the charter's repeats, says why, and can be overridden" {
    rm -r -- *
    build_world "${SMALL[@]}" --repeats 2
    ask alice sum | respond >first
    consent alice <first >/dev/null
    consent alice <first >/dev/null
    inquire alice count
    ask alice sum | respond >third
    expect 3 "estimate how many lenders you owe" "consent alice <third >declined"
    [[ $stderr == *--ignore-repeats* && $(grep -ca 'past year' declined) == 0 ]]

    enrol originator other
    octo-wallet apply -H alice --to other.cert --allow sum | octo-query -H other --ask sum | respond |
        consent alice >/dev/null

    cp -a alice next-year
    sqlite3 next-year/state.db "UPDATE applications SET consented = consented - 366 * 86400000000
                                WHERE consented"
    consent next-year <third >/dev/null
    expect 0 "" "consent alice --ignore-repeats <third | conclude"
}

@test "it will not hide among too few" {
    ask alice sum | respond >opened
    expect 3 "only 120 registered users" "consent alice --min-group 121 <opened >/dev/null"
    consent alice --min-group 120 <opened >/dev/null
}

@test "it consents only to its own applications" {
    expect 3 "made no application" "ask alice sum | respond | consent bob | conclude"
    no_answer
}

@test "it answers a comparison only after she has consented" {
    expect 4 "octo-prove consent must come before" \
        "ask_limit alice --limit 5 | respond | octo-cmp answer -H alice >refused"
    [[ $(types refused) != *answer* ]]
}

@test "it takes no statement that is another person's, and then none of the batch" {
    lend acme U38,9.00
    before=$(fingerprint bob)
    expect 3 "for another person" \
        "cat <(octo-book statement -H acme U38) <(octo-book statement -H acme U37) |
         octo-wallet add -H bob"
    [[ $(fingerprint bob) == "$before" ]]
}

@test "it applies only to an originator" {
    expect 3 "does not make acme an originator" "octo-wallet apply -H alice --to acme.cert >out"
    expect 4 "holds no certificate" "octo-wallet apply -H alice --to charter.octo >out"
}

@test "it shows her loans, and who has asked what" {
    expect 1 "" compare alice --public --limit 12.50
    octo-wallet apply -H alice --to bank.cert --allow count,variance >unused
    expect 3 "" "octo-wallet apply -H alice --to bank.cert | octo-query -H bank --ask sum | respond |
                 consent alice >/dev/null"
    run octo-wallet show -H alice --json
    holds '.total == "1250.00" and (.loans | map([.lender, .balance]))
           == [["acme", "1000.00"], ["zenith", "250.00"]]'
    holds '.applications | map([.originator, .state, .allowed, .asked, .limit]) == [
           ["bank", "consented", "limit", "public limit", "12.50"],
           ["bank", "applied", "count,variance", null, null],
           ["bank", "declined", "limit", "sum", null]]'
    run octo-wallet show -H alice
    [[ $output == *acme*1000.00*total*1250.00*bank*consented*"asked public limit 12.50"* ]]
}
