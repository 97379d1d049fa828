#!/usr/bin/env bats
# octo-desk: the bank's side, and the life of a case.
# shellcheck disable=SC2154,SC2030,SC2031 # bats and desk.bash set the variables

load helpers
load desk

setup() { desk_world; }
teardown() { close_desk; }

@test "a loan goes through each state, is paid under one reference, and stays paid" {
    invite '.public = ["count"] | .purpose = "School fees"'
    holds '.state == "invited" and .hold_state == null and .cases_last_day == 1'
    holds '(.expires | fromdate) - now | . > 800 and . <= 900'
    [[ $LINK == "https://wallet.example/#desk=https%3A%2F%2F127.0.0.1%3A$PORT&token="* ]]
    pay P-1 && gave 409 no-result

    her GET invitation
    run -0 octo-frames show "$body"
    [[ $output == *'School fees'* && $output != *U37* && $output != *LN-1* ]]
    [[ $(xxd -p -c 100000 "$body") != *"$(printf %016x 500000)"* ]]
    [[ $(xxd -p -c 100000 "$body") == *"$(printf %016x 40000)"* ]]

    touch down
    apply alice
    has_state asking
    rm down
    fetch alice
    has_state reviewing
    holds '.hold_state == "open" and .hold_lapses == .expires'
    pay P-1 && gave 409 no-result
    answer alice
    reaches answered
    holds '.result.within_limit and .result.borrower == "U37" and .hold_state == "open"'
    diff <(jq .result <<<"$output") <(octo-verify result -H east --json alice.items alice.reply | jq .)

    pay P-1 && gave 200
    holds '.payout == "P-1" and .hold_state == "paid" and .result.hold_state == "paid"'
    pay P-1 && gave 200
    pay P-2 && gave 409 already-paid
    bank POST "/$CASE/release" && gave 409 already-paid
    expect 3 'already paid' octo-book pay -H east "$INQUIRY"

    octo-book reverse -H east --reason 'the transfer bounced' "$INQUIRY"
    pay P-1 && gave 409 hold-ended
}

@test "a result over a limit, a released case and one with no hold cannot be paid" {
    invite '.limits.sum = "1399.99"'
    borrow alice
    reaches answered
    holds '.result.within_limit == false and .hold_state == "released"'
    pay P-1 && gave 409 hold-ended

    invite '.reference = "LN-2" | .limits.sum = "1400"'
    borrow alice
    reaches answered
    bank POST "/$CASE/release" && gave 200
    holds '.state == "answered" and .result.within_limit and .hold_state == "released"'
    bank POST "/$CASE/release" '{}' && gave 200
    pay P-2 && gave 409 hold-ended

    invite '{id, reference: "LN-3", ask: ["sum", "count"]}'
    borrow alice
    reaches answered
    holds '.result.sum == "1000.00" and .result.count == 1 and .hold_state == null'
    pay P-3 && gave 409 hold-ended
}

@test "a reference gives one case, and a new case cancels her unanswered ones" {
    invite
    first=$CASE
    invite '{hold_instalment, hold: "400.00", public, limits, reference, id: "u 37", purpose: null}'
    [[ $CASE == "$first" ]]
    for change in '.id = "U38"' '.limits.sum = "5001"' '.public = []' '.hold = "401"' \
        '.hold_instalment = "0"' '.purpose = "x"' '.min_coverage = 0.5' '.return_url = "https://a.example"'; do
        bank POST '' "$(loan "$change")" && gave 409 reference-used
    done
    apply alice
    fetch alice

    invite '.reference = "LN-2" | .id = "U38"'
    other=$CASE
    invite '.reference = "LN-3" | .id = "u37"'
    holds '.cases_last_day == 2'
    CASE=$other has_state invited
    CASE=$first has_state cancelled
    holds '.hold_state == "released"'
    run -0 later 25h status "$CASE"
    holds '.cases_last_day == 0'
}

@test "a bad request names its field, quotes no value, and makes no case" {
    while read -r change words; do
        bank POST '' "$(loan "$change")" && gave 400 bad-request
        [[ $output == *"$words"* && $output != *5000* ]] || { echo "$change: $output" && false; }
    done <<'END'
del(.id) id is required
del(.reference) reference is required
.reference="x"*129 1 to 128 bytes
.id="5000\u0007" id cannot be
.limit="1" no field \"limit\"
.limits.sum=5000 sum must be a string
.limits.sum=null sum must be a string
.limits.sum="5000.001" at most 2 decimals
.limits.sum="-5000" sum must be a number
.limits.count="2.5" at most 0 decimals
.limits.debt="1" limits may name only
.limits=["sum"] limits must be an object
.public=["arrears"] public may name only figures that are in limits
.ask=["sum"] exactly one of
del(.limits,.public) exactly one of
.look="yes" true or false
del(.limits,.public)|.look=true a look places no hold
del(.hold_instalment) go together
del(.hold) go together
.hold="0" more than 0
.hold="2814749767106.56" 2^48
.min_coverage="1.1" from 0 to 1
.purpose="é"*129 at most 256 bytes
.return_url="javascript:alert(1)" return_url must be
END
    for text in '' '[]' '{"id": "U37", "id": "U38"}' '{"id": "a\u0000"}' $'{"id": "\xff"}' "$LOAN x"; do
        bank POST '' "$text" && gave 400 bad-json
    done
    [[ $(sqlite3 east/state.db 'SELECT count(*) FROM desk_cases') == 0 ]]

    invite
    for text in '{}' '{"payout": ""}' '{"payout": 7}' '{"payout": "P", "amount": "1"}'; do
        bank POST "/$CASE/pay" "$text" && gave 400 bad-request
    done
    bank GET /0123456789abcdef01234567 && gave 404 no-case
    bank POST /LN-1/release && gave 404 no-case
    bank GET "/$CASE/" && gave 404 not-found
    bank GET "/$CASE/pay" && gave 405 bad-method
}

@test "she can decline on seeing her items, or withdraw before the exchanger has answered" {
    invite
    apply alice
    fetch alice
    link alice decline
    link alice reply >declined
    her POST answer declined && gave 204
    has_state declined
    holds '.hold_state == "released" and (has("result") or has("problem") | not)'

    invite '.reference = "LN-2"'
    touch down
    apply alice
    link alice decline
    link alice reply >withdrawn
    her POST answer withdrawn && gave 204
    has_state asking
    rm down
    reaches declined
    [[ $(hold_states) == 'released released' ]]
}

@test "a look shows her the report, and tells the bank only that she looked" {
    invite '{id, reference, look: true}'
    apply alice
    reaches reviewing
    fetch alice
    has_state answered
    holds '(has("result") | not) and .hold_state == null'
    run -0 link alice review --json alice.items
    holds '.sum == "1000.00"'
    her GET "items/$INQUIRY" && gave 200
    cmp "$body" alice.items
    pay P-1 && gave 409 no-result
    cgi borrower "${LINK##*=}" GET "items/$INQUIRY" /dev/null faketime -f +16m >reply
    grep -q 'Status: 410' reply
}

@test "a look sends nothing, even if she cannot read an item" {
    invite '{id, reference, look: true}'
    sqlite3 alice/state.db 'DELETE FROM statements'
    expect 75 'cannot read' "octo-inquire borrower -H alice --link '$LINK' --cacert tls.pem <<<$'allow\\ndecline'"
    [[ $(link alice status) == looked* ]]
    expect 4 'nothing to send or to decline' link alice decline
}

@test "she is not asked for an answer that books too old would make useless" {
    octo-desk setup -H east --max-age 1h
    sqlite3 acme/state.db 'UPDATE book_state SET as_of = as_of - 7200000000'
    invite
    apply alice
    reaches failed
    holds '.problem.code == "low-coverage" and .hold_state == "released" and (has("result") | not)'
    her GET "items/$INQUIRY" && gave 410 ended
    pay P-1 && gave 409 hold-ended
}

@test "after a restore, pay says that the case may have been paid" {
    invite
    borrow alice
    reaches answered
    idle
    octo-book restored -H east
    pay P-1 && gave 409 hold-ended
    [[ $output == *'may have paid it before'* ]]
}

@test "octo-inquire asks her twice, goes on from each stage, and can withdraw or only look" {
    terminal() { octo-inquire borrower -H alice --link "$LINK" --cacert tls.pem "$@"; }
    invite
    expect 3 'nothing was sent' 'terminal <<<decline'
    has_state invited
    touch down
    expect 75 'not all answered' 'terminal --wait 0 <<<allow'
    rm down
    expect 75 'did not choose' 'terminal </dev/null'
    [[ $output == *acme*1000.00* ]]
    has_state reviewing
    expect 0 'has been sent' 'terminal <<<send'
    expect 0 'has been sent' terminal --yes
    reaches answered

    invite '.reference = "LN-2"'
    expect 75 'did not choose' 'terminal <<<allow'
    expect 0 withdrawn terminal --decline
    has_state declined

    invite '{id, reference: "LN-3", look: true}'
    run -0 terminal --yes
    [[ $output == *acme*1000.00* ]]
    has_state answered
}

@test "each deadline ends the case and its hold, for good" {
    invite
    run -0 later 14m status "$CASE"
    holds '.state == "invited"'
    run -0 later 16m status "$CASE"
    has_state expired
    her GET invitation && gave 410 ended

    invite '.reference = "LN-2"'
    apply alice
    fetch alice
    compose alice
    run -0 later 14m status "$CASE"
    holds '.state == "reviewing"'
    [[ $(faketime -f +16m octo-book holds -H east | cut -f 5) == lapsed ]]
    run -0 later 16m status "$CASE"
    her POST answer alice.reply && gave 204
    has_state expired
    holds '.hold_state == "lapsed"'

    invite '.reference = "LN-3"'
    sed -i '3i [[ $* != *bundle* ]] || exit 75' exchanger
    apply alice
    has_hold() { bank GET "/$CASE" && [[ $(field hold_state) == open ]]; }
    eventually has_hold
    kill_workers
    pause_workers
    run -0 --separate-stderr later 29m status "$CASE"
    holds '.state == "asking" and .hold_state == "open"'
    run -0 later 31m status "$CASE"
    holds '.state == "expired" and .hold_state == "lapsed"'
}

@test "a hold with a result lapses after three days, and old cases are pruned unless still paid" {
    invite '.id = "U38"'
    borrow bob
    reaches answered
    pay P-1 && gave 200
    paid=$CASE paid_link=$LINK
    invite '.reference = "LN-2"'
    borrow alice
    reaches answered
    run -3 --separate-stderr later 73h pay --payout P-2 "$CASE"
    holds '.code == "hold-ended"'
    pay P-2 && gave 409 hold-ended

    octo-book prune -H east
    her GET invitation && gave 410 ended
    faketime -f +80d octo-book prune -H east
    has_state answered
    her GET invitation && gave 401 bad-token
    LINK=$paid_link her GET invitation && gave 401 bad-token
    faketime -f +100d octo-book prune -H east
    bank GET "/$CASE" && gave 404 no-case
    CASE=$paid pay P-1 && gave 200
    [[ $(find east/desk/tokens -type f | wc -l) == 1 ]]
    [[ $(sqlite3 east/state.db 'SELECT count(*), sum(length(record)) FROM desk_applications') == '1|0' ]]
}

@test "the subcommands do what the requests do" {
    run -0 octo-desk invite -H east <<<"$LOAN"
    CASE=$(field case) LINK=$(field link)
    made=$output
    bank GET "/$CASE"
    [[ $output == "$made" && $(octo-desk status -H east "$CASE") == "$made" ]]
    bank GET "/$CASE/qr.svg" && gave 200
    cmp "$body" <(octo-desk invite -H east --qr <(echo "$LOAN"))
    cmp "$body" <(octo-desk invite -H east --qr "$CASE")
    rsvg-convert "$body" >qr.png
    [[ $(zbarimg -q --raw --nodbus qr.png) == "$LINK" ]]

    expect 3 'has no result' octo-desk pay -H east --payout P-1 "$CASE"
    holds '.code == "no-result"'
    expect 2 'id is required' "octo-desk invite -H east <<<'{}'"
    expect 4 'not JSON' "octo-desk invite -H east <<<'id=U37'"
    expect 4 'past the limit' octo-desk invite -H east /dev/zero
    borrow alice
    reaches answered
    run -0 octo-desk pay -H east "$CASE" <<<'{"payout": "P-1"}'
    run -0 octo-desk pay -H east --payout P-1 "$CASE"
    holds '.hold_state == "paid"'
    expect 3 'has been paid' octo-desk release -H east "$CASE"

    invite '.reference = "LN-2"'
    run -0 octo-desk release -H east "$CASE"
    holds '.state == "cancelled"'
}

@test "setup keeps the token until asked for another, and mends a restored home" {
    invite
    echo kept >token
    octo-desk setup -H east --workers 9 -o token
    [[ $(<token) == kept ]]
    has_state invited
    octo-desk setup -H east --new-token -o token
    [[ $(stat -c %a token) == 600 ]]
    bank GET "/$CASE" && gave 401 bad-token
    TOKEN=$(<token)
    run -1 grep -r "$TOKEN" east

    rm -r east/desk
    octo-desk setup -H east
    has_state invited
    her GET invitation && gave 200
    octo-book restored -H east
    has_state cancelled

    expect 2 'http is only for' octo-desk setup -H east --address http://desk.example
    expect 2 '--exchanger takes' octo-desk setup -H east --exchanger -oProxyCommand=x
    enrol originator bank
    expect 2 'run octo-desk setup' octo-desk status -H bank "$CASE"
    expect 2 'needs --wallet' octo-desk setup -H bank --address "$DESK"
    octo-desk setup -H bank --address "$DESK" --wallet https://wallet.example >/dev/null
    expect 2 'only a lender' octo-desk invite -H bank <(echo "$LOAN")
}

@test "a reply that the OpenAPI file does not describe is noticed" {
    invite
    for change in 's/"invited"/"approved"/' 's/"state"/"extra":1,"state"/' 's/"case":"[0-9a-f]*",//'; do
        cp "$body" saved
        sed -i "$change" "$body"
        expect 1 ValidationError /usr/bin/python3 -B "$ROOT/tests/cli/desk_replies.py" \
            "$ROOT/share/desk/openapi.json" "$REPLIES"
        cp saved "$body"
    done
}
