#!/usr/bin/env bats
# No import, restore or change of membership makes the consortium lose sight of a loan.
# shellcheck disable=SC2016,SC2119,SC2154 # jq has variables too; flags are optional; bats sets stderr
# shellcheck disable=SC2030,SC2031 # each test has its own LENDERS

load helpers
load live

# Alice owes acme 1000.00, and the banks' limit is 5000: room for one loan of 3000.
setup() {
    live_world
    only_lenders acme east west
}

# import BANK ROWS FLAG...: a ledger from a pipe, with U1 and those rows.
import() {
    # shellcheck disable=SC2086 # the rows are words
    printf '%s\n' id,balance,inquiry U1,1.00, $2 | octo-book import -H "$1" --force "${@:3}" >/dev/null
}

NAMING=(--inquiry-column inquiry)

pay() {
    octo-book pay -H "$1" "$(newest_hold "$1")"
}

restore() {
    rm -r "$1" && cp -a backup "$1"
}

# rekey MEMBER [FLAG...]
rekey() {
    octo-keygen rotate -H "$1" "${@:2}" | octo-enroll member -H ex --replace |
        octo-keygen accept -H "$1" >"$1.cert"
}

silent() {
    expect 75 "the book at $1 was restored" figures_of alice bank sum
}

@test "a booked hold counts again beside any ledger that may lack its loan, whatever the file's time" {
    borrow alice east 3000
    id=$(newest_hold east)
    for wait in 0 $((3 * DAY)); do
        advance "$wait"
        import east "U37,3000,$id" "${NAMING[@]}" --update
        [[ $(hold_states east) == booked ]]
        expect 0 'still counts' import east '' "${NAMING[@]}"
        owes alice 4000.00
    done
    import east '' --as-of "$(moment)"
    [[ $(hold_states east) == booked ]]
    printf 'id,balance\nU1,1\n' >copy.csv
    expect 0 'still counts' octo-book import -H east copy.csv
    expect 1 '' assess alice west 3000
}

@test "a ledger that names a later loan is late enough to leave a repaid one out" {
    borrow alice east 3000
    first=$(newest_hold east)
    borrow bob east 10
    early=$(newest_hold east)
    advance $((25 * HOUR))
    borrow bob east 20
    late=$(newest_hold east)
    # Only --as-of vouches for the booking delay, so only that ends a hold that no row ever named.
    import east "U38,10,$early U38,20,$late" "${NAMING[@]}"
    [[ $(hold_states east) == 'paid booked booked' ]]
    import east "U37,3000,$first U38,10,$early" "${NAMING[@]}"
    import east "U38,10,$early" "${NAMING[@]}"
    [[ $(hold_states east) == 'paid booked paid' ]]
    import east "U38,10,$early U38,20,$late" "${NAMING[@]}"
    [[ $(hold_states east) == 'booked booked booked' ]]
}

@test "a hold whose inquiry is under another id outlasts --as-of, until a ledger puts that right" {
    borrow alice east 3000
    id=$(newest_hold east)
    advance $((25 * HOUR))
    expect 0 'under another id' import east "U73,3000,$id" "${NAMING[@]}" --as-of "$(moment)"
    expect 0 'under another id' import east U73,3000, --as-of "$(moment)"
    expect 0 'under another id' import east U37,0, "${NAMING[@]}" --as-of "$(moment)" --update
    owes alice 4000.00
    import east "U37,3000,$id U73,5,$id" "${NAMING[@]}" --as-of "$(moment)"
    [[ $(hold_states east) == booked ]]
    import east "U73,3000,$id" "${NAMING[@]}" --as-of "$(moment)"
    [[ $(hold_states east) == paid ]]
    import east '' "${NAMING[@]}" --as-of "$(moment)"
    [[ $(hold_states east) == booked ]]
}

@test "a wrong id is remembered past an older ledger, and an update can show it" {
    borrow alice east 3000
    id=$(newest_hold east)
    advance $((25 * HOUR))
    import east U73,3000, --as-of "$(moment)"
    [[ $(hold_states east) == booked ]]
    expect 0 'under another id' import east "U73,3000,$id" "${NAMING[@]}" --update
    import east '' "${NAMING[@]}"
    expect 0 'under another id' import east U73,3000, --as-of "$(moment)"
    expect 1 '' assess alice west 3000
}

@test "a backup from before a lender became an originator waits like a bank's" {
    cp -a acme backup
    rekey acme --originator
    borrow alice acme 3000
    restore acme
    octo-book restored -H acme
    import acme U37,1000,
    expect 0 'may have paid loans' rekey acme
    silent acme
    advance $((25 * HOUR))
    import acme U37,4000, --as-of "$(moment)"
    owes alice 4000.00
}

@test "so does one from before an originator became a lender, and a bank's new home" {
    cp -a bank backup
    rekey bank --lender
    restore bank
    octo-book restored -H bank
    rekey bank --lender
    rm -r west
    octo-keygen originator --lender -H west --name west <charter.octo |
        octo-enroll member -H ex --replace | octo-keygen accept -H west >west.cert
    for member in bank west; do
        sync_to $member
        expect 0 'answers no live inquiry' import $member '' --as-of "$(moment)"
        run -0 octo-book status -H $member --json
        holds .behind_restore
    done
}

@test "a restored lender that never placed holds needs only a whole import, new keys or not" {
    octo-book restored -H acme
    silent acme
    import acme U37,1000,
    rekey acme
    rekey acme --originator
    import acme U37,900,
    owes alice 900.00
}

@test "a restored bank falls silent again at a ledger that may be from before its lost loans" {
    cp -a east backup
    borrow alice east 3000
    restore east
    octo-book restored -H east
    advance $((25 * HOUR))
    import east U37,3000, --as-of "$(moment)"
    expect 0 '' import east 'U37,3000, U5,7,'
    [[ -z $stderr ]]
    expect 0 'answers no live inquiry' import east ''
    silent east
    import east U37,3000, --as-of "$(moment)"

    advance $((92 * DAY))
    octo-book prune -H east
    import east U37,2000,
    run -0 octo-book status -H east --json
    holds '.behind_restore | not'
}

@test "a bank's wait runs from the true time of its restore, though its clock was slow" {
    cp -a east backup
    advance $((2 * DAY))
    restore east
    command octo-book restored -H east
    corrected=(env FAKETIME_DONT_FAKE_MONOTONIC=1 faketime -f +2d)
    printf 'id,balance\nU1,1\n' >ledger.csv
    expect 0 'answers no live inquiry' "${corrected[@]}" octo-book import -H east --as-of now ledger.csv
}

@test "so does the wait of a backup from before it was a lender" {
    cp -a bank backup
    rekey bank --lender
    restore bank
    octo-book restored -H bank
    rekey bank --lender
    corrected=(env FAKETIME_DONT_FAKE_MONOTONIC=1 faketime -f +2d)
    printf 'id,balance\nU1,1\n' >ledger.csv
    expect 0 'answers no live inquiry' "${corrected[@]}" octo-book import -H bank --as-of now ledger.csv
}

@test "a bank that was revoked cannot pay its old hold with new keys" {
    assess alice east 3000
    octo-enroll revoke -H ex east
    LENDERS=(acme west)
    borrow alice west 3000
    expect 0 'open holds that were released: 1' rekey east
    expect 3 'was released' pay east
}

@test "new keys keep open holds only if the reply shows an unbroken membership" {
    assess alice east 30
    octo-keygen rotate -H east | octo-enroll member -H ex --replace >reply
    octo-keygen accept -H east reply >east.cert
    octo-frames select --type certificate,grant reply | octo-keygen accept -H east >east.cert
    [[ $(hold_states east) == open ]]

    octo-keygen rotate -H east | octo-enroll member -H ex --replace |
        octo-frames select --type certificate,grant | cat - reply | octo-keygen accept -H east >east.cert
    [[ $(hold_states east) == released ]]
}

@test "a bank's inquiry stops if a lender joins before its authorization" {
    octo-keygen originator --lender -H north --name north <charter.octo |
        octo-enroll member -H ex --pending | octo-keygen accept -H north >north.cert
    sync_to north
    import north ''
    apply_live alice east | octo-query -H east --live --hold 3000 --ask sum | octo-verify query -H ex >opened
    apply_live alice bank | octo-query -H bank --live --ask sum | octo-verify query -H ex >no-hold
    ask_hold bob east 5 --public --limit 9 >authorized
    octo-enroll activate -H ex north

    expect 3 'north has joined' 'octo-prove match -H east opened | octo-verify match -H ex >refused'
    expect 3 '' decide east refused
    [[ $(hold_states east) == 'open released' ]]
    expect 0 '' 'octo-prove match -H bank no-hold | octo-verify match -H ex | finish_live alice bank'
    expect 0 '' 'octo-verify match -H ex authorized | finish_live bob east'
}

@test "a hold with no instalment warns, and its bank then reports no instalments to others" {
    for lender in "${LENDERS[@]}"; do book "$lender"; done
    apply_live bob east >application
    expect 0 '--hold-instalment' 'octo-query -H east --live --ask instalment --hold 5 <application >query'
    expect 0 '' 'open_live east <query | finish_live bob east'
    expect 3 'east (no instalment)' figures_of bob bank instalment
    owes bob 5.00
    octo-book release -H east "$(newest_hold east)"

    expect 0 '--hold-instalment' 'apply_live bob east | octo-query -H east --live --ask sum --hold 5 >query'
    apply_live bob east >application
    expect 0 '' 'octo-query -H east --live --ask sum --hold 5 --hold-instalment 0 <application >query'
    [[ -z $stderr ]]
    open_live east <query >authorized
    expect 0 '' figures_of bob bank instalment
}

@test "a dead export is refused by --max-age, fails the health check, and makes cron send mail" {
    printf 'id,balance\nU37,1000\n' >loans.csv
    touch -d '40 hours ago' loans.csv
    octo-book import -H acme --force loans.csv
    ask alice sum | octo-verify query -H ex >opened
    expect 75 'older than its --max-age' 'octo-pir -H acme --max-age 36h opened >out'
    [[ $(octo-vitals write -H acme --max-age 36h) == *' stale '* ]]
    run -1 octo-health member -H acme --json
    holds -s 'any(.check == "book" and .level == "failed")'

    job=$(sed -n 's/^15 2 \* \* \* *//p' "$ROOT/share/examples/crontab.lender")
    ln -s acme octo
    touch -d '25 hours ago' loans.csv
    run --separate-stderr env HOME="$PWD" sh -c "$job"
    [[ $stderr == *'check the export'* ]]
    touch loans.csv
    run -0 env HOME="$PWD" sh -c "$job"
    [[ -z $output ]]

    # That import came after the opening, and confirms the balances.
    octo-pir -H acme --max-age 36h opened >out
}

@test "no id opens twice after a restore that was noted by a slow clock" {
    cp -a ex backup
    for slow in "$HOUR" $((15 * MINUTE)); do
        # The second is too small to show as a gap, so the clock's correction must give it away.
        later=(env "FAKETIME_DONT_FAKE_MONOTONIC=$((slow != HOUR))" faketime -f "+$slow")
        restore ex
        "${later[@]}" octo-wallet apply -H alice --to bank.cert --live --allow sum |
            "${later[@]}" octo-query -H bank --live --ask sum >query
        "${later[@]}" octo-verify query -H ex query >opened
        restore ex
        octo-enroll restored -H ex
        expect 75 'still to come' 'octo-verify query -H ex query >out'
        expect 3 'restored from a backup' "${later[*]} octo-verify query -H ex query >out"
    done
    advance $((27 * MINUTE))
    expect 3 'restored from a backup' 'octo-verify query -H ex query >out'
    owes alice 1000.00
}

@test "the nightly prune takes a restored exchanger's pause, if no application has" {
    octo-enroll restored -H ex
    advance $((13 * HOUR))
    apply_live alice bank | octo-query -H bank --live --ask sum >query
    octo-enroll prune -H ex
    advance "$HOUR"
    expect 3 'restored from a backup' 'octo-verify query -H ex query >out'
    owes alice 1000.00
}

@test "a lapse that any command has reported is final, whatever the clock says later" {
    assess alice east 400
    ask_hold alice east 30 --public --limit 5000 | tee authorized | respond_live | itemise east |
        claim alice >answered
    cp -a east backup
    id=$(octo-book holds -H east | head -1 | cut -f 1)
    for command in "octo-book pay -H east $id" 'octo-book holds -H east' \
        'octo-verify result -H east answered' 'octo-verify result -H east --id U1 answered' \
        'octo-prove match -H east -o out authorized'; do
        restore east
        # shellcheck disable=SC2086 # a command and its flags
        run faketime -f +4d $command
        [[ $output == *lapsed* || $output == *expired* ]]
        [[ $(hold_states east) == 'lapsed lapsed' ]]
    done
    expect 3 lapsed octo-book pay -H east "$id"
}

@test "a payment can be reversed, for a reason that is kept, and is then never paid or counted again" {
    assess alice east 400
    id=$(newest_hold east)
    expect 3 'was never paid' octo-book reverse -H east --reason early "$id"
    pay east
    expect 2 'needs --reason' octo-book reverse -H east "$id"
    expect 2 'at most 200 bytes' octo-book reverse -H east --reason "$(printf %0201d 0)" "$id"
    octo-book reverse -H east --reason $'"closed"\taccount' "$id"
    octo-book reverse -H east --reason again "$id"
    run -0 octo-book holds -H east --json
    holds '.state == "reversed" and .reason == "\"closed\"\taccount" and .paid and .ended and (.payable | not)'
    [[ $(octo-book holds -H east | awk -F '\t' '{ print NF }') == 7 ]]
    expect 3 'was reversed' pay east
    import east ''
    owes alice 1000.00
}

@test "--hold-for shortens only the life of a hold that has no result" {
    hold_for() {
        apply_live alice east | octo-query -H east --live --ask sum --hold "$1" --hold-for "$2" |
            open_live east | respond_live | itemise east | claim alice
    }
    hold_for 400 15m | decide east
    hold_for 30 15m >answered
    hold_for 2 30d >/dev/null
    advance $((14 * MINUTE))
    [[ $(hold_states east) == 'open open open' ]]
    advance $((2 * MINUTE))
    owes alice 1402.00
    expect 3 'no longer open' decide east answered
    advance "$DAY"
    [[ $(hold_states east) == 'open lapsed lapsed' ]]
    expect 2 'with --hold' 'apply_live alice east | octo-query -H east --live --hold-for 1h >out'
}

@test "0.2.0 accepts a reply with a succession, and its own open holds are released if keys changed" {
    need_release 0.2.0
    nowhere
    old() { PATH=$RELEASES/0.2.0/bin:$PATH "$@"; }
    old build_world "${SMALL[@]}"
    old join_as_bank east
    LENDERS=(acme east zenith)
    old assess alice east 400
    old octo-keygen rotate -H east | octo-enroll member -H ex --replace | tee reply |
        old octo-keygen accept -H east >east.cert
    [[ $(types reply) == 'certificate grant succession' ]]
    [[ $(old hold_states east) == open ]]
    expect 3 'was released' pay east
}
