#!/usr/bin/env bats
# Each step that changes a home is killed, meets a full disk, and races itself. See crash.bash.

load helpers
load crash

setup() {
    strace -qq -o /dev/null true || skip 'strace cannot trace here'
    world
}

sql() {
    sqlite3 "$1/state.db" "$2"
}

responses_kept() {
    [[ $(sql ex 'SELECT answered, (SELECT count(*) FROM responses) FROM inquiries') == "$1|$1" ]]
}

@test "making keys and joining" {
    if exhaustive; then # the search for safe primes is slow
        survives founded repeats octo-keygen exchanger --name test "${SMALL[@]}"
    fi
    survives new repeats octo-keygen lender --name new charter.octo
    mv out request
    survives ex repeats octo-enroll member request
    mv out reply
    survives new repeats octo-keygen accept reply
    survives new repeats octo-keygen rotate
    mv out request
    survives ex repeats octo-enroll member --replace request
    octo-keygen accept -H new out >new.cert
    [[ $(octo-enroll members -H ex | cut -f 1,3 | grep new | xargs) == 'new current' ]]
}

@test "registering, syncing, importing and filling a wallet" {
    registered() { [[ $(octo-enroll status -H ex --json | jq .users) == 300 ]]; }
    synced() { [[ $(octo-book status -H acme --serial) == 300 ]]; }
    imported() { [[ $(octo-book show -H acme | sort | xargs) == 'U299 7.00 U37 900.00 U47 1.00 U5 70.00' ]]; }
    opens() { octo-wallet show -H carol >/dev/null; }
    added() { octo-wallet show -H carol | grep -q 'acme.*7\.00'; }
    applied() { [[ $(types out) == application ]]; }

    { echo id && seq -f 'U%.0f' 0 299; } >users.csv
    survives ex registered octo-enroll users users.csv
    octo-enroll list -H ex >directory
    survives acme synced octo-book sync directory
    printf '%s\n' id,balance U37,900.00 U5,70.00 U47,1.00 U299,7.00 >loans.csv
    survives acme imported octo-book import loans.csv
    octo-enroll kit -H ex U299 >U299.kit
    survives carol opens octo-keygen borrower U299.kit
    octo-book statement -H acme U299 >U299.statement
    survives carol added octo-wallet add U299.statement
    survives carol applied octo-wallet apply --to bank.cert
}

@test "every step of an inquiry, which then verifies" {
    decided() { jq -e '.within_limit and .missing == ["zenith"]' out; }

    octo-wallet apply -H alice --to bank.cert >stream
    stage bank octo-query
    local question=(--limit 1000)
    exhaustive || question+=(--public)
    stage bank octo-cmp ask "${question[@]}"
    stage ex octo-verify query
    stage acme octo-pir
    stage ex octo-noise close
    responses_kept 1
    stage alice octo-prove consent --min-coverage 0.5
    stage alice octo-cmp answer
    stage ex octo-verify consent
    stage bank octo-prove match
    stage ex octo-verify match
    stage ex octo-noise mix
    survives bank decided octo-verify result --json --min-coverage 0.5 stream
}

@test "of two good consents, only one is ever accepted" {
    # Prints the step's exit status.
    offer() {
        octo-verify consent -H ex --new "$1" >"$1.reply" 2>/dev/null && echo 0 || echo $?
    }
    only_one() {
        local statuses
        statuses=$(offer other)$(offer one)
        [[ $statuses == 30 || ($statuses == 03 && ! -s first) ]]
    }
    ask alice sum | respond >opened
    cp -a alice twin
    consent alice <opened >one
    consent twin <opened >other
    faults ex only_one octo-verify consent --new one

    offer one >status.one 3>&- &
    offer other >status.other
    wait $!
    [[ $(sort status.* | xargs) == '0 3' ]]
}

@test "noise is made whole, and no piece is spent twice" {
    filled() {
        [[ $(sql ex 'SELECT count(*) = count(DISTINCT response) FROM noise') == 1 ]]
        octo-enroll status -H ex --json | jq -e '.pools[0].inquiries >= 5'
    }
    # The pieces that have left the pool are exactly those in the one bundle.
    spent_once() {
        repeats
        [[ $(sql ex "ATTACH 'saved/state.db' AS old;
            SELECT sum(spent) > 0, sum(spent = kept) FROM (
                SELECT instr(readfile('out'), response) > 0 AS spent,
                       response IN (SELECT response FROM main.noise) AS kept FROM old.noise)") == '1|0' ]]
    }
    survives ex filled octo-noise fill --inquiries 5
    ask alice sum | respond | consent alice | authorize >stream
    survives ex spent_once octo-noise mix --new stream
    run -0 octo-verify result -H bank --json stream out
    holds '.sum == "1250.00"'
}

@test "storing responses, reissuing a kit, revoking, and a full disk under the output" {
    stored() { responses_kept 2; }
    issued() { [[ $(types out) == 'charter card kit' ]]; }
    revoked() { octo-enroll members -H ex | grep -q 'zenith.*revoked'; }

    ask alice sum | respond >stream
    survives ex stored octo-noise collect --new stream
    expect 5 'No space left' 'octo-prove consent -H alice stream >/dev/full'
    run -0 eval 'consent alice <stream | conclude'
    holds '.sum == "1250.00"'
    survives ex issued octo-enroll kit --reissue U38
    survives ex revoked octo-enroll revoke zenith
}
