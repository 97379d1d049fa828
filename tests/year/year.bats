#!/usr/bin/env bats
# A small consortium's year, set up by octo-deploy(7) and run by the example crontabs, over a real sshd.
#
# Every daily job runs every night. The more frequent ones run once a week, and the spool's also
# whenever an inquiry waits for it. Each week the bank asks about alice, by turns in a statement
# inquiry and in a live one with a hold, and must learn exactly what the ledgers say.
#
# With OCTO_YEAR=short, that is every fourth week, and the clock jumps over the days on which nothing
# else happens. The year is as long, so everything is still pruned.
# shellcheck disable=SC2016,SC2034,SC2154 # the machines expand their commands; helpers share variables

LENDERS=(acme zenith globex)

load ../cli/helpers
load ../cli/deploy
load calendar

ROUND=7 # days from one inquiry to the next
[[ ${OCTO_YEAR-} != short ]] || ROUND=28

teardown() {
    stop_machines
}

# Her balances change nightly at acme, and monthly at zenith. A loan from the bank lasts eight weeks.
# Its ledger has no date, so it goes on listing repaid loans.
export_ledgers() {
    local lender paid inquiry balance
    owed=([acme]=$((1000 + day)) [zenith]=$((900 - 50 * (day / 30))) [globex]=40 [nova]=7 [bank]=0)
    for lender in acme zenith globex nova; do
        printf 'id,balance\nU37,%d\nU%d,70\nU5,9\nU6,%d\n' "${owed[$lender]}" $((50 + day % 7)) \
            $((1 + day)) >"$MACHINES/$lender/loans.csv"
    done
    sed -i '1s/$/,instalment,arrears/; 2,$s/$/,1,0/' "$MACHINES/nova/loans.csv"
    printf 'id,balance,inquiry\nU1,5,\nU2,5,\n' >"$MACHINES/bank/loans.csv"
    while read -r paid inquiry; do
        balance=$((paid + 56 > day ? 100 : 0))
        echo "U37,$balance,$inquiry" >>"$MACHINES/bank/loans.csv"
        owed[bank]=$((owed[bank] + balance))
    done <"$MAIL/paid"
    date_files
}

# The lenders' own systems: they send what the list names, and delete it.
send_statements() {
    local id file hers=() sent=()
    while IFS=$'\t' read -r id file; do
        [[ -e $file ]] || continue
        [[ $id != U37 ]] || hers+=("$file")
        sent+=("$file")
    done < <(cat "$MACHINES"/*/to-send.tsv)
    ((${#hers[@]} == 0)) || env "${CLOCK[@]}" octo-wallet add -H "$MACHINES/alice/octo" "${hers[@]}"
    rm -f "${sent[@]}"
}

run_spool() {
    date_files
    run_jobs rsync zenith
    date_files
}

# inquire_by ORIGINATOR BOTH-FLAGS HER-FLAGS ITS-FLAGS: takes turns until there is a result in $output.
inquire_by() {
    local turn
    for turn in 0 1 2 3 4; do
        set_clock 12 $((turn * 11))
        run on alice "octo-inquire borrower -H ~/octo --to $1.cert --allow sum $2 $3 case-$1-$day"
        [[ $status == 0 || $status == 75 ]]
        run --separate-stderr on "$1" "octo-inquire originator -H ~/octo --exchanger exchanger \
            --id U37 --ask sum --json $2 $4 case-$1-$day"
        ((status == 75)) || return 0
        [[ $stderr != *zenith* ]] || run_spool
    done
}

# answered HOLD LENDER...: the result is what she owes those lenders, and the hold.
answered() {
    local lender sum=$1
    for lender in "${@:2}"; do sum=$((sum + owed[$lender])); done
    [[ $status == 0 ]]
    holds ".status == \"verified\" and .sum == \"$sum.00\" and .lenders_answered == $# - 1"
    answers=$((answers + 1))
}

# Of three holds, one is paid, one released, and one left to lapse.
regular_inquiry() {
    local inquiry round=$((day / ROUND))
    if ((round % 2)); then
        inquire_by bank '' '' ''
        answered 0 "${roster[@]}"
        return
    fi
    inquire_by bank --live '--max-hold 100' '--hold 100'
    answered 100 "${roster[@]}"
    inquiry=$(jq -r .inquiry <<<"$output")
    case $((round / 2 % 3)) in
    0)
        on bank "octo-book pay -H ~/octo $inquiry"
        echo "$day $inquiry" >>"$MAIL/paid"
        ;;
    1) on bank "octo-book release -H ~/octo $inquiry" ;;
    esac
}

# rotate MEMBER [FLAG]
rotate() {
    on "$1" "octo-keygen rotate -H ~/octo ${2-} >$1.request"
    on exchanger "octo-enroll member -H ~/octo --replace $1.request >$1.reply"
    on "$1" "octo-keygen accept -H ~/octo $1.reply >$1.cert"
}

begin_outage() {
    read -ra running <<<"${running[*]/acme/}"
    sed -i.up "/^acme /s/:[0-9]*$/:$CLOSED_PORT/" "$MACHINES/exchanger/octo/lenders"
}

during_outage() {
    run_spool
    run_jobs octo-health exchanger
    grep -q acme "$CRON_MAIL"
    : >"$CRON_MAIL"
    inquire_by bank '--min-coverage 0.8' '' ''
    answered 0 zenith globex bank nova
    holds '.missing == ["acme"]'
}

end_outage() {
    running+=(acme)
    mv "$MACHINES"/exchanger/octo/lenders{.up,}
}

back_up() {
    hang_up exchanger acme
    type_at exchanger,acme 'octo-backup -H ~/octo ~/backup'
}

restore() {
    hang_up exchanger acme
    on acme 'rm -r ~/octo && mv ~/backup ~/octo'
    follow 'After restoring a backup'
    on exchanger 'rm -r ~/octo && mv ~/backup ~/octo'
}

globex_asks() {
    inquire_by globex '' '' ''
    answered 0 "${roster[@]}"
}

globex_is_refused() {
    inquire_by globex '' '' ''
    [[ $status == 3 && $stderr == *retired* ]]
}

add_user() {
    on exchanger "printf 'id\nN$day\n' | octo-enroll users -H ~/octo"
}

nova_joins() {
    join_late
    running+=(nova)
}

nova_is_activated() {
    follow 'Activating it'
    roster+=(nova)
}

globex_retires() {
    on exchanger 'octo-enroll retire -H ~/octo globex'
}

# By day. All fall in the first half, so that the second shows only what time alone makes grow.
EVENTS=([8]='rotate globex --originator' [12]=globex_asks [20]=add_user [30]=nova_joins
    [33]=nova_is_activated [50]=add_user [61]=globex_retires [68]=globex_is_refused
    [95]=begin_outage [98]=during_outage [99]=end_outage [110]=add_user [127]=back_up [131]=restore
    [145]='rotate acme' [146]='rotate bank' [160]=add_user)

found_consortium() {
    start_clock
    start_machines
    : >"$MAIL/paid"
    { echo id && seq -f 'U%.0f' 0 109; } >"$MAIL/users.csv"
    export_ledgers
    follow FOUNDING CONNECTING 'BOOKS AND WALLETS' 'LIVE INQUIRIES' 'A LENDER WITH NO SSH SERVER'
    # Further tries would only spend real seconds waiting for the spool.
    sed -i -E 's/--name (bank|globex)/& --tries 1/' "$MACHINES/exchanger/.ssh/authorized_keys"
    hang_up bank globex
    roster=(acme zenith globex bank)
    running=(exchanger "${roster[@]}")
}

live_a_day() {
    set_clock 1 0
    export_ledgers
    run_night "${running[@]}"
    send_statements
    set_clock 10 0
    ${EVENTS[day]-}
    if ((day % ROUND == 3)); then
        send_statements
        set_clock 11 0
        run_jobs octo-noise exchanger
        run_spool
        run_jobs octo-health "${running[@]}"
        regular_inquiry
        # A member keeps an inquiry from the first prune that sees it, which must not be weeks away.
        ((ROUND == 7)) || run_jobs 'octo-book prune' bank
        on alice 'octo-wallet prune -H ~/octo'
        measure "${running[@]}" alice
        echo "# day $day: $answers right answers, $SECONDS s" >&3
    fi
    no_mail
}

@test "every answer of a year is right, and only ids, links and usage grow" {
    local -A owed
    local answers=0 roster running
    found_consortium
    for ((day = 1; day <= 365; day++)); do
        if ((ROUND == 7 || day % ROUND == 3)) || [[ ${EVENTS[day]-} ]]; then live_a_day; fi
    done
    ((answers == 364 / ROUND + 2))

    growing >"$MAIL/growing"
    sed 's/^/# grew: /' "$MAIL/growing" >&3
    awk '$2 ~ /state.db/ { last[$2] = $3 } END { for (key in last) print "# bytes:", key, last[key] }' \
        "$SIZES" >&3
    [[ -z $(awk '/state.db/ && $2 > 32768' "$MAIL/growing") ]]
    # A wallet must remember a year of consents, for the limit on repeats.
    diff - <(grep -v state.db "$MAIL/growing" | cut -d ' ' -f 1) <<END
alice:table:applications
alice:table:lender_secrets
alice:table:rosters
bank:table:asked_ids
exchanger:table:inquiry_ids
exchanger:table:usage
END
    day=$((2 * 366))
    set_clock 0 0
    on alice 'octo-wallet prune -H ~/octo'
    [[ $(sqlite3 "$MACHINES/alice/octo/state.db" \
        'SELECT count(*) FROM applications; SELECT count(*) FROM rosters' | xargs) == '0 2' ]]
}
