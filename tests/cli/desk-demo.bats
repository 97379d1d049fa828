#!/usr/bin/env bats
# octo-demo --serve, at full strength, and octo-desk(1)'s example, run as written.
# shellcheck disable=SC2154 # bats sets stderr

load helpers

# serve: a job in the background would ignore an interrupt, so it gets its signals back.
serve() {
    env --default-signal=INT octo-demo --serve 'the demo' >transcript 2>&1 3>&- &
    demo=$!
    until [[ -e 'the demo/serve.json' ]]; do
        kill -0 "$demo" || { cat transcript && false; }
        sleep 0.1
    done
}

setup() {
    nowhere
    export no_proxy=127.0.0.1
}

teardown() {
    kill "$demo" 2>/dev/null || true
}

@test "the demo serves a desk for the manual's loan, on origins of their own, until interrupted" {
    serve
    expect 2 'being served already' octo-demo --serve 'the demo'
    output=$(<'the demo/serve.json')
    holds '[.api, .desk, .wallet] | map(capture("^http://127.0.0.1:(?<port>[0-9]+)/?$")) | unique | length == 3'
    read -r api token wallet < <(jq -r '"\(.api) \(.token) \(.wallet)"' <<<"$output")
    echo text >'the demo/wallet/probe.txt'
    [[ $(curl -sf "${wallet}probe.txt") == text && $(curl -sf "$api/") == *officer.js* ]]
    [[ $(curl -s -o /dev/null -w '%{http_code}' "${wallet}v1/invitation") == 404 ]]

    rm -r 'the demo/alice' # with passes, a new wallet needs only her kit
    octo-enroll kit -H 'the demo/ex' A1001 | octo-keygen borrower -H 'the demo/alice'
    PYTHONDONTWRITEBYTECODE=1 python3 "$ROOT/tests/cli/manual.py" blocks "$ROOT/man/octo-desk.1" EXAMPLES >script
    run -0 env -C 'the demo' bash -e -o pipefail ../script </dev/null
    [[ $output == *zenith*250.00*'send 40000 once'* ]]
    [[ $(octo-book holds -H 'the demo/orbit') == *$'A1001\t40000.00\t1800.00\tpaid'* ]]

    kill -INT "$demo"
    wait "$demo"
    [[ ! -e 'the demo/serve.json' ]]
    run -7 curl -s "$api/"

    serve
    [[ $(jq -r .token 'the demo/serve.json') == "$token" ]]
    run -0 curl -sf -H "Authorization: Bearer $token" \
        "$(jq -r .api 'the demo/serve.json')/v1/cases/$(jq -r .case 'the demo/case.json')"
    holds '.payout == "PAY-881"'
}
