#!/usr/bin/env bats
# octo-desk: the side that faces the internet, and what must not leak from either.
# shellcheck disable=SC2153,SC2154,SC2030,SC2031 # bats and desk.bash set the variables

load helpers
load desk

setup() { desk_world; }
teardown() { close_desk; }

@test "a request with no valid token opens nothing in the home, and stores nothing" {
    invite
    allow alice
    before=$(fingerprint east)
    unknown=000102030405060708090a0b0c0d0e0f
    for token in '' x "$unknown" "${LINK##*=}0" ../../key.1 "$TOKEN"; do
        http borrower "$token" POST /v1/application --data-binary @alice.application && gave 401 bad-token
    done
    for token in '' "$unknown" "${LINK##*=}"; do
        http bank "$token" POST "/v1/cases/$CASE/release" -d '' && gave 401 bad-token
    done
    http borrower "$TOKEN" GET "/v1/cases/$CASE" && gave 404 not-found
    http borrower "$TOKEN" GET "/v1/cases/$CASE" -H 'Octo-Desk-Side: bank' -H "Host: ${API#*//}"
    gave 404 not-found
    http borrower '' GET /index.html && gave 404 not-found
    http bank "${LINK##*=}" GET /v1/invitation && gave 404 not-found
    [[ $(fingerprint east) == "$before" ]]

    for side in borrower:application bank:cases; do
        ASAN_OPTIONS=${ASAN_OPTIONS-}:detect_leaks=0 cgi "${side%:*}" "$unknown" POST "${side#*:}" alice.application \
            strace -qq -o trace -e trace=%file,read >reply
        grep -q 'Status: 401' reply
        [[ $(grep -c "$PWD/east" trace) == 1 ]]
        run -1 grep '^read(0,' trace
    done
}

@test "browsers may call her side alone, and the server's own errors are the desk's problems" {
    invite
    http borrower '' OPTIONS /v1/answer -H 'Origin: https://wallet.example' && gave 204
    grep -qi '^Access-Control-Allow-Headers: Authorization, Content-Type' "$head"
    http bank '' OPTIONS /v1/nothing -H 'Origin: https://other.example' && gave 404
    http bank '' GET / && gave 200
    grep -qi "^Content-Security-Policy: default-src 'none'; .*connect-src 'self'" "$head"
    http bank '' GET /../lighttpd.conf --path-as-is && gave 404

    her DELETE invitation && gave 405 bad-method
    her GET items/x && gave 404 not-found
    http borrower "${LINK##*=}" POST /v1/answer -H 'Content-Length: 99999999' -d x && gave 413 too-large
    http borrower "${LINK##*=}" POST /v1/answer && gave 411 no-length
    http borrower "${LINK##*=}" GET /v1/%00 && gave 400 bad-request
    head -c 20000 /dev/zero >large
    her POST application large && gave 413 too-large
    http bank "$TOKEN" POST /v1/cases --data-binary @large && gave 413 too-large
    her POST application tls.pem && gave 400 bad-request
    octo-wallet apply -H alice --to east.cert >statement-application
    her POST application statement-application && gave 400 bad-request
    has_state invited
    holds '.failed_applications == 0'

    chmod 0 east/desk/locks
    cgi borrower "${LINK##*=}" GET invitation /dev/null unprivileged >reply 2>complaint
    grep -q 'Status: 500' reply
    grep -q desk/locks complaint
    run -1 grep east reply
}

# A wallet with alice's card, which every bank that she has used has, and not her secret.
forge_wallet() {
    octo-enroll kit -H ex U37 | spoil-kit ex | octo-keygen borrower -H thief
}

@test "a stolen link and her card do not take the case, and nothing of the thief's reaches it" {
    invite
    forge_wallet
    for wallet in thief bob; do
        apply $wallet
        eventually items_settled
        gave 409 application-failed
        her POST application $wallet.application && gave 409 application-failed
    done
    has_state invited
    holds '.failed_applications == 2 and .hold_state == null and .trouble.code == "wrong-person"'
    grep -q no-match east/desk/log
    link thief decline
    link thief reply >declined
    her POST answer declined && gave 204
    has_state invited

    allow alice
    her GET "items/$INQUIRY" && gave 404 no-application
    her POST application alice.application && gave 202
    fetch alice
    her POST application thief.application && gave 409 taken
    her GET "items/$(octo-frames id thief.application)" && gave 409 taken

    compose alice
    idle
    before=$(fingerprint east)
    { octo-prove claim -H bob --new alice.items 2>/dev/null || true; } | cat >refusal
    [[ $(types refusal) == refusal ]]
    octo-frames select --type claim alice.reply >half
    octo-frames select --type answer alice.reply | spoil-signature | cat half - >unsealed
    for file in declined refusal half unsealed tls.pem /dev/null; do
        her POST answer $file && gave 204
    done
    [[ $(fingerprint east) == "$before" ]]

    cat refusal alice.reply >mixed
    her POST answer mixed && gave 204
    reaches answered
    holds '.result.within_limit and (has("trouble") | not)'
}

@test "what she is told is the same whatever became of the case" {
    told() {
        local request
        for request in 'GET invitation' "GET items/$INQUIRY" 'POST application alice.application' \
            'POST answer alice.reply'; do
            # shellcheck disable=SC2086 # several words
            her $request && grep -vi '^date:' "$head" && cat "$body"
        done
    }
    invite
    apply alice
    fetch alice
    pause_workers
    answer alice
    told >undecided
    grep -q '"ended"' undecided
    resume_workers
    reaches answered
    told | cmp - undecided
    pay P-1 && gave 200
    told | cmp - undecided

    invite '.reference = "over" | .limits.sum = "1"'
    borrow alice
    reaches answered
    told | cmp - undecided

    invite '.reference = "failed"'
    apply alice
    fetch alice
    octo-book release -H east "$INQUIRY"
    answer alice
    reaches failed
    holds '.problem.code == "hold-ended"'
    told | cmp - undecided
}

@test "an application that she made for another link, or for none, takes no case and is not counted" {
    invite
    allow alice
    invite '.reference = "LN-2"'
    her POST application alice.application && gave 409 application-failed
    octo-wallet apply -H alice --to east.cert --live --allow limit,limit:count --max-hold 400 >plain
    her POST application plain && gave 400 bad-request
    has_state invited
    holds '.failed_applications == 0'
    borrow alice
    reaches answered
}

@test "failed applications and workers are capped with 429" {
    invite
    for _ in 1 2 3 4 5; do
        link bob retry
        apply bob
    done
    idle
    allow alice
    her POST application alice.application && gave 429 too-many-applications
    expect 3 'tried too often' octo-inquire borrower -H alice --link "$LINK" --cacert tls.pem --yes
    bank GET "/$CASE"
    holds '.state == "invited" and .failed_applications == 5'

    octo-desk setup -H east --workers 1
    touch down
    invite '.reference = "LN-2"'
    apply alice
    await calls open
    invite '.reference = "LN-3" | .id = "U38"'
    allow bob
    her POST application bob.application && gave 429 too-many-cases
    has_state invited
    [[ $(workers | wc -l) == 1 ]]
    rm down
    idle
    her POST application bob.application && gave 202
    fetch bob
}

@test "hostile text stays text, and no token, id or limit reaches a log or a command" {
    # shellcheck disable=SC2016 # it must not be expanded
    export NASTY='</svg><script>"'\''; $(touch pwned) `touch pwned` %n --' ESCAPES=$'\r\nX-Evil: 1\e[2J\u202e'
    printf 'id\n"%s"\n' "Z9${NASTY//\"/\"\"}" | octo-enroll users -H ex >/dev/null
    sync_to acme
    sync_to east
    wallet zed "Z9$NASTY"
    # shellcheck disable=SC2016 # the exchanger expands it
    sed -i '/^read -r verb/i { ps -o args -p "$PPID,$$" && env; } >>processes' exchanger
    touch down
    # shellcheck disable=SC2016 # nor must this
    invite '.id = "Z9" + env.NASTY | .reference = env.NASTY + env.ESCAPES | .purpose = .reference
        | .limits.sum = "987654.32" | .public = ["count"]
        | .return_url = "https://a.example/?x=$(touch%20pwned);y"'
    holds '.reference == env.NASTY + env.ESCAPES'
    [[ $output != *$'\e'* && $output != *$'\u202e'* ]]
    bank GET "/$CASE/qr.svg"
    grep -qE '^<svg [^<]*><rect [^<]*/><path fill="#000" d="[Mhvz0-9 -]*"/></svg>$' "$body"
    apply bob
    eventually items_settled
    gave 409
    apply zed
    await east/desk/log 'Connection refused'
    rm down
    fetch zed
    answer zed
    reaches answered
    holds '.result.borrower == "Z9" + env.NASTY'
    bank POST "/$CASE/pay" "$(jq -n '{payout: (env.NASTY + env.ESCAPES)}')" && gave 200
    holds '.payout == .reference'
    http borrower "${LINK##*=}" GET /v1/%00

    grep -q "octo-desk work -H $PWD/east $CASE" processes
    grep -q wrong-person east/desk/log
    printf '%s\n' "$TOKEN" "${LINK##*=}" 'Z9<' 987654 'card of' >secrets
    run -1 grep -F -f secrets processes calls east/desk/log ../server.log
    [[ -z $(find . -name pwned) ]]
}
