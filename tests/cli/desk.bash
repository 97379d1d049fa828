# A desk under a real lighttpd, with TLS, on loopback. Each reply is kept, and when a test ends they
# are all held against the OpenAPI file.
# shellcheck disable=SC2034,SC2154 # the tests use the variables; bats sets output

LOAN='{"id": "U37", "reference": "LN-1", "limits": {"sum": "5000", "count": "3"},
       "public": ["sum", "count"], "hold": "400", "hold_instalment": "18"}'

# An exchanger of a few pipes, at a tenth of octo-shell's cost. A file `down` puts it out of reach.
write_exchanger() {
    cat >exchanger <<'END'
#!/bin/bash
set -o pipefail
cd "${0%/*}" || exit 255
read -r verb id share <<<"${*: -1}"
echo "$*" >>calls
[[ ! -e down ]] || { echo 'connect to host exchanger: Connection refused' >&2 && exit 255; }
if [[ $verb == open ]]; then
    cat east.cert - | octo-verify query -H ex 2>/dev/null | tee "opening.$id.$$" || exit
    mv "opening.$id.$$" "opening.$id"
else
    cat "opening.$id" - | octo-verify match -H ex | octo-pir -H acme | octo-pir -H east |
        octo-noise mix -H ex --min-coverage "$share"
fi
END
    sed -i "2i PATH=${PATH@Q}" exchanger
    chmod +x exchanger
}

# The lenders acme and east, which has the desk. alice is U37, and owes acme 1000.00. bob is U38.
build_desk_world() {
    found "${SMALL[@]}"
    enrol lender acme
    enrol originator east --lender
    register 110
    sync_to acme
    sync_to east
    lend acme U37,1000.00
    lend east U1,1.00
    wallet alice U37 acme
    wallet bob U38
    write_exchanger
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=desk -days 2 \
        -addext subjectAltName=IP:127.0.0.1 -keyout tls.key -out tls.pem 2>/dev/null
}

desk_world() {
    local built=$BATS_FILE_TMPDIR/desk
    set -o pipefail
    if [[ ! -d $built ]]; then
        mkdir "$built.new"
        cd "$built.new" || return
        build_desk_world
        mv "$built.new" "$built"
    fi
    cp -a "$built" "$BATS_TEST_TMPDIR/desk"
    cd "$BATS_TEST_TMPDIR/desk" || return
    REPLIES=$BATS_TEST_TMPDIR/replies
    mkdir "$REPLIES"
    for _ in 1 2 3 4 5; do
        PORT=$((20000 + RANDOM % 6000 * 2))
        start_server && break
    done
    DESK=https://127.0.0.1:$PORT API=https://127.0.0.1:$((PORT + 1))
    TOKEN=$(octo-desk setup -H east --address "$DESK/" --wallet https://wallet.example/ --ssh ./exchanger)
}

start_server() {
    local log=$BATS_TEST_TMPDIR/server.log
    : >"$log"
    OCTO_HOME=$PWD/east OCTO_PREFIX=$OCTO_BUILD OCTO_DESK_CERT=$PWD/tls.pem OCTO_DESK_KEY=$PWD/tls.key \
        OCTO_DESK_BIND=127.0.0.1 OCTO_DESK_PORT=$PORT OCTO_DESK_BANK=127.0.0.1:$((PORT + 1)) \
        setsid "$(PATH=$PATH:/usr/sbin command -v lighttpd)" -D \
        -f "$OCTO_BUILD/share/octopus/desk/lighttpd.conf" </dev/null &>>"$log" 3>&- &
    SERVER=$!
    until grep -q 'server started' "$log"; do
        kill -0 "$SERVER" 2>/dev/null || return
        sleep 0.01
    done
}

# With any CGI programs that it is running.
kill_server() {
    kill -KILL -- "-$SERVER" 2>/dev/null || true
    wait "$SERVER" 2>/dev/null || true
}

workers() { pgrep -f -- "octo-desk work -H $BATS_TEST_TMPDIR/" || true; }

# Each has a session of its own, which its ssh is in too.
kill_workers() {
    local pid
    for pid in $(workers); do kill -KILL -- "-$pid" 2>/dev/null || true; done
    idle
}

idle() { eventually no_workers; }
no_workers() { [[ -z $(workers) ]]; }

# While a folder takes the log's place, no worker can start.
pause_workers() { rm -f east/desk/log && mkdir east/desk/log; }
resume_workers() { rmdir east/desk/log; }

eventually() {
    local end=$((SECONDS + ${PATIENCE:-120}))
    until "$@"; do
        ((SECONDS < end)) || { echo "never: $*: ${output-}" && return 1; }
        sleep 0.05
    done
}

close_desk() {
    kill_server
    kill_workers
    cat "$BATS_TEST_TMPDIR/server.log" east/desk/log 2>/dev/null || true
    /usr/bin/python3 -B "$ROOT/tests/cli/desk_replies.py" "$ROOT/share/desk/openapi.json" "$REPLIES"
}

# http SIDE TOKEN METHOD PATH [CURL-FLAG...]: sets $code, and $head and $body to files. A reply in
# JSON is also in $output. It never fails, so a `gave` after && is always reached.
http() {
    local base=$DESK name=$REPLIES/$BASHPID-$((++requests))
    [[ $1 != bank ]] || base=$API
    head=$name.head body=$name.body output=''
    : >"$body"
    code=$(curl -q -sS --noproxy '*' --cacert tls.pem --max-time 100 -X "$3" -D "$head" -o "$body" \
        -w '%{http_code}' -H Expect: -H @<(echo "${2:+Authorization: Bearer $2}") "${@:5}" "$base$4") ||
        { code=none && return; }
    echo "$1 $3 $4" >"$name.request"
    [[ $(<"$head") != *json* ]] || output=$(<"$body")
}

# bank METHOD PATH [JSON], and her METHOD PATH [FILE]
bank() {
    if (($# < 3)); then
        http bank "$TOKEN" "$1" "/v1/cases$2"
    else
        http bank "$TOKEN" "$1" "/v1/cases$2" --data-binary @- <<<"$3"
    fi
}
her() { http borrower "${LINK##*=}" "$1" "/v1/$2" ${3:+--data-binary "@$3"}; }

# gave STATUS [CODE]
gave() {
    [[ $code == "$1" && (-z ${2-} || $output == *"\"code\":\"$2\""*) ]] || {
        echo "expected $*; got $code $output"
        return 1
    }
}

field() { [[ $output =~ \"$1\":\"([^\"]*)\" ]] && echo "${BASH_REMATCH[1]}"; }
loan() { jq -c "$1" <<<"$LOAN"; }

# invite [JQ-FILTER]: a case for $LOAN, changed so. Sets $CASE and $LINK.
invite() {
    bank POST '' "$(loan "${1-.}")"
    gave 201 && CASE=$(field case) && LINK=$(field link)
}

has_state() { bank GET "/$CASE" && [[ $(field state) == "$1" ]]; }
reaches() { eventually has_state "$1"; }
pay() { bank POST "/$CASE/pay" "{\"payout\": \"$1\"}"; }

# link WALLET SUBCOMMAND [ARGUMENT...]
link() { octo-link "$2" -H "$1" --link-file <(echo "$LINK") "${@:3}"; }

# allow WALLET: leaves WALLET.application, and sets $INQUIRY.
allow() {
    her GET invitation
    gave 200 && link "$1" allow "$body" >"$1.application" && INQUIRY=$(octo-frames id "$1.application")
}

apply() { allow "$1" && her POST application "$1.application" && gave 202; }
items_settled() { her GET "items/$INQUIRY" && [[ $code != 202 && $code != 429 && $code != 503 ]]; }
fetch() { eventually items_settled && gave 200 && cp "$body" "$1.items"; }

# compose WALLET: leaves WALLET.reply.
compose() {
    link "$1" review "$1.items" >/dev/null && link "$1" send && link "$1" prepare "$1.items" &&
        link "$1" reply >"$1.reply"
}

answer() { compose "$1" && her POST answer "$1.reply" && gave 204; }
borrow() { apply "$1" && fetch "$1" && answer "$1"; }

# cgi SIDE TOKEN METHOD PATH FILE [WRAPPER...]: one request with no server. It prints the reply.
cgi() {
    local size
    size=$(stat -c %s "$5")
    GATEWAY_INTERFACE=CGI/1.1 OCTO_HOME=$PWD/east OCTO_DESK_SIDE=$1 HTTP_AUTHORIZATION="Bearer $2" \
        REQUEST_METHOD=$3 PATH_INFO=/v1/$4 CONTENT_LENGTH=$size "${@:6}" octo-desk <"$5"
}

# later TIME SUBCOMMAND [ARGUMENT...]
later() { faketime -f "+$1" octo-desk "$2" -H east "${@:3}"; }

hold_states() { octo-book holds -H east | cut -f 5 | xargs; }
