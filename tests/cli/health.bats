#!/usr/bin/env bats
# Each role's health check, with a mock for ssh.
# shellcheck disable=SC2016,SC2154 # jq and the hosts expand these, and bats sets stderr

load helpers
load live
load shell

setup() {
    connected_world
    host acme 'octo-vitals write -H acme'
    host zenith 'octo-vitals write -H zenith'
    octo-noise fill -H ex --inquiries 1
}

# health STATUS ROLE HOME [FLAG...]
health() {
    run "-$1" --separate-stderr octo-health "$2" -H "$3" --json --min-free 1 "${@:4}"
}

# troubles LINE...: the last report's checks that are not ok are exactly these.
troubles() {
    diff <(jq -r 'select(.level != "ok" and .remedy) | "\(.level) \(.check) \(.subject)"' <<<"$output") \
        <(printf '%s\n' "$@")
}

# skewed FIELD SECONDS HOME: a host whose vitals have that time moved.
skewed() {
    host "$3" "octo-vitals write -H $3 | awk '{ \$$1 = sprintf(\"%.0f\", \$$1 + $2); print }'"
}

@test "a sound consortium is quiet, and has metrics" {
    run -0 octo-health exchanger -H ex --min-free 1 --quiet
    [[ -z $output ]]
    register 243
    health 0 exchanger ex
    troubles 'note directory acme' 'note directory zenith' 'note group exchanger'

    run -1 octo-health exchanger -H ex --min-free 999999999999 --prometheus -o octo.prom
    grep -qx 'octo_directory_lag_entries{subject="acme"} 13' octo.prom
    grep -qx 'octo_check_level{check="disk",subject="exchanger"} 3' octo.prom
    run -1 grep -vE '^(# (HELP|TYPE) octo_.*|octo_[a-z_]+(\{[^ ]+\})? -?[0-9]+)$' octo.prom
    [[ -z $(sed -nE 's/^(octo_[a-z_]+).*/\1/p' octo.prom | uniq | sort | uniq -d) ]]
    expect 2 'is the home of a lender' octo-health exchanger -H acme
}

@test "each fault of a lender is found" {
    skewed 3 -700 acme
    skewed 6 -200000 zenith
    health 1 exchanger ex
    troubles 'failed clock acme' 'failed book zenith'
    holds -s 'map(select(.check == "clock"))[0].value | . < -690 and . >= -700'
    skewed 3 100 acme
    health 0 exchanger ex --max-age 3d
    troubles 'warning clock acme'

    host acme 'octo-vitals write -H zenith'
    host zenith 'echo Welcome; octo-vitals write -H zenith'
    health 1 exchanger ex
    troubles 'failed keys acme' 'failed reach zenith'

    octo-book restored -H acme
    host acme 'octo-vitals write -H acme'
    host zenith 'printf "\e[2J\ndown" >&2; exit 255'
    health 1 exchanger ex
    troubles 'failed book acme' 'failed reach zenith'
    run -1 octo-health exchanger -H ex --quiet --min-free 1
    [[ ${#lines[@]} == 2 && $output == *down* && $output != *$'\e'* ]]
}

@test "0.1.0 is a note, by ssh and by spool" {
    unknown="echo \"octo-shell: this key may ask only for 'this' or 'that'\" >&2; exit 2"
    host acme "[[ \$SSH_ORIGINAL_COMMAND == serial ]] || { $unknown; }; echo 230"
    printf '%s\n' 'acme ssh acme' 'zenith spool ../spool' >ex/lenders
    mkdir -p spool/outbox
    echo 230 >spool/outbox/serial
    health 0 exchanger ex
    troubles 'note release acme' 'note release zenith'

    host acme "$unknown"
    octo-vitals write -H zenith >spool/outbox/vitals
    health 1 exchanger ex
    troubles 'failed reach acme'
    touch -d '-11 minutes' spool/outbox/*
    health 1 exchanger ex --lender zenith
    troubles 'failed reach zenith'
    touch -d @-5 spool/outbox/*
    health 1 exchanger ex --lender zenith
    troubles 'failed reach zenith'

    host exchanger "$unknown"
    health 0 member acme
    troubles 'note release exchanger'
}

@test "a pending lender fails only its own test" {
    octo-keygen lender -H late --name late charter.octo | octo-enroll member -H ex --pending |
        octo-keygen accept -H late >late.cert
    health 0 exchanger ex
    troubles 'note standing late' 'warning reach late'
    echo 'late ssh late' >>ex/lenders
    host late 'octo-vitals write -H late'
    sync_to late
    health 1 exchanger ex --lender late
    troubles 'note standing late' 'failed book late'
    lend late U1,1.00
    health 0 exchanger ex --lender late
    expect 2 "no lender is named 'bank'" octo-health exchanger -H ex --lender bank
}

@test "the exchanger and the lender both see a stuck inquiry, and the exchanger an empty pool" {
    opened open
    octo-pir -H acme open | octo-noise collect -H ex --partial >/dev/null
    host exchanger 'octo-vitals write -H ex --to zenith'
    health 0 member zenith --quiet
    [[ -z $output ]]
    sqlite3 ex/state.db 'UPDATE awaited SET since = since - 1801000000; DELETE FROM noise'
    health 0 member zenith
    troubles 'warning stuck zenith'
    health 0 exchanger ex
    troubles 'warning stuck zenith' 'warning noise bank'

    octo-noise close -H ex open >/dev/null
    health 0 member zenith --quiet
    [[ -z $output ]]
    octo-enroll revoke -H ex zenith
    health 1 member zenith
    troubles 'failed reach exchanger'
    [[ $output == *'zenith has been revoked'* ]]
}

@test "a member sees its holds, and keys that it has not accepted" {
    join_as_bank east
    host exchanger 'octo-vitals write -H ex --to east'
    ask_hold alice east 500 --limit 5000 --public >held
    respond_live acme east zenith <held | itemise east | claim alice | decide east
    health 0 member east
    holds -s 'all(.level == "ok") and map(select(.check == "open-holds").value) == [1]'
    sqlite3 east/state.db 'UPDATE holds SET lapses = lapses - 2.5 * 86400000000'
    health 0 member east
    troubles 'warning open-holds east'

    octo-book pay -H east "$(inquiry_of held)"
    sqlite3 east/state.db 'UPDATE holds SET paid = paid - 4 * 86400000000'
    health 0 member east --overdue 5d
    octo-keygen rotate -H east | octo-enroll member -H ex --replace >reply
    health 1 member east
    troubles 'failed keys east' 'failed overdue-holds east'
}
