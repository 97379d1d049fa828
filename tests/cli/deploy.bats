#!/usr/bin/env bats
# Ten lenders behind a real sshd, set up by the commands in octo-deploy(7). The tests share them.
# shellcheck disable=SC2154 # bats sets stderr

LENDERS=(acme zenith globex lender4 lender5 lender6 lender7 lender8 lender9 lender10)

load helpers
load deploy

setup_file() {
    local i
    start_machines
    for i in "${!SERVERS[@]}"; do
        printf 'id,balance\nU%d,70.00\n' $((40 + i)) >"$MACHINES/${SERVERS[i]}/loans.csv"
    done
    echo id,balance,inquiry >"$MACHINES/bank/loans.csv"
    printf '%s\n' id,balance,instalment,arrears U52,70.00,7.00,0 >"$MACHINES/nova/loans.csv"
    echo U37,1000.00 >>"$MACHINES/acme/loans.csv"
    echo U37,250.00 >>"$MACHINES/zenith/loans.csv"
    { echo id && seq -f 'U%.0f' 0 109; } >"$MAIL/users.csv"
    follow FOUNDING CONNECTING 'BOOKS AND WALLETS'
}

teardown_file() {
    stop_machines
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
    HOME=$MACHINES/bank octo-inquire originator -H "$MACHINES/bank/octo" --exchanger exchanger \
        --ask sum,count --json "$@"
}

# Sets the flags of the originator's forced command.
serve_bank_with() {
    sed -i "s/--name bank[^\"]*/--name bank $*/" "$EX/.ssh/authorized_keys"
    hang_up bank
}

@test "a statement inquiry verifies over ssh, and the originator's evidence is complete" {
    expect 75 application.octo borrower first
    expect 75 challenge.octo originator first
    borrower first
    run -0 --separate-stderr originator first --evidence first.evidence
    holds '.sum == "1250.00" and .lenders_answered == 10'
    octo-verify audit --charter charter.octo --evidence first.evidence </dev/null
    [[ $(types first.evidence | grep -o response | wc -l) == 10 ]]
    [[ $(types first.evidence) == *consent* ]]
    [[ $(types "$EX"/octo/records/bank/*/*.octo) != *application* ]]
}

@test "a key gets its role's requests and nothing else" {
    run -3 on bank 'ssh -F ~/octo/ssh_config exchanger directory 0'
    [[ $output == *'bank is not a current lender'* ]]
    run -2 on acme 'ssh -F ~/octo/ssh_config exchanger octo-enroll kit U37'
    [[ $output == *'this key may ask only for'* ]]
    run -2 on acme 'ssh -T -F ~/octo/ssh_config exchanger'
    [[ $output == *'there is no shell here'* ]]
}

@test "the borrower delivers her consent through a SOCKS proxy" {
    run -0 follow 'STATEMENT INQUIRIES'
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
    hang_up exchanger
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
    hang_up exchanger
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
    # Each of its two keys keeps its own forced command, whichever calls first.
    run -0 cron zenith 'octo-shell sync'
    [[ -S $(echo "$MACHINES"/zenith/octo/ssh-*) ]]
    run -0 cron zenith rsync
    [[ -z $output ]]
    hang_up zenith
    run -0 cron zenith rsync
    run -0 cron zenith 'octo-shell sync'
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
    run -0 cron acme
    [[ -z $output && $(octo-book status -H "$MACHINES/acme/octo" --serial) -ge 111 ]]
    grep -q U41 "$MACHINES/acme/to-send.tsv"

    [[ -s $MACHINES/acme/octo/calls.log.old ]]
    run -0 cron bank
    [[ -z $output ]]
    run -0 cron exchanger
    [[ -z $output ]]
    run -0 octo-enroll status -H "$EX/octo" --json
    holds '.pools[0].inquiries >= 20'
}

@test "a shared connection gives each call its own limit on the reply, and a long HOME does without" {
    local long=$MACHINES/a-home-of-forty-one-bytes
    long=${long:0:41}
    ssh-keygen -q -t ed25519 -N '' -f big
    # shellcheck disable=SC2016 # the machines expand these
    {
        on exchanger 'allow big.pub "head -c \$SSH_ORIGINAL_COMMAND /dev/zero"'
        mkdir -p "$long/octo" "$MACHINES/big/octo"
        for home in "$long" "$MACHINES/big"; do
            cp "$MACHINES"/acme/octo/{ssh_config,known_hosts} "$home/octo"
            cp big "$home/octo/ssh_key"
        done
    }
    fetch() {
        HOME=$1 octo-shell call -H "$MACHINES/acme/octo" --ssh-config "$1/octo/ssh_config" \
            --size-limit "$3" "$2" </dev/null >reply
    }
    fetch "$MACHINES/big" 1048576 1
    fetch "$MACHINES/big" 2000000 2
    [[ $(stat -c %s reply) == 2000000 && -S $(echo "$MACHINES"/big/octo/ssh-*) ]]
    expect 4 'past the limit of 1 MiB' fetch "$MACHINES/big" 1048577 1
    hang_up big
    fetch "$long" 5 1
    [[ ${#long} == 41 && $(stat -c %s reply) == 5 ]]
}

@test "the manual's monitoring, pruning and upgrade work" {
    sed -i '/--name acme/s/octo-shell member/octo-shell lender/' "$EX/.ssh/authorized_keys"
    run -0 follow MONITORING 'DISK TO ALLOW' 'From 0.1.0'
    grep -q 'lender10' "$EX/metrics/octo.prom"
    grep -q '^bank,[1-9]' usage.csv
    grep -q 'octo-shell member .* --name acme' "$EX/.ssh/authorized_keys"
}

@test "a lender joins late, and the bank becomes one, with the key that it has" {
    join_late
    [[ $(octo-enroll status -H "$EX/octo" --json | jq .lenders) == 10 ]]
    follow 'Activating it' 'LIVE INQUIRIES'
    [[ $(octo-enroll status -H "$EX/octo" --json | jq .lenders) == 12 ]]
    cron bank 'octo-book import'
    cron nova 'octo-book import'
    [[ $(octo-book status -H "$MACHINES/nova/octo") == *instalment*arrears* ]]

    serve_bank_with
    expect 75 application.octo borrower late --live --max-hold 5
    expect 75 challenge.octo originator late --live --hold 5
    borrower late --live --max-hold 5
    run -0 --separate-stderr originator late --live --hold 5
    holds '.sum == "1255.00" and .lenders_answered == 12'
}

@test "the manual's first loan is verified, audited and paid" {
    run -0 follow 'A FIRST LOAN'
    [[ $output == *'within the limit of 50000.00'*'12 of 12 answered'*'Conclusion: sound'* ]]
    for file in application challenge consent; do grep -q BEGIN "loan/$file.octo"; done
    [[ $(octo-book holds -H "$MACHINES/bank/octo") == *$'U37\t500.00\t50.00\tpaid'* ]]
}

@test "the manual's desk, started as its unit says, lends over TLS and ssh" {
    local port=$((FIRST_PORT + 18)) unit=$MACHINES/bank/octo-desk.service words
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=desk -days 2 \
        -addext subjectAltName=IP:127.0.0.1 -keyout "$MACHINES/key" -out "$MACHINES/cert" 2>/dev/null
    export CURL_CA_BUNDLE=$MACHINES/cert no_proxy=127.0.0.1 wallet=https://wallet.example/ \
        desk=https://127.0.0.1:$port api=https://127.0.0.1:$((port + 1))
    follow 'Opening the desk'
    sed -i "s|/home/octo|$MACHINES/bank|; s|/usr/local|$OCTO_BUILD|; s|\${OCTO_PREFIX}|$OCTO_BUILD|
        s|0.0.0.0|127.0.0.1|; s|=443|=$port|; s|:8443|:$((port + 1))|; s|%d|$MACHINES|g" "$unit"
    read -ra words < <(sed -nE 's/^(Environment|ExecStart)=//p' "$unit" | xargs)
    # The machines share one account, so this one's HOME is not the one that the desk would look up.
    echo "include \"${words[-1]}\"
        setenv.add-environment = (\"HOME\" => \"$MACHINES/bank\")" >"$MACHINES/desk.conf"
    env -i "${words[@]:0:${#words[@]}-1}" "$MACHINES/desk.conf" &>"$MACHINES/desk.log" 3>&- &
    echo $! >"$MACHINES/desk.job"
    await "$MACHINES/desk.log" 'server started'
    run -0 follow 'A loan through the desk'
    [[ $output == *'"lenders_answered":12'* ]]
    [[ $(octo-book holds -H "$MACHINES/bank/octo") == *$'U37\t700.00\t70.00\tpaid'* ]]
}

@test "the manual's changes of membership and its backup work" {
    run -0 follow MEMBERSHIP 'FAILURES AND BACKUPS'
    run -3 on globex 'ssh -F ~/octo/ssh_config exchanger directory 0 >/dev/null'
    [[ $output == *'globex is not a current lender'* ]]
    run -0 octo-enroll status -H "$EX/backup" --json
    holds '.lenders == 11 and .pools[0].pieces == [0, 0]'
}

@test "every party's backup, by hand and by cron, has its records and its ssh keys" {
    rm -rf "$EX/backup"
    mkdir -p "$EX/octo/records/bank"
    echo kept >"$EX/octo/records/bank/sample"
    run -0 follow 'FAILURES AND BACKUPS'
    diff -r "$EX/octo/records" "$EX/backup/records"
    cmp "$MACHINES"/alice/{octo,backup}/key.1

    for machine in exchanger acme bank zenith; do
        for _ in 1 2; do run -0 cron $machine octo-backup; done
        [[ -z $output ]]
        cmp "$MACHINES/$machine"/{octo,nightly}/ssh_key
    done
    cmp "$MACHINES"/zenith/{octo,nightly}/spool_key
    cmp "$EX"/{.ssh,nightly/dot-ssh}/authorized_keys
}

@test "every section of the manual that has commands is followed here" {
    local section
    while read -r section; do
        grep -hE '^ *(run -0 )?follow ' "$BATS_TEST_DIRNAME"/deploy{.bats,.bash,-bus.bats} |
            grep -qF "$section" || [[ $section == 'After restoring a backup' ]]
    done < <(awk '/^\.S[hs] / { title = substr($0, 5) } /^[a-z,]+\$ / { print title }' \
        "$ROOT/man/octo-deploy.7" | uniq)
}

@test "the example authorized_keys has the manual's forced commands, and ssh accepts ssh_config.tor" {
    local command
    while read -r command; do
        cat "$EX/.ssh/authorized_keys" "$MACHINES/acme/.ssh/authorized_keys" | grep -qF "$command"
    done < <(grep -o '^restrict,command="[^"]*' "$ROOT/share/examples/authorized_keys" |
        sed 's/ --respond-after 2//')
    run -0 ssh -G -F "$ROOT/share/examples/ssh_config.tor" exchanger
    [[ $output == *'proxycommand nc -X 5'* ]]
}
