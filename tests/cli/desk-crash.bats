#!/usr/bin/env bats
# octo-desk: nothing is lost or paid twice when its processes die, requests repeat, or cases crowd.
# shellcheck disable=SC2154,SC2030,SC2031 # bats and desk.bash set the variables

load helpers
load crash
load desk

setup() { desk_world; }
teardown() { close_desk; }

# Every change to a file, or by default the two sides of each commit.
kill_points() {
    if exhaustive; then
        points | grep KILL
    else
        awk -F '(' '/^[a-z]/ { n[$1]++ } after { print $1 ":signal=KILL:when=" n[$1] }
            { after = $1 ~ /^unlink/ } after { print $1 ":signal=KILL:when=" n[$1] }' trace
    fi
}

# killing RUN CHECK: from the homes as they are now, `RUN traced` is killed at each point in turn, and
# CHECK must then hold. The homes are left as the last CHECK leaves them.
killing() {
    local point homes=(east ex acme alice)
    rm -rf saved && mkdir saved && cp -a "${homes[@]}" saved
    "$1" traced >first
    kill_points >plan
    [[ -s plan ]]
    for point in $(<plan); do
        echo "$1 at $point"
        idle
        rm -rf "${homes[@]}" && cp -a saved/* .
        run -137 "$1" traced -e "inject=$point"
        "$2"
        intact east
    done
}

rows() { sqlite3 -cmd '.timeout 60000' east/state.db "SELECT count(*) FROM $1"; }

@test "a request that is killed at any point can be sent again" {
    echo "$LOAN" >request
    inviting() { cgi bank "$TOKEN" POST cases request "$@"; }
    invited() { invite && her GET invitation && gave 200 && [[ $(rows desk_cases) == 1 ]]; }
    killing inviting invited

    allow alice
    applying() { cgi borrower "${LINK##*=}" POST application alice.application "$@"; }
    applied() { her POST application alice.application && gave 202 && fetch alice && [[ $(hold_states) == open ]]; }
    killing applying applied

    compose alice
    answering() { cgi borrower "${LINK##*=}" POST answer alice.reply "$@"; }
    answered() { her POST answer alice.reply && gave 204 && reaches answered && holds .result.within_limit; }
    idle
    killing answering answered

    echo '{"payout": "P-1"}' >request
    paying() { cgi bank "$TOKEN" POST "cases/$CASE/pay" request "$@"; }
    paid() {
        bank GET "/$CASE" && holds '[.hold_state, .payout] | . == ["open", null] or . == ["paid", "P-1"]' &&
            pay P-1 && gave 200 && pay P-2 && gave 409 already-paid
    }
    idle
    killing paying paid

    invite '.reference = "LN-2"'
    apply alice
    fetch alice
    releasing() { cgi bank "$TOKEN" POST "cases/$CASE/release" /dev/null "$@"; }
    released() {
        bank GET "/$CASE" &&
            holds '[.state, .hold_state] | . == ["reviewing", "open"] or . == ["cancelled", "released"]' &&
            bank POST "/$CASE/release" && holds '.hold_state == "released"'
    }
    idle
    killing releasing released
}

@test "a worker that is killed at any point is started again by either side's poll" {
    invite
    pause_workers
    apply alice
    resume_workers
    grep -q 'cannot start a worker' ../server.log
    working() { "$@" octo-desk work -j 1 -H east "$CASE"; }
    fetched() { fetch alice && [[ $(hold_states) == open ]]; }
    killing working fetched

    idle
    pause_workers
    answer alice
    resume_workers
    decided() { reaches answered && holds .result.within_limit && pay P-1 && gave 200; }
    killing working decided
}

@test "a loan survives an exchanger that is down, and the death of the server and the worker" {
    invite
    touch down
    apply alice
    troubled() { bank GET "/$CASE" && [[ $output == *trouble* ]]; }
    eventually troubled
    holds '.state == "asking" and (.trouble.detail | contains("Connection refused"))'
    run octo-vitals member -H east --json .
    holds -s 'map(select(.check == "desk"))[0] | .level == "warning" and .value == 1'
    her GET "items/$INQUIRY" && gave 202
    rm down
    idle # with nobody polling
    has_state reviewing

    for round in $(seq "$(exhaustive && echo 40 || echo 1)"); do
        invite ".reference = \"round $round\""
        octo-inquire borrower -H alice --link "$LINK" --cacert tls.pem --yes >/dev/null 3>&- &
        hers=$!
        while kill -0 $hers 2>/dev/null && ((++deaths % 4)); do
            sleep "0.$((RANDOM % 3))$((RANDOM % 10))"
            kill_server
            kill_workers
            start_server
        done
        wait $hers
        reaches answered
        holds '.result.within_limit and .hold_state == "open" and .failed_applications == 0'
        bank POST "/$CASE/release"
    done
}

# together COUNT COMMAND...: runs that many at once, each with its number in $n, and prints their
# statuses and replies.
together() {
    local n pids=()
    for ((n = 1; n <= $1; n++)); do
        { "${@:2}" && echo "$code $output" >"together.$n"; } 3>&- &
        pids+=($!)
    done
    for n in "${pids[@]}"; do wait "$n" || return; done
    cat together.* && rm together.*
}

@test "each request may come several times at once" {
    [[ $(together 4 bank POST '' "$LOAN" | sort -u | cut -c -3) == 201 ]]
    invite
    allow alice
    [[ $(together 4 her POST application alice.application | sort -u) == '202 ' ]]
    fetch alice
    [[ $(grep -c open calls) == 1 && $(grep -c bundle calls) == 1 ]]
    compose alice
    [[ $(together 4 her POST answer alice.reply | sort -u) == '204 ' ]]
    reaches answered
    own_payout() { pay "P-$n"; }
    together 6 own_payout >payments
    [[ $(cut -c -3 payments | sort | xargs) == '200 409 409 409 409 409' ]]
    output=$(grep ^200 payments)
    [[ $(together 4 pay "$(field payout)" | cut -c -3 | sort -u) == 200 ]]

    invite '.reference = "LN-2"'
    borrow alice
    reaches answered
    pay_or_release() { if ((n % 2)); then pay Q; else bank POST "/$CASE/release"; fi; }
    together 2 pay_or_release >race
    [[ $(cut -c -3 race | sort | xargs) == '200 409' ]]
}

@test "a poll does not wait for a writer, and a request that has waited too long says so" {
    invite
    allow alice
    coproc sqlite3 east/state.db 3>&-
    echo "BEGIN IMMEDIATE; SELECT 'locked';" >&"${COPROC[1]}"
    read -r _ <&"${COPROC[0]}"
    has_state invited
    her GET invitation && gave 200
    if long_run; then
        bank POST "/$CASE/release" && gave 503 busy
    fi
    cgi borrower "${LINK##*=}" POST application alice.application \
        strace -qq -o trace -e inject=clock_nanosleep:signal=ALRM >reply || true
    grep -q 'Status: 503' reply
    echo .quit >&"${COPROC[1]}"
    her POST application alice.application && gave 202
}

@test "many cases at once all end rightly, through octo-shell" {
    count=$(long_run && echo 50 || echo 4)
    cat >exchanger <<END
#!/bin/bash
cd "$PWD" && export PATH=$PWD/mock:${PATH@Q} SSH_ORIGINAL_COMMAND=\${*: -1} || exit 255
[[ \${*: -2:1} == exchanger ]] || exec octo-shell exchanger -H "\${*: -2:1}"
exec octo-shell originator -H ex --name east
END
    mkdir mock && ln -s ../exchanger mock/ssh
    printf '%s\n' 'acme ssh acme' 'east ssh east' >ex/lenders
    # shellcheck disable=SC2046 # one row each
    lend acme $(seq 41 $((40 + count)) | sed 's/.*/U&,&.00/')
    for ((i = 41; i <= 40 + count; i++)); do wallet "w$i" "U$i" acme; done
    one_loan() {
        local user=$((40 + n))
        invite ".id = \"U$user\" | .reference = .id | .limits.sum = \"$((400 + user - n % 2))\"" &&
            octo-inquire borrower -H "w$user" --link "$LINK" --cacert tls.pem --wait 900 --yes &>"w$user.log" &&
            PATIENCE=600 reaches answered &&
            holds ".result.borrower == \"U$user\" and .result.within_limit == ($n % 2 == 0)" && pay "P-$n"
    }
    together "$count" one_loan >outcomes
    [[ $(grep -c '^200' outcomes) == $((count / 2)) && $(grep -c hold-ended outcomes) == $((count / 2)) ]]
    [[ $(hold_states | xargs -n 1 | sort | uniq -c | xargs) == "$((count / 2)) paid $((count / 2)) released" ]]

    octo-enroll revoke -H ex east
    invite
    apply alice
    reaches failed
    holds '.problem.code == "not-member"'
}
