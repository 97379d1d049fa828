#!/usr/bin/env bats
# A likely mistake gets one message, which says what is wrong and what to do.
# shellcheck disable=SC2154 # bats sets stderr

load helpers

setup() {
    world
}

# Like expect, and the message is the only one.
told() {
    expect "$@"
    [[ ${#stderr_lines[@]} == 1 ]]
}

# Runs a command line with a terminal for its input and outputs.
on_terminal() {
    run script -qec "$1" /dev/null </dev/null
}

@test "the wrong home, or none" {
    ask alice sum >query
    told 2 "acme is the home of a lender, and this step is for the exchanger" \
        "octo-verify query -H acme query >out"
    told 2 "there is no home at acne; name one with -H" octo-book show -H acne
    told 2 "home of the exchanger, and this step is for a borrower" octo-wallet show -H ex
    enrol originator other
    octo-wallet apply -H alice --to bank.cert >application
    told 3 "made to another originator" "octo-query -H other application >out"
    told 3 "use the home that ran octo-query" "octo-cmp ask -H other --limit 5 query >out"
    mkdir -m 755 documents
    touch documents/letter
    told 2 "name a new folder" "octo-keygen lender -H documents --name x charter.octo >out"
    [[ $(stat -c %a documents) == 755 ]]
}

@test "the home comes from -H, OCTO_HOME, XDG_DATA_HOME or HOME, and cron may give none" {
    mkdir -p data user/.local/share
    cp -a alice data/octo
    cp -a bob user/.local/share/octo
    wallet=$(command -v octo-wallet)
    [[ $(env -i HOME=user XDG_DATA_HOME=data OCTO_HOME=bob "$wallet" show -H alice) == *U37* ]]
    [[ $(env -i HOME=user XDG_DATA_HOME=data OCTO_HOME=bob "$wallet" show) == *U38* ]]
    [[ $(env -i HOME=user XDG_DATA_HOME=data "$wallet" show) == *U37* ]]
    [[ $(env -i HOME=user "$wallet" show) == *U38* ]]
    told 2 "use -H DIR or set OCTO_HOME" env -i "$wallet" show
}

@test "a member that has not finished enrolling, and a reply in the wrong home" {
    octo-keygen lender -H orbit --name orbit charter.octo >request
    told 2 "not enrolled yet" "echo id,balance | octo-book import -H orbit"
    told 4 "octo-enroll member must come before" "octo-keygen accept -H orbit request >out"
    octo-enroll member -H ex request >reply
    told 3 "for other keys than those in acme" "octo-keygen accept -H acme reply >out"
    told 4 "octo-keygen exchanger must come before" "octo-keygen lender -H x --name x reply >out"
    expect 3 "the name acme belongs to a member" "octo-keygen lender -H x --name ACME charter.octo |
        octo-enroll member -H ex | octo-keygen accept -H x >out"
    told 3 "register her with octo-enroll users" "octo-enroll kit -H ex U999 >out"
}

@test "a damaged home is named, and its state is never made afresh" {
    mv ex/state.db saved.db
    told 5 "state.db" octo-enroll status -H ex
    [[ ! -e ex/state.db ]]
    mv saved.db ex/state.db
    sqlite3 ex/state.db "PRAGMA user_version = 99"
    told 4 "upgrade the tools" octo-enroll status -H ex
    truncate -s -1 alice/key.1
    told 5 "alice/key.1 is damaged" octo-wallet show -H alice
}

@test "a mistyped subcommand or flag" {
    told 2 "did you mean 'octo-verify result'" octo-verify reslut
    told 2 "use one of: consent, match" octo-prove everything
    told 2 "a subcommand must come first" octo-noise -H ex mix
    told 2 "did you mean --limit-file" "octo-cmp ask --limit-fiel x >out"
    told 2 "unknown flag -x" "octo-pir -x >out"
    told 2 "--to FILE is required" "octo-wallet apply -H alice >out"
    told 2 "--home needs a value" octo-wallet show -H
    told 2 "unexpected operand 'alice'" octo-wallet show alice
    told 2 "for a limit, use octo-cmp ask" "octo-query --ask limit >out"
    told 2 "either --limit AMOUNT or --limit-file" "octo-cmp ask -H bank >out"
    told 2 "--threads must be at least 1" "octo-pir -j 0 >out"
    told 4 "cannot open absent" octo-frames list absent
    told 2 '\x1b[2J' octo-frames $'\e[2J'
}

@test "a stage misplaced, or both kinds of question" {
    told 4 "octo-verify query must come before" "ask alice sum | octo-pir -H acme >out"
    told 4 "octo-query must come before" \
        "octo-wallet apply -H alice --to bank.cert | octo-cmp ask -H bank --limit 1 >out"
    told 3 "leave --ask out" "ask alice sum | octo-cmp ask -H bank --limit 1 >out"
    ask_limit alice --limit 1 >query
    told 3 "already has another question" "octo-cmp ask -H bank --limit 2 query >out"
}

@test "status says how far each inquiry has come, and whose turn it is" {
    octo-wallet apply -H alice --to bank.cert >stream
    while IFS=: read -r stage turn step; do
        run octo-frames status --json stream
        holds ".stage == \"$stage\" and .turn == \"$turn\" and (.next | startswith(\"${step%% -H*}\"))"
        [[ $stage == bundled ]] || $step stream -o stream
    done <<'TURNS'
applied:originator:octo-query -H bank
queried:originator:octo-cmp ask -H bank --public --limit 5
asked:exchanger:octo-verify query -H ex
opened:lenders:octo-pir -H acme
opened:lenders:octo-pir -H zenith
opened:borrower:octo-prove consent -H alice
consented:borrower:octo-cmp answer -H alice
consented:exchanger:octo-verify consent -H ex
locked:originator:octo-prove match -H bank
matched:exchanger:octo-verify match -H ex
authorized:exchanger:octo-noise mix -H ex
bundled:originator:octo-verify result -H bank
TURNS
    ask bob sum | octo-verify query -H ex | octo-pir -H zenith >other
    expect 3 "" "consent bob --min-group 999 <other >declined"
    run octo-frames status stream other
    [[ $output == *bundled*"next, the lenders: octo-pir"*"no response here from acme" ]]
    [[ $(octo-frames status declined) == *refused*"stopped at octo-prove consent"* ]]
}

@test "a terminal gets no binary, and is not waited on for input" {
    before=$(fingerprint alice)
    on_terminal "octo-wallet apply -H alice --to bank.cert"
    [[ $status == 2 && $output == *"use -o FILE or -a"* && $(fingerprint alice) == "$before" ]]
    on_terminal "octo-wallet apply -H alice --to bank.cert -a"
    [[ $status == 0 && $output == -----BEGIN* ]]
    for command in "octo-pir -H acme -o out" "octo-frames list" "octo-verify result -H bank"; do
        on_terminal "$command"
        [[ $status == 2 && $output == *"standard input is a terminal"* ]]
    done
}

@test "a closed pipe, and the same file as input and output" {
    ask alice sum >query
    told 5 "exited before reading" "octo-verify query -H ex query | { exec <&-; sleep 0.5; }"
    octo-verify query -H ex query >opened
    told 4 "use -o FILE in place of > FILE" "octo-pir -H acme opened >opened"
    told 5 "cannot write the output" "octo-verify query -H ex query >&-"
    [[ $(sqlite3 ex/state.db "PRAGMA integrity_check") == ok ]]
}

@test "every tool has --help and --version, which names the engine" {
    for tool in "$OCTO_BUILD"/bin/*; do
        [[ $("$tool" --help) == "Usage: ${tool##*/}"* ]]
        [[ $("$tool" --version) == "${tool##*/} "[0-9]* ]]
    done
    [[ $(OCTO_ARITH=portable octo-pir --version) == *"(arithmetic: portable)" ]]
}

@test "a flag that is given twice keeps its last value and warns, unless its values add up" {
    printf 'id,a,b\nU1,1,2\n' >loans.csv
    told 0 '--amount-column is given more than once' \
        octo-book import -H acme loans.csv --update --json --amount-column a --amount-column b
    holds '.total == "2.00"'
    told 0 '--home is given more than once' octo-book status -H absent --home acme
    expect 0 '--home is given more than once' octo-health member -H absent --home acme --help
    run -0 --separate-stderr octo-frames select --type charter --type query charter.octo -o chosen
    [[ -z $stderr ]]
}
