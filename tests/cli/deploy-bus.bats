#!/usr/bin/env bats
# A consortium with no ssh at all, set up by the commands under THE BUS in octo-deploy(7).
# shellcheck disable=SC2154 # bats sets stderr

LENDERS=(acme zenith)

load helpers
load deploy
load bus

setup() {
    nowhere
    start_machines
    kill "$(<"$MACHINES/sshd.job")"
    echo "node=127.0.0.1:$FIRST_PORT broker=$MACHINES/broker" >>"$MACHINES/exchanger/.profile"
    printf 'id,balance\nU37,1000.00\n' | tee "$MACHINES/acme/loans.csv" >"$MACHINES/zenith/loans.csv"
    { echo id && seq -f 'U%.0f' 0 109; } >"$MAIL/users.csv"
}

teardown() {
    halt_all
    stop_machines
}

# start_unit NAME MACHINE [SED-SCRIPT]: runs the command of that example unit, with its paths edited.
start_unit() {
    local command
    read -ra command < <(sed -n "s|/home/octo|$MACHINES/$2|; s|/etc/octo-broker|$MACHINES/broker|; ${3-}
        s/^ExecStart=//p" "$ROOT/share/examples/$1.service")
    background "$1-$2" "${command[@]}"
    await "$1-$2.log" 'Server is ready|connected to'
}

@test "from nothing to an answer, and each crontab's jobs run in silence" {
    follow FOUNDING 'Starting the broker'
    start_unit octo-broker exchanger
    follow 'Joining the bus'
    start_unit octo-bus exchanger 's/ --max-age 36h//;'
    for lender in "${LENDERS[@]}"; do start_unit octo-bus "$lender"; done
    follow 'Using the bus'
    for machine in "${LENDERS[@]}" bank; do
        run -0 cron "$machine"
        [[ -z $output ]]
    done
    run -0 cron exchanger 'octo-bus'
    [[ -z $output && $(<"$MACHINES/exchanger/octo/calls.log") == *'zenith: directory 0'*'bank: vitals'* ]]

    on alice 'octo-keygen borrower -H ~/octo kits/U37-*.octo'
    on alice "octo-wallet add -H ~/octo $(echo "$MACHINES"/*/statements/U37-*)"
    background her on alice 'octo-inquire borrower -H ~/octo --to bank.cert --live --allow sum --wait 120 loan'
    run -0 --separate-stderr on bank \
        'octo-inquire originator -H ~/octo --bus --live --id U37 --ask sum --json --wait 120 loan'
    holds '.sum == "2000.00" and .lenders_answered == 2'
}
