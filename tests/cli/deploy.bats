#!/usr/bin/env bats
# Ten lenders behind a real sshd, set up by the commands in octo-deploy(7). The tests share them.
# shellcheck disable=SC2154 # bats sets stderr

load helpers
load deploy

setup_file() {
    local i
    mkdir "$MACHINES" "$MAIL"
    start_sshd
    start_proxy
    for i in "${!SERVERS[@]}"; do
        machine "${SERVERS[i]}" $((FIRST_PORT + i))
        printf 'id,balance\nU%d,70.00\n' $((40 + i)) >"$MACHINES/${SERVERS[i]}/loans.csv"
    done
    machine bank
    machine alice
    echo U37,1000.00 >>"$MACHINES/acme/loans.csv"
    echo U37,250.00 >>"$MACHINES/zenith/loans.csv"
    { echo id && seq -f 'U%.0f' 0 109; } >"$MAIL/users.csv"
    follow FOUNDING CONNECTING 'BOOKS AND WALLETS'
}

teardown_file() {
    stop_servers
}

setup() {
    cd "$MAIL" || return
    EX=$MACHINES/exchanger
    cat ./*.route >"$EX/octo/lenders"
}

# borrower FOLDER [FLAG...], and the same for the originator.
borrower() {
    octo-inquire borrower -H "$MACHINES/alice/octo" --to bank.cert --allow sum,count "$@"
}

originator() {
    octo-inquire originator -H "$MACHINES/bank/octo" --exchanger exchanger --ask sum,count --json "$@"
}

# Sets the flags of the originator's forced command.
serve_bank_with() {
    sed -i "s/--name bank[^\"]*/--name bank $*/" "$EX/.ssh/authorized_keys"
}

@test "the manual's inquiry verifies over ssh, and the originator's evidence is complete" {
    run -0 follow 'AN INQUIRY'
    [[ $output == *'within the limit of 50000.00'* && $output == *'10 of 10 answered'* ]]
    grep -q BEGIN loan/application.octo loan/challenge.octo loan/consent.octo
    [[ $(types loan.evidence | grep -o response | wc -l) == 10 ]]
    [[ $(types loan.evidence) == *consent* ]]
    [[ $(types "$EX"/octo/records/bank/*/*.octo) != *application* ]]
}

@test "a key gets its role's requests and nothing else" {
    run -2 on bank 'ssh -F ~/octo/ssh_config exchanger directory 0'
    [[ $output == *'this key may ask only for'* ]]
    run -2 on acme 'ssh -F ~/octo/ssh_config exchanger octo-enroll kit U37'
    run -2 on acme 'ssh -T -F ~/octo/ssh_config exchanger'
    [[ $output == *'there is no shell here'* ]]
}

@test "the borrower delivers her consent through a SOCKS proxy" {
    run -0 follow 'THROUGH TOR'
    [[ $output == *1250.00* ]]
    [[ $(types loan2/consent.octo) == 'claim answer' ]]
    [[ $(grep -c connected "$MACHINES/proxy.log") == 1 ]]

    expect 75 "through 127.0.0.1:$CLOSED_PORT" \
        borrower loan2 --exchanger exchanger --socks "127.0.0.1:$CLOSED_PORT"
}

@test "with one lender down and one hanging, the answer covers the other eight" {
    local keys=$MACHINES/lender9/.ssh/authorized_keys
    sed -i "/^zenith /s/:[0-9]*$/:$CLOSED_PORT/" "$EX/octo/lenders"
    cp "$keys" "$keys.saved"
    sed -i 's/command="[^"]*"/command="while echo >\&2; do sleep 0.2; done"/' "$keys"
    serve_bank_with --timeout 2 --tries 1 --close-after 0

    expect 75 application.octo borrower silent
    expect 75 'lender9, zenith; try again later' originator silent
    [[ ! -e silent/challenge.octo ]]
    grep -q 'lender9: no answer in 2 s' "$EX/octo/calls.log"
    grep -q 'zenith: .*Connection refused' "$EX/octo/calls.log"

    borrower silent --min-coverage 0.8 --wait 120 3>&- &
    run -0 --separate-stderr originator silent --min-coverage 0.8 --wait 120
    wait $!
    mv "$keys.saved" "$keys"
    holds '.sum == "1000.00" and .lenders_answered == 8 and .missing == ["lender9", "zenith"]'
}

@test "lenders served only by copied files give the same answer, and get new directory entries" {
    local lender
    follow 'A LENDER WITH NO SSH SERVER'
    for lender in "${LENDERS[@]}"; do echo "$lender spool ../spool/$lender"; done >"$EX/octo/lenders"
    printf 'id\nU110\n' | octo-enroll users -H "$EX/octo"
    serve_bank_with --tries 1

    expect 75 application.octo borrower spooled
    expect 75 '0 of 10 lenders have answered' originator spooled
    cron zenith crontab.spool
    for lender in "${LENDERS[@]}"; do
        [[ $lender != zenith ]] || continue
        mkdir -p "$MACHINES/$lender"/spool/{inbox,outbox}
        cp "$EX/spool/$lender"/inbox/* "$MACHINES/$lender/spool/inbox"
        octo-spool -H "$MACHINES/$lender"/{octo,spool/inbox,spool/outbox}
        cp "$MACHINES/$lender"/spool/outbox/* "$EX/spool/$lender/outbox"
    done
    expect 75 challenge.octo originator spooled
    borrower spooled
    run -0 --separate-stderr originator spooled
    holds '.sum == "1250.00" and .count == 2 and .lenders_answered == 10 and .group_size == 111'
}

@test "the example crontabs run in silence" {
    printf 'id\nU111\n' | octo-enroll users -H "$EX/octo"
    run -0 cron acme crontab.lender
    [[ -z $output && $(octo-book status -H "$MACHINES/acme/octo" --serial) -ge 111 ]]
    grep -q U41 "$MACHINES/acme/to-send.tsv"

    run -0 cron exchanger crontab.exchanger
    [[ -z $output ]]
    run -0 octo-enroll status -H "$EX/octo" --json
    holds '.pools[0].inquiries >= 20'
}

@test "the manual's changes of membership and its backup work" {
    run -0 follow MEMBERSHIP 'FAILURES AND BACKUPS'
    run -3 on globex 'ssh -F ~/octo/ssh_config exchanger directory 0 >/dev/null'
    [[ $output == *'globex is not a current lender'* ]]
    run -0 octo-enroll status -H "$EX/backup" --json
    holds '.lenders == 9 and .pools[0].pieces == [0, 0]'
}

@test "the manual's backup has the records, and works before there are any" {
    rm -rf "$EX/backup"
    mkdir -p "$EX/octo/records/bank"
    echo kept >"$EX/octo/records/bank/sample"
    run -0 follow 'FAILURES AND BACKUPS'
    diff -r "$EX/octo/records" "$EX/backup/records"

    rm -r "$EX/backup" "$EX/octo/records"
    run -0 follow 'FAILURES AND BACKUPS'
    [[ -s $EX/backup/state.db && ! -e $EX/backup/records ]]
}

@test "ssh accepts the example configurations" {
    run -0 ssh -G -F "$ROOT/share/examples/ssh_config" exchanger
    [[ $output == *'stricthostkeychecking true'* ]]
    run -0 ssh -G -F "$ROOT/share/examples/ssh_config.tor" exchanger
    [[ $output == *'proxycommand nc -X 5'* ]]
}
